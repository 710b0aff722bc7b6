using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running;

public class InterruptionTests
{
    private static readonly CmaState Start = Cma.Full(Vec.Filled(3, 2), 1).WithPopulationSize(10).Start(1);

    public static TheoryData<string> Names => Kinds.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Cancellation_returns_the_best_of_every_finished_evaluation_through_any_operator(string kind)
    {
        Func<Evaluator, CancellationToken, Task<Result>>[] ways =
        [
            (evaluator, token) => Task.FromResult(Start.Minimize(evaluator, cancellationToken: token)),
            (evaluator, token) => Task.FromResult(Start.Evolve(evaluator, cancellationToken: token).Where(s => s.Generation > 99).ToResult()),
            (evaluator, token) => Start.MinimizeAsync(evaluator, cancellationToken: token),
            (evaluator, token) =>
                Start.EvolveAsync(evaluator, cancellationToken: CancellationToken.None).Observe(_ => { }).Select(s => s).ToResultAsync(Stop.Never, token),
        ];
        foreach (var run in ways)
        {
            using var source = new CancellationTokenSource();
            var f = new Recorder(call => (call == 24 ? source : null)?.Cancel());

            var result = await run(Kinds.All[kind](f.Evaluate), source.Token);

            Assert.Equal(StopKind.Cancelled, result.Reason.Kind);
            Assert.InRange(f.Calls, 24, kind is "serial" or "simulation" or "backwards" ? 24 : 30);
            Assert.Equal((f.Finished.Count, f.Finished.MinBy(done => done.Value)), (result.Evaluations, result.Best));
            Assert.Equal(Start.Step(Problems.Rugged, f.Calls / 10), result.State);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_time_limit_keeps_a_best_point_of_the_unfinished_generation(bool maximizing)
    {
        var (clock, calls, winner) = (new ManualClock(), 0, default(Vec));
        double Slow(ReadOnlySpan<double> x)
        {
            clock.Advance(1);
            winner = ++calls == 12 ? Vec.Of(x) : winner;
            return calls == 12 ? (maximizing ? 1e9 : -1e9) : x[0];
        }

        var result = maximizing ? Start.Strategy.Maximize(Slow, timeLimit: clock.Seconds(13)) : Start.Minimize(Slow, timeLimit: clock.Seconds(13));

        Assert.Equal((StopKind.TimeLimit, 13L, winner), (result.Reason.Kind, result.Evaluations, result.Best.Point));
        Assert.Equal((13, 10L), (calls, result.State.Evaluations));
    }

    [Fact]
    public async Task An_async_call_that_is_cancelled_counts_as_nothing_whatever_the_policies()
    {
        using var source = new CancellationTokenSource();
        async Task<double> Waiting(Vec x, CancellationToken token)
        {
            await source.CancelAsync();
            await Task.Delay(Timeout.Infinite, token).ContinueWith(_ => throw new IOException("The request was aborted."), TaskScheduler.Default);
            return 0;
        }

        var result = await Start.MinimizeAsync(Evaluator.Async(Waiting, 2).WithRetries(3).WithFailuresAsNaN(), cancellationToken: source.Token);

        Assert.Equal((StopKind.Cancelled, 0L, false), (result.Reason.Kind, result.Evaluations, result.HasBest));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void What_an_objective_throws_while_it_is_cancelled_does_not_cost_the_result(string kind)
    {
        using var source = new CancellationTokenSource();
        var f = new Recorder(call =>
        {
            if (call == 11)
            {
                source.Cancel();
                throw new InvalidOperationException("The solver was killed.");
            }
        });

        var result = Start.Minimize(Kinds.All[kind](f.Evaluate), cancellationToken: source.Token);

        Assert.Equal((StopKind.Cancelled, Start.Step(Problems.Rugged)), (result.Reason.Kind, result.State));
    }

    [Fact]
    public void A_search_that_is_cancelled_or_out_of_time_beforehand_evaluates_nothing()
    {
        var f = new Recorder();

        Assert.Equal(StopKind.Cancelled, Start.Minimize(f.Evaluate, cancellationToken: new(canceled: true)).Reason.Kind);
        Assert.Equal(StopKind.TimeLimit, Start.Minimize(Evaluator.Batch(points => points.Select(x => f.Evaluate(x))), timeLimit: TimeSpan.Zero).Reason.Kind);
        Assert.Equal(StopKind.TimeLimit, Cma.Minimize(f.Evaluate, [1], 1, timeLimit: TimeSpan.Zero).Reason.Kind);
        Assert.Same(Start, Assert.Throws<SearchInterruptedException>(() => Start.Evolve(f.Evaluate, TimeSpan.Zero).ToList()).Result.State);
        Assert.Equal(0, f.Calls);
    }

    [Fact]
    public async Task A_budget_holds_back_even_the_first_round_through_operators_and_names_itself()
    {
        var (spent, f, budget) = (Start.Step(Problems.Rugged, 3), new Recorder(), Stop.Evaluations(39));
        Result[] results =
        [
            spent.Evolve(f.Evaluate).Observe(_ => { }).Until(Stop.Target(0)).ToResult(budget),
            spent.Evolve(f.Evaluate).Until(budget).Observe(_ => { }).ToResult(),
            await spent.EvolveAsync(Evaluator.Serial(f.Evaluate)).Observe(_ => { }).ToResultAsync(budget),
            Start.Evolve(Problems.Rugged).Select(state => state).ToResult(budget),
        ];

        Assert.All(results, result => Assert.Equal((StopKind.Evaluations, spent), (result.Reason.Kind, result.State)));
        Assert.Throws<ArgumentException>("stop", () => Start.Evolve(f.Evaluate).Observe(_ => { }).ToResult(Stop.Evaluations(9)));
        Assert.Equal(0, f.Calls);
    }

    [Fact]
    public async Task Progress_sees_every_state_and_an_observer_sees_the_last_however_the_search_ends()
    {
        var (seen, last) = (new Seen(), new List<long>());
        Start.Minimize(Problems.Rugged, Stop.Generations(3), seen);
        await Start.MinimizeAsync(Evaluator.Serial(Problems.Rugged), Stop.Generations(2), seen);

        var failing = new Recorder(call => _ = call == 45 ? throw new InvalidOperationException() : 0);
        Start.Evolve(Problems.Rugged).Observe(_ => { }, state => last.Add(state.Generation)).ToResult(Stop.Generations(3));
        Assert.Throws<EvaluationException>(() => Start.Evolve(failing.Evaluate).Observe(_ => { }, state => last.Add(state.Generation)).ToResult());

        Assert.Equal([1, 2, 3, 1, 2], seen);
        Assert.Equal([3, 4], last);
    }

    private sealed class Seen : List<long>, IProgress<State>
    {
        public void Report(State value) => Add(value.Generation);
    }
}
