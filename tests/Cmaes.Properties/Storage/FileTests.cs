using Cmaes.Properties.Support;

namespace Cmaes.Properties.Storage;

/// <summary>Odd paths, and what a crash or another program leaves. Failing system calls are in the integration tests.</summary>
public sealed class FileTests : IDisposable
{
    private static readonly Strategy Search = Cma.Full(Vec.Filled(3, 1), 1);
    private static readonly State Saved = Search.Start().Step(Problems.Sphere, 2);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public void Writing_and_reading_reach_the_same_file_through_links_that_climb_out_of_linked_folders()
    {
        Directory.CreateDirectory(folder["real/a"]);
        Directory.CreateSymbolicLink(folder["la"], "real/a");
        File.CreateSymbolicLink(folder["real/a/c.json"], "../store/c.json");
        File.CreateSymbolicLink(folder["real/a/j.jsonl"], "../../la/../store/j.jsonl");

        Checkpoint.Save(Saved, folder["la/c.json"]);
        using var journal = Journal.Open(folder["la/j.jsonl"]).ThrowIfFail();
        Search.Minimize(Evaluator.Serial(Problems.Sphere).WithJournal(journal), Stop.Generations(2));

        Assert.Equal(Saved, Checkpoint.LoadOrStart(folder["la/c.json"], Search).ThrowIfFail());
        Assert.Equal(Saved, Journal.Replay(folder["la/j.jsonl"], Search).ThrowIfFail().Last());
        Journal.Open(folder["real/store/j.jsonl"]).AssertFails(StorageFault.InUse, "Another writer");
        Assert.False(Directory.Exists(folder["store"]));
    }

    [UnixFact]
    public void Links_in_a_circle_are_an_error()
    {
        File.CreateSymbolicLink(folder["a"], "b");
        File.CreateSymbolicLink(folder["b"], "a");

        Assert.Throws<IOException>(() => Checkpoint.Save(Saved, folder["a"]));
        Journal.Open(folder["a"]).AssertFails(StorageFault.Inaccessible, "circle");
    }

    [Theory]
    [InlineData('c', 225)]
    [InlineData('c', 255)]
    [InlineData('é', 127)]
    public void Any_name_that_the_system_takes_will_do(char letter, int length)
    {
        var path = folder[new(letter, length)];

        Checkpoint.Save(Saved, path);
        Assert.Equal(Saved, Checkpoint.Load(path, Search).ThrowIfFail());

        File.Delete(path);
        using var journal = Journal.Open(path).ThrowIfFail();
        Journal.Open(path).AssertFails(StorageFault.InUse, "Another writer");
    }

    [Fact]
    public void A_header_of_which_a_crash_zeroed_any_part_counts_as_torn()
    {
        var path = folder["run.jsonl"];
        JournalHeader.Of(Saved).Write([], path);
        var header = File.ReadAllBytes(path);
        Range[] zeroed = [Range.All, 0..^1, 0..1, 0..20, 0..512, 10..30, 20.., 36..40, 100..200, 512..];
        foreach (var part in zeroed)
        {
            var torn = header.ToArray();
            torn.AsSpan(part).Clear();
            File.WriteAllBytes(path, torn);

            using var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail();
            Search.Minimize(Evaluator.Serial(Problems.Sphere).WithJournal(journal), Stop.Generations(2));
            Assert.Equal(Saved, Journal.Replay(path, Search).ThrowIfFail().Last());
        }
    }

    [Fact]
    public void Zeros_before_records_or_before_other_bytes_are_no_torn_header()
    {
        var path = folder["run.jsonl"];
        JournalHeader.Of(Saved).Write([new(0, 0, 0, 0, [1, 1, 1], new(3))], path);
        var whole = File.ReadAllBytes(path);
        var secondLine = Array.IndexOf(whole, (byte)'\n') + 1;
        byte[][] others = [[.. new byte[20], .. whole[20..]], [.. new byte[secondLine + 5], .. whole[(secondLine + 5)..]], [.. new byte[99], 0xFF, 1]];

        Assert.All(others, bytes =>
        {
            File.WriteAllBytes(path, bytes);
            Journal.Open(path).AssertFails(StorageFault.Corrupt, "corrupt");
        });
    }

    [Fact]
    public void A_lock_file_whose_locks_did_not_work_stands_while_its_process_may_live()
    {
        var path = folder["run.jsonl"];
        bool Opens(string owner)
        {
            File.WriteAllText(path + ".lock", owner);
            return Journal.Open(path).Map(journal => { journal.Dispose(); return true; }).IsSucc;
        }

        Assert.False(Opens($"unlocked\n{Environment.MachineName}\n{Environment.ProcessId}\n"));
        Assert.False(Opens("unlocked\nanother-machine\n1\n"));
        Assert.True(Opens($"unlocked\n{Environment.MachineName}\n{int.MaxValue}\n"));
        Assert.True(Opens("locked\nanother-machine\n1\n"));
        Assert.True(Opens(""));
    }

    [UnixFact]
    public void A_writer_that_finds_the_file_changed_under_it_stops()
    {
        var path = folder["run.jsonl"];
        using var journal = Journal.Open(path).ThrowIfFail();
        var evaluator = Evaluator.Serial(Problems.Sphere).WithJournal(journal);
        Search.Minimize(evaluator, Stop.Generations(1));
        using (var other = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite))
        {
            other.Write("{"u8);
        }

        Assert.Equal(StorageFault.InUse, Assert.Throws<StorageException>(() => Search.Minimize(evaluator, Stop.Generations(2))).Fault);
    }
}
