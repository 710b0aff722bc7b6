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
        using var workshop = new Workshop(setup, int.MaxValue);
        var poll = new Poll(Guid.NewGuid(), "f", [1], Hold: TimeSpan.Zero, Lease: TimeSpan.FromMilliseconds(50));

        Assert.IsNotType<Finished>(await workshop.Evaluate(poll));
        await cancelled.Task.WaitAsync(Eventually);
        Assert.IsType<Declined>(await workshop.Evaluate(poll with { Point = null }));
    }

    [Fact]
    public async Task Calls_of_one_point_each_fill_every_slot_and_none_is_turned_away()
    {
        const int Workers = 4, Slots = 2, Points = 200;
        var all = new TaskCompletionSource();
        for (var k = 0; k < Workers; k++)
        {
            network.Add(Slots, (_, _, _) => Interlocked.Increment(ref calls) == Workers * Slots && all.TrySetResult() ? Task.CompletedTask : all.Task);
        }

        var evaluator = await network.Evaluator(patience: 600).Knowing(Workers);
        await Parallel.ForAsync(0, Points, new ParallelOptions { MaxDegreeOfParallelism = Workers * Slots }, async (k, token) =>
        {
            var told = await Samples.From([Vec.Of(k, 0, 0)]).EvaluateAsync(evaluator, token);
            Assert.Equal(k * k, told.Values[0]);
        }).WaitAsync(Eventually);

        Assert.Equal(Points, calls);
        Assert.DoesNotContain(network.Replies, reply => reply is Declined);
    }

    [Fact]
    public async Task Cancelling_one_call_leaves_the_others_their_answers()
    {
        var began = new TaskCompletionSource();
        network.Add(slots: 1, (x, _, token) => x[0] == 1 && began.TrySetResult() ? Task.Delay(Timeout.Infinite, token) : Task.CompletedTask);
        var evaluator = network.Evaluator(patience: 600);
        using var cancel = new CancellationTokenSource();
        var dropped = Samples.From([Vec.Of(1, 0, 0), Vec.Of(2, 0, 0)]).EvaluateAsync(evaluator, cancel.Token);
        await began.Task.WaitAsync(Eventually);
        var kept = Samples.From([Vec.Of(3, 0, 0)]).EvaluateAsync(evaluator);

        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => dropped.WaitAsync(Eventually));
        Assert.Equal(9, (await kept.WaitAsync(Eventually)).Values[0]);
    }

    [Fact]
    public async Task After_a_brief_evaluation_the_next_point_is_sent_ahead()
    {
        var release = new TaskCompletionSource();
        network.Add(slots: 1, (_, _, _) => Interlocked.Increment(ref calls) == 1 ? Task.CompletedTask : release.Task);
        var search = Search(network.Evaluator(patience: 600), 1);

        Assert.True(SpinWait.SpinUntil(() => network.Polls.Count(poll => poll.Point is not null) >= 3, Eventually));
        Assert.InRange(calls, 1, 2);
        release.SetResult();
        AssertSerialBits(await search, 1);
        Assert.Equal(8, calls);
    }

    [Fact]
    public async Task A_point_waits_only_behind_a_brief_evaluation_that_is_still_wanted_and_comes_back_when_recalled()
    {
        var setup = new WorkerSetup { Slots = 1 };
        setup.Objectives["f"] = (_, _) => new TaskCompletionSource<Outcome>().Task;
        using Workshop brief = new(setup, int.MaxValue), slow = new(setup, int.MaxValue);
        static Poll Next(TimeSpan hold) => new(Guid.NewGuid(), "f", [1], hold, Eventually) { IsBrief = true };
        var first = Next(TimeSpan.Zero);
        await brief.Evaluate(first);
        await slow.Evaluate(first with { IsBrief = false });

        Assert.Equal(new Declined(), await slow.Evaluate(Next(Eventually)));
        Assert.Equal(new Declined { HasWaited = true }, await brief.Evaluate(Next(TimeSpan.Zero)));

        var second = brief.Evaluate(Next(Timeout.InfiniteTimeSpan));
        Assert.Equal(new Declined(), await brief.Evaluate(Next(Eventually)));
        brief.Recall(Guid.NewGuid());
        Assert.False(second.IsCompleted);
        brief.Recall(first.Search);
        Assert.Equal(new Declined { HasWaited = true }, await second.WaitAsync(Eventually));

        brief.Abandon(first.Job);
        Assert.Equal(new Declined(), await brief.Evaluate(Next(Eventually)));
    }

    [Theory]
    [InlineData(Upload.MostWhole)]
    [InlineData(Upload.MostWhole + 1)]
    [InlineData(32_768)]
    [InlineData(100_003)]
    public async Task A_point_arrives_whole_and_travels_once_though_replies_are_lost(int n)
    {
        var samples = Cma.Separable(Vec.Filled(n, 1), 1).WithPopulationSize(6).Start().Ask();
        var arrived = new ConcurrentBag<Vec>();
        network.Add(slots: 6, (x, _, token) => Task.Run(() => arrived.Add(x), token));
        network.Loses = _ => Interlocked.Increment(ref calls) % 3 == 1;

        await samples.EvaluateAsync(network.Evaluator(patience: 5)).WaitAsync(Eventually);
        Assert.Equal(samples.OrderBy(x => x[0]), arrived.OrderBy(x => x[0]));
        Assert.Equal(6 * n * 8, network.Polls.Sum(poll => 8 * (poll.Point?.Length ?? 0) + (poll.Piece?.Bytes.Length ?? 0)));
    }

    [Fact]
    public async Task Large_points_go_to_the_worker_whose_limit_allows_them_and_outlive_one_that_is_lost()
    {
        var samples = Cma.Separable(Vec.Filled(50_000, 1), 1).WithPopulationSize(12).Start().Ask();
        network.Add(slots: 4, (_, _, _) => throw new InvalidOperationException("The point is over this worker's limit."), messageLimit: 100_000);
        network.Add(slots: 8, (_, cut, _) => Task.Run(cut, CancellationToken.None));
        network.Add(slots: 1, (_, _, _) => Task.CompletedTask);

        var told = await samples.EvaluateAsync(await network.Evaluator().Knowing(workers: 3)).WaitAsync(Eventually);
        Assert.Equal(samples.Evaluate(Bowl).Values, told.Values);
        Assert.Equal(1, network.CutCount);
    }

    private static Task<Result> Search(Evaluator evaluator, int generations) =>
        Start.MinimizeAsync(evaluator, Stop.Generations(generations)).WaitAsync(Eventually);
}
