using System.Collections.Concurrent;
using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

[Collection(nameof(Cluster))]
public sealed class DispatchTests : IDisposable
{
    private readonly FakeNetwork network = new();
    private int calls;

    public void Dispose() => network.Dispose();

    [Fact]
    public async Task A_slow_point_holds_up_no_other_and_nothing_is_evaluated_twice()
    {
        var others = new TaskCompletionSource();
        Task Uneven(Vec x, Action cut, CancellationToken token)
        {
            var call = Interlocked.Increment(ref calls);
            return call == 1 || (call == 8 && others.TrySetResult()) ? others.Task : Task.CompletedTask;
        }

        network.Add(slots: 1, Uneven);
        network.Add(slots: 1, Uneven);
        AssertSerialBits(await Search(network.Evaluator(patience: 600), 4), 4);
        Assert.Equal(32, calls);
    }

    [Fact]
    public async Task Several_searches_never_exceed_a_worker_s_slots()
    {
        var levels = new ConcurrentBag<int>();
        network.Add(slots: 3, async (_, _, token) =>
        {
            levels.Add(Interlocked.Increment(ref calls));
            await Task.Delay(5, token);
            Interlocked.Decrement(ref calls);
        });

        Assert.All(await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Search(network.Evaluator(), 2))), result => AssertSerialBits(result, 2));
        Assert.InRange(levels.Max(), 1, 3);
    }

    [Fact]
    public async Task A_point_that_hangs_goes_to_a_worker_that_joins()
    {
        network.Add(slots: 1, (_, _, _) =>
        {
            if (Interlocked.Increment(ref calls) < 3)
            {
                return Task.CompletedTask;
            }

            network.Add(slots: 1, (_, _, _) => Task.CompletedTask);
            return new TaskCompletionSource().Task;
        });

        AssertSerialBits(await Search(network.Evaluator(patience: 0.5), 5), 5);
        Assert.Equal(3, calls);
    }

    [Fact]
    public async Task An_evaluation_may_outlast_the_patience_and_its_answer_survives_a_lost_reply()
    {
        var (finish, polls, lost) = (new TaskCompletionSource(), 0, 0);
        network.Add(slots: 1, (_, _, _) => Interlocked.Increment(ref calls) == 1 ? finish.Task : Task.CompletedTask);
        network.Loses = reply => reply is Running ? ++polls == 12 && !finish.TrySetResult() : Interlocked.Increment(ref lost) == 1;

        var told = await Start.Ask().Pick([0]).EvaluateAsync(network.Evaluator(patience: 2)).WaitAsync(Eventually);
        Assert.Equal((Bowl(Start.Ask()[0]), 1), (told.Values[0], calls));
    }

    [Fact]
    public async Task A_point_that_crashes_its_workers_takes_only_three()
    {
        var poison = Start.Ask()[2];
        Array.ForEach(new int[5], _ => network.Add(slots: 1, (x, cut, _) => x == poison ? Task.Run(cut, CancellationToken.None) : Task.CompletedTask));

        var error = await Assert.ThrowsAsync<EvaluationException>(() => Search(network.Evaluator(patience: 0.5), 1));
        Assert.Equal((poison, 3), (error.Point, network.CutCount));
        Assert.Contains("may crash them", Assert.IsType<ClusterException>(error.InnerException).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task When_the_last_worker_is_gone_the_search_can_go_on_from_the_exception()
    {
        network.Add(slots: 1, (_, cut, _) => Interlocked.Increment(ref calls) == 20 ? Task.Run(cut, CancellationToken.None) : Task.CompletedTask);

        var error = await Assert.ThrowsAsync<ClusterException>(() => Search(network.Evaluator(workerWait: 2), 5));
        Assert.Contains("could be reached for 2 s", error.Message, StringComparison.Ordinal);
        Assert.Equal(2, error.State!.Generation);
        AssertSerialBits(error.State.Minimize(Bowl, Stop.Generations(5)), 5);
    }

    [Fact]
    public async Task A_job_that_nobody_asks_after_is_cancelled_when_its_lease_ends()
    {
        var (cancelled, setup) = (new TaskCompletionSource<Outcome>(), new WorkerSetup());
        setup.Objectives["f"] = (_, token) =>
        {
            token.Register(() => cancelled.SetResult(default));
            return cancelled.Task;
        };
        using var workshop = new Workshop(setup);
        var poll = new Poll(Guid.NewGuid(), "f", [1], Hold: TimeSpan.Zero, Lease: TimeSpan.FromMilliseconds(50));

        Assert.IsNotType<Finished>(await workshop.Evaluate(poll));
        await cancelled.Task.WaitAsync(Eventually);
        Assert.IsType<Declined>(await workshop.Evaluate(poll with { Point = null }));
    }

    private static Task<Result> Search(Evaluator evaluator, int generations) =>
        Start.MinimizeAsync(evaluator, Stop.Generations(generations)).WaitAsync(Eventually);
}
