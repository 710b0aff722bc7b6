using System.Text;
using System.Text.Json;
using Cmaes.Properties.Running;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage;

public sealed class JournalTests : IDisposable
{
    private const int Lambda = 4;

    private static readonly CmaStrategy Search = Cma.Full([1, 2], 1).WithPopulationSize(Lambda);
    private static readonly CmaState Start = Search.Start(7);

    private readonly ScratchFolder folder = new();

    private string Path => folder["run.jsonl"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_point_value_and_constraint_can_be_read_without_the_strategy_and_as_JSON_lines()
    {
        Outcome[] outcomes = [new(double.NaN, [1, -0.0]), new(double.NegativeInfinity, [double.PositiveInfinity, 2]), new(-0.0, [3, 4]), new(0.1, [5, 6])];
        using var journal = Journal.Open(Path).ThrowIfFail();
        var told = Start.Ask().Evaluate(Evaluator.Batch(_ => outcomes).WithJournal(journal));

        var entries = Journal.Read(Path).ThrowIfFail().ToList();

        Assert.Equal(outcomes.Select((outcome, k) => new JournalEntry(k, 0, 0, k, Start.Ask()[k], outcome)), entries);
        Assert.True(double.IsNegative(entries[2].Outcome.Value));
        Assert.Equal(told, Start.Ask().Evaluate(Evaluator.Serial(_ => throw new InvalidOperationException()).WithJournal(journal)));
        journal.Dispose();
        Assert.Equal(0.1, File.ReadLines(Path).Select(line => JsonDocument.Parse(line)).Last().RootElement.GetProperty("value").GetDouble());
    }

    [Fact]
    public void Each_evaluation_is_in_the_file_before_the_next_begins()
    {
        var f = new Recorder(call => Assert.Equal(call - 1, Journal.Read(Path).ThrowIfFail().Count()));

        Run(Start, 3, f);

        Assert.Equal(3 * Lambda, f.Calls);
    }

    [Fact]
    public void Wherever_the_file_is_cut_the_search_repeats_only_what_is_lost_and_writes_the_same_file()
    {
        var whole = Written(2);
        for (var length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Path, whole[..length]);
            var (kept, f) = (Math.Max(0, whole.Take(length + 1).Count(b => b == '\n') - 1), new Recorder());

            Assert.Equal(Start.Step(Problems.Rugged, 2), Run(Start, 2, f));
            Assert.Equal(2 * Lambda - kept, f.Calls);
            Assert.Equal(kept == 2 * Lambda ? whole[..length] : whole, File.ReadAllBytes(Path));
        }
    }

    [Fact]
    public void A_last_record_that_a_power_cut_left_as_zeros_is_dropped()
    {
        var whole = Written(2);
        byte[][] torn = [[.. whole[..^30], .. new byte[4000]], [.. whole[..^60], .. new byte[30], .. whole[^30..]], new byte[500]];
        foreach (var bytes in torn)
        {
            File.WriteAllBytes(Path, bytes);
            Run(Start, 2);
            Assert.Equal(whole, File.ReadAllBytes(Path));
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void A_mutated_journal_is_refused_or_loses_only_its_damaged_end_and_is_never_touched(FsCheck.DoNotSize<int> seed)
    {
        var (random, whole) = (new Random(seed.Item), Written(4));
        var entries = Journal.Read(Path).ThrowIfFail().ToList();
        for (var k = 0; k < 60; k++)
        {
            var mutated = whole.Mutated(random);
            var spoiled = whole.Skip(whole.AsSpan().CommonPrefixLength(mutated)).Count(b => b == '\n');
            File.WriteAllBytes(Path, mutated);

            var (read, opened) = (Journal.Read(Path), Journal.Open(Path));
            opened.IfSucc(journal => journal.Dispose());

            Assert.Equal(read.IsSucc, opened.IsSucc);
            Assert.Equal(mutated, File.ReadAllBytes(Path));
            read.Match(
                Succ: kept =>
                {
                    Assert.Equal(entries.Take(kept.Count()), kept);
                    Assert.InRange(entries.Count - kept.Count(), 0, Math.Min(spoiled, 3));
                },
                Fail: error => Assert.Contains((StorageFault)error.Code, new[] { StorageFault.Corrupt, StorageFault.NewerVersion }));
        }
    }

    [Fact]
    public void Damage_and_other_files_are_named_and_left_untouched()
    {
        var lines = Encoding.UTF8.GetString(Written(2)).Split('\n');
        void Refused(IEnumerable<string> contents, StorageFault fault, string saying)
        {
            File.WriteAllText(Path, string.Join('\n', contents));
            Journal.Open(Path).AssertFails(fault, saying);
            Journal.Replay(Path, Search).AssertFails(fault, saying);
            Assert.Equal(string.Join('\n', contents), File.ReadAllText(Path));
        }

        Refused([.. lines[..3], .. lines[4..]], StorageFault.Corrupt, "line 4");
        Refused([.. lines[..3], lines[4], lines[3], .. lines[5..]], StorageFault.Corrupt, "line 4");
        Refused([.. lines[..3], lines[3][..40] + '\0', .. lines[4..]], StorageFault.Corrupt, "line 4");
        Refused([.. lines[..7], lines[7] + ' ' + lines[8]], StorageFault.Corrupt, "line 8");
        Refused([.. lines[..8], lines[8].Replace("\"index\":3", "\"index\":2"), ""], StorageFault.Corrupt, "line 9");
        Refused([lines[0].Replace("\"version\":2", "\"version\":3"), .. lines[1..]], StorageFault.NewerVersion, "version: 3");
        Refused(["my notes, without a line end"], StorageFault.Corrupt, "no journal");
        Refused([Start.Bits()], StorageFault.Corrupt, "no journal");
        File.WriteAllText(Path, "");
        Journal.Replay(Path, Search).AssertFails(StorageFault.CutShort, "no evaluation");
        Journal.Read(folder["none"]).AssertFails(StorageFault.NotFound, "none");
        Assert.Equal([Path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_journal_that_gained_a_mark_and_CRLF_line_ends_goes_on()
    {
        File.WriteAllText(Path, Encoding.UTF8.GetString(Written(2)).ReplaceLineEndings("\r\n") + "\r\n", Encoding.UTF8);
        var f = new Recorder();

        Assert.Equal(Run(Start, 3, f), Journal.Replay(Path, Search).ThrowIfFail().Last());
        Assert.Equal(Lambda, f.Calls);
    }

    [Fact]
    public void Another_search_or_one_that_diverges_is_told_where_and_evaluates_and_writes_nothing()
    {
        var (torn, f) = (Written(3)[..^20], new Recorder());
        File.WriteAllBytes(Path, torn);
        void Refused(State state, StorageFault fault, string saying)
        {
            var error = Assert.Throws<StorageException>(() => Run(state, 5, f));
            Assert.Contains(saying, error.Message);
            Assert.Equal((fault, 0), (error.Fault, f.Calls));
            Assert.Equal(torn, File.ReadAllBytes(Path));
        }

        Refused(Search.Start(8), StorageFault.OtherSearch, "another seed");
        Refused(Search.Ipop().Start(7), StorageFault.OtherSearch, "another strategy");
        Refused(Start.Step(Problems.Rugged, 2).Stretch([1, 2]), StorageFault.Diverged, "evaluation 8 (run 0, generation 2): variable 1 of sample 0");
        Journal.Replay(Path, Cma.Full([1, 2, 3], 1)).AssertFails(StorageFault.OtherSearch, "another dimension");
        Assert.Contains("evaluation 0", Assert.Throws<StorageException>(() => Journal.Replay(Path, Start.Stretch(2)).ThrowIfFail().ToList()).Message);
    }

    [Fact]
    public void A_second_writer_is_refused_until_the_first_is_done()
    {
        var whole = Written(1);
        var first = Journal.Open(Path).ThrowIfFail();
        var (second, nested) = (Start.Step(Problems.Rugged), Evaluator.Serial(Problems.Rugged).WithJournal(first));

        Journal.Open(Path).AssertFails(StorageFault.InUse, "Another writer");
        Journal.Open(folder["./run.jsonl"]).AssertFails(StorageFault.InUse, "Another writer");
        var error = Assert.Throws<EvaluationException>(() => second.Minimize(Evaluator.Serial(_ => second.Minimize(nested).Best.Value).WithJournal(first)));
        first.Dispose();

        Assert.Equal(StorageFault.InUse, Assert.IsType<StorageException>(error.InnerException).Fault);
        Assert.Throws<ObjectDisposedException>(() => second.Minimize(nested));
        Assert.Equal(whole, File.ReadAllBytes(Path));
        using var next = Journal.Open(Path).ThrowIfFail();
        Assert.Equal(Lambda, next.Count);
    }

    [UnixFact]
    public void A_link_is_no_way_around_the_lock()
    {
        File.CreateSymbolicLink(folder["latest"], "run.jsonl");
        using var first = Journal.Open(folder["latest"]).ThrowIfFail();

        Journal.Open(Path).AssertFails(StorageFault.InUse, "Another writer");
    }

    [Fact]
    public void A_record_that_cannot_be_written_ends_the_search_and_is_no_failure_of_the_objective()
    {
        using var journal = Journal.Open(Path).ThrowIfFail();
        var f = new Recorder(call => (call == 2 ? journal : null)?.Dispose());

        Assert.Throws<ObjectDisposedException>(() => Start.Minimize(new Backwards(f.Evaluate).WithJournal(journal).WithRetries(3).WithFailuresAsNaN()));
        Assert.Equal(2, f.Calls);
    }

    [Fact]
    public void A_point_that_counted_as_failed_is_recorded_and_one_that_ended_the_search_is_not()
    {
        using var journal = Journal.Open(Path).ThrowIfFail();
        var evaluator = Evaluator.Serial(x => Vec.Of(x) == Start.Ask()[1] ? throw new InvalidOperationException() : 1).WithJournal(journal);

        Assert.Throws<EvaluationException>(() => Start.Ask().Evaluate(evaluator));
        Assert.Equal(1, journal.Count);
        Start.Ask().Evaluate(evaluator.WithFailuresAsNaN());
        Assert.Equal([1, double.NaN, 1, 1], Journal.Read(Path).ThrowIfFail().Select(entry => entry.Outcome.Value));
    }

    [Fact]
    public void A_journal_begun_at_a_checkpoint_serves_from_there_and_says_so_to_an_earlier_state()
    {
        var later = Start.Step(Problems.Rugged, 2);
        var end = Run(later, 5);

        Assert.Equal(end, Journal.Replay(Path, later.Step(Problems.Rugged)).ThrowIfFail().Last());
        Assert.Contains("begins only at evaluation 8", Assert.Throws<StorageException>(() => Run(Start, 5)).Message);
        Assert.Contains("checkpoint", Assert.Throws<StorageException>(() => Journal.Replay(Path, Search).ThrowIfFail().ToList()).Message);
    }

    [Fact]
    public void Injected_points_are_replayed_as_injected()
    {
        using var journal = Journal.Open(Path).ThrowIfFail();
        var evaluator = Evaluator.Serial(Problems.Rugged).WithJournal(journal);

        var end = Start.Step(state => state.Ask().Inject(Vec.Of(0, 0), Vec.Of(30, 40)).Evaluate(evaluator), 3);

        Assert.Equal(end.Bits(), Journal.Replay(Path, Search).ThrowIfFail().Last().Bits());
    }

    [Fact]
    public void A_journal_of_other_numerics_replays_from_its_own_points_and_goes_on()
    {
        var end = Run(Start, 6);
        var header = JournalHeader.Of(Start) with { Numerics = 0 };
        var entries = Journal.Read(Path).ThrowIfFail().Select(entry => entry with { Point = entry.Point.Map(Math.BitIncrement) });
        (header with { Search = header.Search.Replacing("cSigma", 0.123) }).Write(entries, Path);

        var replayed = Journal.Replay(Path, Search).ThrowIfFail().Last();

        Assert.Equal(end.Best.Required().Point.Map(Math.BitIncrement), replayed.Best.Required().Point);
        Assert.InRange((replayed.Distribution.Mean - end.Distribution.Mean).Norm(), 0, 1e-10);
        var f = new Recorder();
        Assert.Equal(replayed.Step(Problems.Rugged), Run(Start, 7, f));
        Assert.Equal(Lambda, f.Calls);
    }

    private byte[] Written(int generations)
    {
        File.Delete(Path);
        Run(Start, generations);
        return File.ReadAllBytes(Path);
    }

    private State Run(State from, int generations, Recorder? f = null)
    {
        using var journal = Journal.Open(Path, flushToDisk: false).ThrowIfFail();
        return from.Minimize(Evaluator.Serial((f ?? new()).Evaluate).WithJournal(journal), Stop.Generations(generations)).State;
    }
}
