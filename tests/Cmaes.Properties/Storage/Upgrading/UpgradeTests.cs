using System.IO.Compression;
using Cmaes.Properties.Contract;
using Cmaes.Properties.Running;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage.Upgrading;

/// <summary>What version 1.0 stored opens whole and goes on, also where the mended search asks for something else.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names => [.. FaultyRuns.All.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_checkpoint_opens_with_its_count_best_and_mean_and_goes_on(string name)
    {
        var (run, path) = (FaultyRuns.All[name], Unpacked(name + ".json"));
        var tally = CheckpointFormat.Read(new MemoryStream(File.ReadAllBytes(path))).Snapshot.GetChild("tally");

        var state = Checkpoint.LoadOrStart(path, run.Strategy, FaultyRuns.Seed).ThrowIfFail();

        Assert.Equal(tally.GetInteger("evaluations"), state.Evaluations);
        Assert.Equal(tally.GetList("best").Select(best => best.GetVec("point")), state.Best.Map(best => best.Point));
        Assert.True(state.Step(s => s.Ask().Evaluate(run.Evaluator(_ => { })), 3).Evaluations > state.Evaluations);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_journal_goes_on_with_no_evaluation_lost_or_repeated_from_the_start_or_from_its_checkpoint(string name)
    {
        var run = FaultyRuns.All[name];
        var saved = Checkpoint.Load(Unpacked(name + ".json"), run.Strategy).ThrowIfFail();
        foreach (var start in run.BeginsLate ? [saved] : new[] { run.Strategy.Start(FaultyRuns.Seed), saved })
        {
            var path = Unpacked(name + ".jsonl");
            var old = Journal.Read(path).ThrowIfFail().ToList();
            var enough = old.Max(entry => entry.Evaluation) + 30;
            List<Vec> called = [];
            State GoOn()
            {
                using var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail();
                var (state, evaluator) = (start, run.Evaluator(called.Add).WithJournal(journal));
                while (state.Evaluations < enough)
                {
                    state = state.Tell(state.Ask().Evaluate(evaluator));
                }

                return state;
            }

            var end = GoOn();

            var all = Journal.Read(path).ThrowIfFail().ToList();
            Assert.Equal(old, all.Take(old.Count));
            Assert.Equal(called, all.Skip(old.Count).Select(entry => entry.Point));
            Assert.Equal(end.Evaluations - old.Min(entry => entry.Evaluation), all.Count);
            Assert.Equal(all.Count, all.DistinctBy(entry => entry.Evaluation).Count());
            Assert.Equal(BestOf(all, start), end.Best.Map(best => best.Value));
            Assert.Equal(end.Bits(), GoOn().Bits());
            Assert.Equal(end.Bits(), Journal.Replay(path, start).ThrowIfFail().Last().Bits());
            Assert.Equal(all.Count - old.Count, called.Count);
        }
    }

    [Fact]
    public void A_run_that_met_no_fault_resumes_to_the_bits_of_an_unbroken_one()
    {
        static double Patchy(ReadOnlySpan<double> x) => x[0] > 4 ? double.NaN : x[1] > 3 ? double.PositiveInfinity : Problems.Rugged(x);
        var strategy = Catalogue.Make("Bipop", 3);
        File.Copy(Pinned.PathOf("Storage", "Fixtures", "v1", "bipop.jsonl"), folder["run.jsonl"]);
        using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
        var (recorded, calls) = (journal.Count, 0);
        var evaluator = Evaluator.Serial(x => Patchy(x) + 0 * ++calls).WithJournal(journal);

        Assert.Equal(strategy.Minimize(Patchy, Stop.Evaluations(30)), strategy.Minimize(evaluator, Stop.Evaluations(30)));
        var resumed = strategy.Minimize(evaluator, Stop.Generations(30));

        Assert.Equal(strategy.Minimize(Patchy, Stop.Generations(30)).State.Bits(), resumed.State.Bits());
        Assert.Equal(resumed.Evaluations - recorded, calls);
    }

    [Theory]
    [InlineData(5, 7)]
    [InlineData(7, 5)]
    [InlineData(6, 9)]
    [InlineData(12, 4)]
    public void Rounds_of_another_size_take_each_recorded_evaluation_once(int before, int after)
    {
        const int Calls = 74;
        var (old, mended) = (Cma.Full([3, 3], 1).WithPopulationSize(before), Cma.Full([3, 3], 1).WithPopulationSize(after));
        var entries = Interrupted(old, Calls);
        var f = new Recorder();
        Result GoOn(long budget)
        {
            using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
            return mended.Minimize(Evaluator.Serial(f.Evaluate).WithJournal(journal), Stop.Evaluations(budget));
        }

        (JournalHeader.Of(mended.Start()) with { Numerics = 1 }).Write(entries, folder["run.jsonl"]);
        var whole = Calls / before * before;
        var stopped = GoOn(whole);
        Assert.Equal((whole, 0), (stopped.Evaluations, f.Calls));
        Assert.Equal(entries.Take(whole).Min(entry => entry.Outcome.Value), stopped.Best.Value);

        var longer = GoOn(600);
        Assert.Equal(longer.Evaluations - Calls, f.Calls);
        Assert.Empty(f.Finished.Select(call => call.Point).Intersect(entries.Select(entry => entry.Point)));
        Assert.True(longer.Best.Value < stopped.Best.Value);
    }

    [Fact]
    public void A_recorded_point_that_has_moved_within_its_round_is_not_evaluated_again()
    {
        var search = Cma.Full([3, 3], 1);
        var samples = search.Start().Ask();
        JournalEntry[] shifted = [.. Enumerable.Range(0, 3).Select(k => new JournalEntry(k, 0, 0, k, samples[k + 2], new(Problems.Rugged(samples[k + 2]))))];
        (JournalHeader.Of(search.Start()) with { Numerics = 1 }).Write(shifted, folder["run.jsonl"]);
        using var journal = Journal.Open(folder["run.jsonl"]).ThrowIfFail();
        var f = new Recorder();

        var told = samples.Evaluate(Evaluator.Serial(f.Evaluate).WithJournal(journal));

        Assert.Equal(samples.Evaluate(Problems.Rugged), told);
        Assert.Equal(samples.Count - 3, f.Calls);
        Assert.Equal(search.Start().Tell(told), Journal.Replay(folder["run.jsonl"], search).ThrowIfFail().Single());
    }

    [Fact]
    public void An_old_file_still_refuses_other_parameters_and_another_covariance()
    {
        var path = Pinned.PathOf("Storage", "Fixtures", "v1", "full.json");
        var search = (CmaStrategy)Catalogue.Make("Full", 3);
        var stretched = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfDiagonalArray([1.0, 2, 3]);

        Checkpoint.Load(path, search.WithParameters(p => p with { C1 = 0 })).AssertFails(StorageFault.OtherSearch, "another strategy");
        Checkpoint.Load(path, search.WithCovariance(stretched)).AssertFails(StorageFault.OtherSearch, "initialCovariance");
    }

    private static LanguageExt.Option<double> BestOf(IEnumerable<JournalEntry> entries, State start) => entries
        .Where(entry => entry.Evaluation >= start.Evaluations)
        .SelectMany(entry => start.Strategy.Measure(Samples.From([entry.Point]).With([entry.Outcome])))
        .Concat(start.Best)
        .Where(candidate => !double.IsNaN(candidate.Value))
        .MinBy(candidate => (candidate.Violation, start.Strategy.Maximizes ? -candidate.Value : candidate.Value))
        .AsOption()
        .Map(best => best.Value);

    private List<JournalEntry> Interrupted(Strategy strategy, int calls)
    {
        using var cut = new CancellationTokenSource();
        using var journal = Journal.Open(folder["old.jsonl"], flushToDisk: false).ThrowIfFail();
        var f = new Recorder(call => (call == calls ? cut : null)?.Cancel());
        strategy.Minimize(new Backwards(f.Evaluate).WithJournal(journal), cancellationToken: cut.Token);
        return [.. Journal.Read(folder["old.jsonl"]).ThrowIfFail()];
    }

    private string Unpacked(string name)
    {
        using var packed = new GZipStream(File.OpenRead(Pinned.PathOf("Storage", "Fixtures", "faults-1", name + ".gz")), CompressionMode.Decompress);
        using var file = File.Create(folder[name]);
        packed.CopyTo(file);
        return folder[name];
    }
}
