using System.Collections.Concurrent;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running;

public class EvaluatorTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly CmaState Start = Cma.Full(Vec.Filled(3, 2), 1).WithPopulationSize(12).Start(1);

    public static TheoryData<string> Names => Kinds.Names;

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void A_parallel_evaluator_keeps_exactly_its_degree_of_calls_under_way(int degree)
    {
        using var meeting = new Barrier(degree);
        var threads = new ConcurrentDictionary<int, bool>();
        var evaluator = Evaluator.Parallel(
            x => (threads[Environment.CurrentManagedThreadId] = meeting.SignalAndWait(Patience)) ? Problems.Rugged(x) : 0, degree);

        Assert.Equal(Start.Ask().Evaluate(Problems.Rugged), Start.Ask().Evaluate(evaluator));
        Assert.Equal(degree, threads.Count);
    }

    [Fact]
    public async Task An_async_evaluator_reaches_its_concurrency_and_never_passes_it()
    {
        var (open, most, full) = (0, new ConcurrentBag<int>(), new TaskCompletionSource());
        async Task<double> Objective(Vec x, CancellationToken token)
        {
            var now = Interlocked.Increment(ref open);
            most.Add(now);
            _ = now == 5 && full.TrySetResult();
            await full.Task.WaitAsync(Patience, token);
            await Task.Yield();
            Interlocked.Decrement(ref open);
            return Problems.Rugged(x);
        }

        Assert.Equal(Start.Ask().Evaluate(Problems.Rugged), await Start.Ask().EvaluateAsync(Evaluator.Async(Objective, concurrency: 5)));
        Assert.Equal(5, most.Max());
    }

    [Fact]
    public void A_blocking_search_does_not_deadlock_on_a_context_that_runs_nothing()
    {
        static async Task<Outcome[]> Objective(IReadOnlyList<Vec> points, CancellationToken token)
        {
            Assert.Null(SynchronizationContext.Current);
            await Task.Yield();
            return [.. points.Select(x => new Outcome(Problems.Rugged(x)))];
        }

        var (before, own) = (SynchronizationContext.Current, new SynchronizationContext());
        SynchronizationContext.SetSynchronizationContext(own);
        var result = Start.Minimize(Evaluator.AsyncBatch(Objective), Stop.Generations(2));
        var after = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(before);

        Assert.Equal(Start.Step(Problems.Rugged, 2), result.State);
        Assert.Same(own, after);
    }

    [Fact]
    public void Constraint_values_travel_with_their_points()
    {
        static Outcome Simulate(ReadOnlySpan<double> x) => new(x[0], [x[1], x[2]]);
        Evaluator[] evaluators =
        [
            Evaluator.Serial(Simulate), Evaluator.Parallel(Simulate), Evaluator.Async((x, _) => Task.FromResult(Simulate(x)), 2),
            Evaluator.Batch(points => points.Select(x => Simulate(x))),
        ];

        Assert.All(evaluators, evaluator => Assert.Equal(Start.Ask().With(Start.Ask().Select(x => Simulate(x))), Start.Ask().Evaluate(evaluator)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_exception_surfaces_with_the_point_and_the_last_good_state(string kind)
    {
        var good = Start.Step(Problems.Rugged, 3);
        var (bad, cause) = (good.Ask()[0], new InvalidOperationException("The mesh is inverted."));
        var evaluator = Kinds.All[kind](x => Vec.Of(x) == bad ? throw cause : Problems.Rugged(x));

        EvaluationException[] thrown =
        [
            Assert.Throws<EvaluationException>(() => Start.Minimize(evaluator)),
            await Assert.ThrowsAsync<EvaluationException>(() => Start.MinimizeAsync(evaluator)),
        ];

        Assert.All(thrown, error =>
        {
            Assert.Equal((bad, 0, good, cause), (error.Point, error.Index, error.State, error.InnerException));
            Assert.Contains("generation 3, sample 0", error.Message);
            Assert.Contains(cause.Message, error.Message);
            Assert.All(error.Finished.Outcomes, done => Assert.Equal(Problems.Rugged(good.Ask()[done.Key]), done.Value.Value));
        });
    }

    [Theory]
    [InlineData("serial")]
    [InlineData("simulation")]
    [InlineData("backwards")]
    public void After_a_failure_nothing_more_is_started_and_nothing_finished_is_lost(string kind)
    {
        var f = new Recorder(call => _ = call == 17 ? throw new InvalidOperationException() : 0);

        var error = Assert.Throws<EvaluationException>(() => Start.Minimize(Kinds.All[kind](f.Evaluate)));

        Assert.Equal((17, 4), (f.Calls, error.Finished.Outcomes.Count));
    }

    [Theory]
    [InlineData("serial")]
    [InlineData("parallel")]
    [InlineData("async")]
    [InlineData("batch")]
    public void A_cancellation_that_nobody_asked_for_is_the_objectives_failure(string kind) =>
        Assert.IsType<TaskCanceledException>(
            Assert.Throws<EvaluationException>(() => Start.Minimize(Kinds.All[kind](_ => throw new TaskCanceledException()))).InnerException);

    [Fact]
    public void Wrong_evaluators_and_arguments_are_refused_by_name()
    {
        Assert.Contains("gave 1 values for 12 points", Assert.Throws<InvalidOperationException>(() => Start.Minimize(Evaluator.Batch(_ => [1.0]))).Message);
        Assert.Contains("Silent returned without an answer for sample 0", Assert.Throws<InvalidOperationException>(() => Start.Minimize(new Silent())).Message);
        Assert.Throws<ArgumentOutOfRangeException>("degree", () => Evaluator.Parallel(x => x[0] * x[0], 0));
        Assert.Throws<ArgumentOutOfRangeException>("concurrency", () => Evaluator.Async((x, _) => Task.FromResult(x[0]), 0));
        Assert.Throws<ArgumentOutOfRangeException>("retries", () => Evaluator.Serial(x => x[0]).WithRetries(-1));
        Assert.Throws<ArgumentOutOfRangeException>("limit", () => Evaluator.Serial(x => x[0]).WithTimeout(TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>("duration", () => new TimeLimit(TimeSpan.FromSeconds(-1)));
    }

    [SeededProperty]
    public void Values_given_one_by_one_in_any_order_make_equal_values_and_the_serial_state(int seed)
    {
        var (samples, order) = (Start.Ask(), Enumerable.Range(0, 12).ToArray());
        new Random(seed).Shuffle(order);
        var none = new PartialPopulation(samples);
        PartialPopulation Adding(IEnumerable<int> indices) => indices.Aggregate(none, (partial, k) => partial.With(k, Problems.Rugged(samples[k])));

        var some = Adding(order[..5]);

        Assert.Equal(Adding(order[..5].Order()), some);
        Assert.NotEqual(Adding(order[..4]), some);
        Assert.Equal(order[5..].Order(), some.Missing);
        Assert.Empty(none.Outcomes);
        Assert.Equal(Start.Step(Problems.Rugged).Bits(), Start.Tell(Adding(order).ToPopulation()).Bits());
    }

    [Fact]
    public void A_partial_population_takes_a_value_twice_but_not_two_values_and_says_what_is_missing()
    {
        var one = new PartialPopulation(Start.Ask()).With(0, double.NaN);

        Assert.Equal(one, one.With(0, double.NaN));
        Assert.Throws<ArgumentException>("index", () => one.With(0, 1));
        Assert.Throws<ArgumentOutOfRangeException>("index", () => one.With(12, 1));
        Assert.Contains("the first at index 1", Assert.Throws<InvalidOperationException>(one.ToPopulation).Message);
    }

    [Fact]
    public void An_awaited_batch_may_be_any_sequence_of_values_or_outcomes()
    {
        static IEnumerable<double> Values(IReadOnlyList<Vec> points) => points.Select(x => Problems.Rugged(x));
        static async Task<IReadOnlyList<double>> Listed(IReadOnlyList<Vec> points, CancellationToken token) => await Task.FromResult(Values(points).ToList());
        Evaluator[] evaluators =
        [
            Evaluator.AsyncBatch(Listed),
            Evaluator.AsyncBatch((points, _) => Task.FromResult(Values(points))),
            Evaluator.AsyncBatch(async (points, _) => await Task.FromResult(Values(points).ToList())),
            Evaluator.AsyncBatch(async (points, _) => [.. await Task.FromResult(Values(points))]),
            Evaluator.AsyncBatch((points, _) => Task.FromResult(Values(points).Select(value => new Outcome(value)).ToList())),
        ];

        Assert.All(evaluators, evaluator => Assert.Equal(Start.Step(Problems.Rugged, 2), Start.Minimize(evaluator, Stop.Generations(2)).State));
    }

    [Fact]
    public void The_serial_search_allocates_no_more_a_generation_than_stepping_by_hand()
    {
        static long Allocated(Action<int> run)
        {
            long Bytes(int generations)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                run(generations);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            }

            // The least of several, as the compiler's tiers differ in what they keep on the stack.
            return Enumerable.Range(0, 5).Min(_ => Bytes(400)) / 400;
        }

        var strategy = Cma.Full(Vec.Filled(10, 3), 1).EndingWhen(Stop.Never);
        var byHand = Allocated(generations => strategy.Start().Step(Problems.Rosenbrock, generations));

        Assert.InRange(Allocated(generations => strategy.Minimize(Problems.Rosenbrock, Stop.Generations(generations))), 1, byHand + 16);
    }

    private sealed class Silent : Evaluator
    {
        public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
