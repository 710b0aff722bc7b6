using Cmaes.Properties.Contract;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running.Streams;

/// <summary>Streaming on real threads, and its journal.</summary>
public sealed class StreamingTests : IDisposable
{
    private static readonly Strategy Search = Cma.Full(Vec.Filled(3, 3), 1).Ipop();
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Evaluators => Kinds.Names;

    public static TheoryData<string> Stacks => ["Recommended", "Bipop", "Full, two-point", "Every problem, restarted", "WithSurrogate, every problem"];

    private string Path => folder["run.jsonl"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Evaluators))]
    public async Task The_budget_is_spent_to_the_last_evaluation_and_each_one_counts(string kind)
    {
        var f = new Recorder();
        var history = new RunHistory();

        var result = await Search.MaximizeStreamingAsync(Kinds.All[kind](x => -f.Evaluate(x)), workers: 5, Stop.Evaluations(101), progress: history);

        Assert.Equal((StopKind.Evaluations, 101, 101, 101), (result.Reason.Kind, f.Calls, result.Evaluations, result.State.Evaluations));
        Assert.Equal(f.Finished.MinBy(call => call.Value)!.Negated(), result.Best);
        Assert.Equal(result.State.Generation, history.Rows.Count);
    }

    [Theory]
    [InlineData("auto", 57)]
    [InlineData("space", 57)]
    [InlineData("criteria", 40)]
    public async Task A_budget_that_the_strategy_has_of_its_own_is_a_hard_cap_too(string kind, int least)
    {
        var f = new Recorder();
        var strategy = kind switch
        {
            "auto" => Cma.Auto(Vec.Filled(3, 3), 1, budget: 57),
            "space" => Space.All(Enumerable.Range(0, 3).Select(k => Space.Real($"x{k}", -5, 5))).Search(budget: 57),
            _ => Cma.Full(Vec.Filled(3, 3), 1).EndingWhen(Stop.Evaluations(57)).Within(-5, 5),
        };

        var result = await strategy.MaximizeStreamingAsync(Evaluator.Parallel(f.Evaluate), workers: 12).WaitAsync(Patience);

        Assert.Equal((StopKind.Evaluations, f.Calls), (result.Reason.Kind, result.Evaluations));
        Assert.InRange(f.Calls, least, 57);
    }

    [Theory]
    [InlineData(null, 6)]
    [InlineData(3, 3)]
    [InlineData(1, 1)]
    public async Task As_many_calls_run_at_once_as_there_are_workers_unless_the_evaluator_allows_fewer(int? degree, int expected)
    {
        using var together = new Barrier(expected);
        var (running, counts) = (0, new System.Collections.Concurrent.ConcurrentBag<int>());
        var f = new Recorder(call =>
        {
            counts.Add(Interlocked.Increment(ref running));
            Assert.True(call > expected || together.SignalAndWait(Patience));
            Thread.Sleep(1);
            Interlocked.Decrement(ref running);
        });

        await Search.MinimizeStreamingAsync(Evaluator.Parallel(f.Evaluate, degree).WithTimeout(Patience).WithRetries(0), 6, Stop.Evaluations(40));

        Assert.Equal(expected, counts.Max());
    }

    [Fact]
    public async Task A_call_that_never_returns_holds_nothing_up_and_is_cancelled_at_the_target()
    {
        var calls = 0;
        var evaluator = Evaluator.Async(
            async (x, token) =>
            {
                // Only this call heeds the token. Others may be under way at the target too, and must finish and count.
                await (Interlocked.Increment(ref calls) == 2 ? Task.Delay(Timeout.Infinite, token) : Task.CompletedTask);
                return Problems.Sphere(x);
            },
            concurrency: 4);

        var result = await Search.MinimizeStreamingAsync(evaluator, 4, Stop.Target(1e-6)).WaitAsync(Patience);

        Assert.Equal((StopKind.Target, calls - 1), (result.Reason.Kind, result.Evaluations));
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public async Task A_journal_replays_the_run_to_the_same_bits_and_resumes_it_without_repeating_a_trial(string name)
    {
        var (strategy, calls) = (Catalogue.Make(name, 3), 0);
        foreach (var (cutAt, workers) in new[] { (3, 4), (50, 7), (90, 2), (-1, 5), (-1, 3) })
        {
            using var cut = new CancellationTokenSource();
            var f = new Recorder(_ => (Interlocked.Increment(ref calls) == cutAt ? cut : null)?.Cancel());

            var result = await Run(strategy, f.Evaluate, Stop.Evaluations(150), workers, token: cut.Token);

            Assert.Equal((cutAt < 0 ? StopKind.Evaluations : StopKind.Cancelled, calls), (result.Reason.Kind, result.Evaluations));
            Assert.Equal(result.State.Bits(), Journal.Replay(Path, strategy).ThrowIfFail().Last().Bits());
            Assert.Equal(result.State, Journal.ReplayTrials(Path, strategy).ThrowIfFail().State);
        }

        Assert.Equal(Enumerable.Range(0, 150), Journal.Read(Path).ThrowIfFail().Select(entry => (int)entry.Evaluation).Order());
    }

    [Fact]
    public async Task A_rule_on_generations_is_exact_and_the_same_program_then_evaluates_nothing()
    {
        var f = new Recorder();

        var first = await Run(Search, f.Evaluate, Stop.Generations(5), workers: 20);
        var again = await Run(Search, f.Evaluate, Stop.Generations(5), workers: 20);

        Assert.Equal((5, f.Calls), (first.State.Generation, first.Evaluations));
        Assert.Equal(first, again);
        Assert.Equal(8, (await Run(Search, f.Evaluate, Stop.Generations(8), workers: 2)).State.Generation);
    }

    [Fact]
    public async Task When_the_objective_throws_the_exception_has_every_finished_trial_and_the_journal_goes_on()
    {
        var f = new Recorder(call => _ = call == 30 ? throw new InvalidOperationException("Once.") : 0);

        var error = await Assert.ThrowsAsync<EvaluationException>(() => Run(Search, f.Evaluate, Stop.Evaluations(200)));

        Assert.Equal(f.Finished.Count, error.State!.Evaluations);
        Assert.Equal(200, (await Run(Search, f.Evaluate, Stop.Evaluations(200))).Evaluations);
        Assert.Contains(error.Point, f.Finished.Select(call => call.Point));
        Assert.Equal(201, f.Calls);
    }

    [Theory]
    [InlineData(1, 999)]
    [InlineData(20, 40)]
    [InlineData(70, 999)]
    public async Task Failed_trials_are_made_again_and_no_others(int from, int to)
    {
        var broken = new Recorder(call => _ = call >= from && call < to ? throw new IOException("The share is gone.") : 0);
        var failed = await Run(Search, broken.Evaluate, Stop.Evaluations(100), tolerant: true);
        var f = new Recorder();

        var mended = await Run(Search, f.Evaluate, Stop.Evaluations(100), retryFailures: true);

        Assert.Equal((failed.Failures.Count, 100L, 0L), ((long)f.Calls, mended.Evaluations, mended.Failures.Count));
        Assert.Equal(broken.Finished.Concat(f.Finished).MinBy(call => call.Value), mended.Best);
        Assert.Equal(mended.State.Bits(), Journal.Replay(Path, Search).ThrowIfFail().Last().Bits());
    }

    [Fact]
    public async Task A_journal_of_the_other_kind_of_search_is_refused_by_name()
    {
        await Run(Search, Problems.Sphere, Stop.Evaluations(10));
        using var streamed = Journal.Open(Path).ThrowIfFail();
        using var waited = Journal.Open(folder["waited.jsonl"]).ThrowIfFail();
        var evaluator = Evaluator.Serial(Problems.Sphere);
        Search.Minimize(evaluator.WithJournal(waited), Stop.Generations(1));

        Assert.Contains("streams its trials", Assert.Throws<StorageException>(() => Search.Minimize(evaluator.WithJournal(streamed))).Message);
        waited.Resume(Search.Start()).AssertFails(StorageFault.OtherSearch, "waits for whole rounds");
        streamed.Resume(Search.Start().Stretch(2)).AssertFails(StorageFault.Diverged, "another point");
        streamed.Resume(Search.Start(1)).AssertFails(StorageFault.OtherSearch, "another seed");
    }

    [Fact]
    public async Task Going_on_from_a_result_in_mid_round_evaluates_no_sample_again()
    {
        var f = new Recorder();
        var state = Search.WithPopulationSize(20).Start();
        foreach (var budget in (int[])[7, 15, 44, 50])
        {
            state = (await state.MinimizeStreamingAsync(Evaluator.Parallel(f.Evaluate), workers: 3, Stop.Evaluations(budget))).State;
        }

        state.Step(f.Evaluate);

        Assert.Equal((70, 70), (f.Calls, f.Finished.Distinct().Count()));
    }

    [Fact]
    public void Journals_and_checkpoints_of_every_event_open_whole()
    {
        var strategy = Cma.Full([1, 2], 1).WithPopulationSize(4).SubjectToOutcomes(1);
        var written = ByHand(strategy.Start(7));
        if (Pinned.Regenerates("streamed"))
        {
            Directory.CreateDirectory(Fixture(""));
            File.Copy(Path, Fixture("streamed.jsonl"), overwrite: true);
            Checkpoint.SaveTrials(written, Fixture("streamed.json"));
        }

        var entries = Journal.Read(Fixture("streamed.jsonl")).ThrowIfFail().ToList();

        Assert.Equal(written, Journal.ReplayTrials(Fixture("streamed.jsonl"), strategy).ThrowIfFail());
        Assert.Equal(Outward(written), Outward(Checkpoint.LoadTrials(Fixture("streamed.json"), strategy).ThrowIfFail()));
        Assert.Equal([0, 3, 1, 5, 6, 7, 8], entries.Select(entry => entry.Evaluation));
        Assert.Equal([new(3, [-1]) { FurtherObjectives = [4, 5] }, Outcome.Failed("No \"licence\".")], entries[1..3].Select(entry => entry.Outcome));
        Assert.Equal([4, 9], written.UnderWay.Select(trial => trial.Number));
    }

    // A later release may keep more in a state than an old file has, so this takes what shows once the open trials are told.
    private static string Outward(Trials trials)
    {
        var told = trials.UnderWay.Aggregate(trials, (open, trial) => open.Tell(trial.Number, new Outcome(trial.Point[0], [0])));
        return $"{string.Join(", ", trials.UnderWay)} {told} {told.State.Failures.Count} {told.Ask().Trial}";
    }

    private static string Fixture(string name) => Pinned.PathOf("Storage", "Fixtures", "v2", name);

    private Trials ByHand(State start)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        var log = journal.Resume(start).ThrowIfFail();
        log.Add([0.5, 0.5], new(0.5, [1]));
        Assert.All(Enumerable.Range(1, 6), number => Assert.Equal(number, log.Ask().Required().Number));
        log.Tell(3, new(3, [-1]) { FurtherObjectives = [4, 5] });
        log.Tell(1, Outcome.Failed("No \"licence\"."));
        log.Withdraw(2);
        log = journal.Resume(start).ThrowIfFail();
        log.Tell(5, new(2, [0]), [1.25, 2]);
        log.Tell(6, new(6, [0]));
        Assert.False(log.Tell(6, new(0, [0])));
        log.Tell(log.Ask().Required().Number, new(7, [0]));
        log.Tell(log.Ask().Required().Number, new(8, [0]), default, closesRounds: false);
        log.Ask([0, 0]);
        return log.Trials;
    }

    private async Task<Result> Run(
        Strategy strategy, Objective f, Stop stop, int workers = 4, bool tolerant = false, bool retryFailures = false, CancellationToken token = default)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        var evaluator = Evaluator.Parallel(f).WithJournal(journal, retryFailures).WithFailuresAsNaN(_ => tolerant);
        return await strategy.MinimizeStreamingAsync(evaluator, workers, stop, cancellationToken: token).WaitAsync(Patience, CancellationToken.None);
    }
}
