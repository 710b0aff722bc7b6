using System.Collections.Concurrent;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running;

public class PolicyTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly CmaState Start = Cma.Full(Vec.Filled(3, 2), 1).WithPopulationSize(6).Start(1);

    public static TheoryData<string> Names => Kinds.Names;

    public static TheoryData<string> Pointwise => ["serial", "parallel", "async", "backwards"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Retries_give_the_bits_of_a_run_without_failures_and_count_each_point_once(string kind)
    {
        var f = new Recorder(call => _ = call % 11 == 0 ? throw new InvalidOperationException() : 0);

        var result = Start.Minimize(Kinds.All[kind](f.Evaluate).WithRetries(2), Stop.Evaluations(60));

        Assert.Equal(Start.Step(Problems.Rugged, 10).Bits(), result.State.Bits());
        Assert.Equal(60, result.Evaluations);
        Assert.InRange(f.Calls, 61, 180);
    }

    [Theory]
    [MemberData(nameof(Pointwise))]
    public void A_point_is_tried_once_more_than_the_retries_in_whichever_order_the_policies_come(string kind)
    {
        var (bad, tries) = (Start.Ask()[4], 0);
        var evaluator = Kinds.All[kind](x => Vec.Of(x) == bad ? throw new InvalidOperationException($"Try {++tries}.") : 1);

        Assert.Equal("Try 3.", Assert.Throws<EvaluationException>(() => Start.Ask().Evaluate(evaluator.WithRetries(2))).InnerException!.Message);
        Assert.Equal([1, 1, 1, 1, double.NaN, 1], Start.Ask().Evaluate(evaluator.WithRetries(2).WithFailuresAsNaN()).Values);
        Assert.Equal([1, 1, 1, 1, double.NaN, 1], Start.Ask().Evaluate(evaluator.WithFailuresAsNaN().WithRetries(2)).Values);
        Assert.Equal(9, tries);
    }

    [Fact]
    public void Policies_leave_alone_the_exceptions_that_they_are_not_for()
    {
        var f = new Recorder(_ => throw new InvalidOperationException());
        var evaluator = Evaluator.Serial(f.Evaluate).WithRetries(5, error => error is IOException).WithFailuresAsNaN(error => error is IOException);

        Assert.Throws<EvaluationException>(() => Start.Minimize(evaluator));
        Assert.Equal(1, f.Calls);
    }

    [Theory]
    [MemberData(nameof(Pointwise))]
    public void Failures_as_NaN_give_the_run_of_an_objective_that_returns_NaN(string kind)
    {
        var evaluator = Kinds.All[kind](x => x[0] > 2 ? throw new InvalidOperationException() : Problems.Rugged(x)).WithFailuresAsNaN();

        Assert.Equal(Start.Step(x => x[0] > 2 ? double.NaN : Problems.Rugged(x), 10).Bits(), Start.Minimize(evaluator, Stop.Generations(10)).State.Bits());
    }

    [Fact]
    public void A_call_that_hangs_times_out_alone_and_its_late_value_is_ignored()
    {
        var (clock, release) = (new ManualClock(), new TaskCompletionSource());
        var f = new Recorder(call =>
        {
            clock.Advance(call == 3 ? 11 : 9);
            _ = call == 3 ? release.Task.Wait(Patience) : call == 4 && release.TrySetResult();
        });

        var population = Start.Ask().Evaluate(Evaluator.Serial(f.Evaluate).WithFailuresAsNaN().WithTimeout(clock.Seconds(10)));

        Assert.Equal(Start.Ask().Select((x, k) => k == 2 ? double.NaN : Problems.Rugged(x)), population.Values);
    }

    [Fact]
    public async Task A_timeout_cancels_the_calls_token_and_applies_to_each_attempt()
    {
        var (clock, tokens) = (new ManualClock(), new ConcurrentQueue<CancellationToken>());
        async Task<double> Hanging(Vec x, CancellationToken token)
        {
            if (x == Start.Ask()[1])
            {
                tokens.Enqueue(token);
                clock.Advance(11);
                await Task.Delay(Patience, token);
            }

            return 1;
        }

        var error = await Assert.ThrowsAsync<EvaluationException>(
            () => Start.MinimizeAsync(Evaluator.Async(Hanging, 1).WithRetries(1).WithTimeout(clock.Seconds(10))));

        Assert.Equal("The evaluation took longer than 10 s.", Assert.IsType<TimeoutException>(error.InnerException).Message);
        Assert.Equal((1, 5), (error.Index, error.Finished.Outcomes.Count));
        Assert.Equal([true, true], tokens.Select(token => token.IsCancellationRequested));
    }

    [Theory]
    [InlineData("batch", 1, 0)]
    [InlineData("backwards", 3, 2)]
    public void Any_other_evaluator_times_out_after_that_long_without_an_answer(string kind, int hangingCall, int answered)
    {
        var (clock, release) = (new ManualClock(), new TaskCompletionSource());
        var f = new Recorder(call =>
        {
            clock.Advance(call == hangingCall ? 11 : 9);
            _ = call == hangingCall && release.Task.Wait(Patience);
        });

        var population = Start.Ask().Evaluate(Kinds.All[kind](f.Evaluate).WithTimeout(clock.Seconds(10)).WithFailuresAsNaN(error => error is TimeoutException));
        release.SetResult();

        Assert.Equal(answered, population.Values.Count(double.IsFinite));
    }
}
