using System.Globalization;

namespace Cmaes.Integration;

/// <summary>A real process searches with a journal and checkpoints, and is killed again and again.</summary>
public sealed class CrashTests : IDisposable
{
    private const int Kills = 20;
    private const int Threads = 2;
    private const long Seed = 11;

    private static readonly Strategy Search = Cma.Full(Vec.Filled(5, 3), 1).EndingWhen(Stop.Generations(15)).Bipop();
    private static readonly Stop Budget = Stop.Evaluations(1500);

    private readonly string folder = Directory.CreateTempSubdirectory("cmaes-").FullName;

    /// <summary>Prints each point that it starts on. Once it has had its allowance of calls, it hangs until it is killed.</summary>
    public static Task<int> Child(string[] args)
    {
        var (folder, usesCheckpoint, allowance) = (args[0], bool.Parse(args[1]), int.Parse(args[2], CultureInfo.InvariantCulture));
        double Announcing(ReadOnlySpan<double> x)
        {
            Thread.Sleep(Interlocked.Decrement(ref allowance) < 0 ? 300_000 : 0);
            Console.WriteLine(Vec.Of(x));
            return Rugged(x);
        }

        using var journal = Journal.Open(JournalIn(folder)).ThrowIfFail();
        var start = usesCheckpoint ? Checkpoint.LoadOrStart(CheckpointIn(folder), Search, Seed).ThrowIfFail() : Search.Start(Seed);
        var states = start.Evolve(Evaluator.Parallel(Announcing, Threads).WithJournal(journal));
        var result = (usesCheckpoint ? states.WithCheckpoints(CheckpointIn(folder), generations: 1) : states).ToResult(Budget);
        Checkpoint.Save(result.State, CheckpointIn(folder));
        return Task.FromResult(0);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task A_search_killed_twenty_times_ends_on_the_unbroken_bits_and_repeats_no_finished_evaluation()
    {
        var (random, finished) = (new Random(3), new HashSet<string>());
        for (var life = 0; life <= Kills; life++)
        {
            // The allowance keeps work for the later lives, however late a kill arrives.
            using var child = new ChildProcess("resume", folder, $"{life % 3 != 0}", life < Kills ? "60" : "9999");
            var called = await Lines(child, life < Kills ? random.Next(1, 40) : int.MaxValue);
            if (life < Kills)
            {
                Thread.SpinWait(random.Next(30_000));
                child.Kill();
                called.AddRange(await Lines(child, int.MaxValue));
            }

            var (code, errors) = await child.ExitAsync();
            Assert.Equal(("", life < Kills), (errors, code != 0));
            Assert.Empty(called.Intersect(finished));
            Assert.Equal(called.Distinct(), called);

            // Only the calls that were under way at the kill may be missing.
            finished = [.. Journal.Read(JournalIn(folder)).ThrowIfFail().Select(entry => entry.Point.ToString())];
            Assert.InRange(called.Except(finished).Count(), 0, life < Kills ? Threads : 0);
        }

        var unbroken = Search.Minimize(Rugged, Budget, Seed);
        using var expected = new MemoryStream();
        Checkpoint.Save(unbroken.State, expected);
        Assert.True(unbroken.State.Restarts > 2);
        Assert.Equal(expected.ToArray(), File.ReadAllBytes(CheckpointIn(folder)));
        Assert.Equal(unbroken.Evaluations, Journal.Read(JournalIn(folder)).ThrowIfFail().Count());
    }

    [Fact]
    public async Task A_journal_is_refused_to_a_second_process_until_the_first_has_died()
    {
        using var child = new ChildProcess("resume", folder, "false", "3");
        Assert.NotNull(await child.ReadLineAsync());

        Assert.Equal((int)StorageFault.InUse, Journal.Open(JournalIn(folder)).Match(Succ: _ => 0, Fail: error => error.Code));
        Assert.True(Journal.Read(JournalIn(folder)).IsSucc);
        child.Kill();
        Journal.Open(JournalIn(folder)).ThrowIfFail().Dispose();
    }

    private static string JournalIn(string folder) => Path.Combine(folder, "run.jsonl");

    private static string CheckpointIn(string folder) => Path.Combine(folder, "run.json");

    private static double Rugged(ReadOnlySpan<double> x) => x.ToArray().Sum(xi => xi * xi + 40 * (xi - Math.Round(xi)) * (xi - Math.Round(xi)));

    private static async Task<List<string>> Lines(ChildProcess child, int most)
    {
        List<string> lines = [];
        while (lines.Count < most && await child.ReadLineAsync() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }
}
