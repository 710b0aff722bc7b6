using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A space's search, ready to run on from all that its journal holds. It comes from <see cref="Space{T}.Open"/>.</summary>
/// <remarks>
/// A journal records one search. When the space, the strategy or the seed has changed, the earlier file stays as it is, and the next part begins beside
/// it: <c>path.2</c>, <c>path.3</c> and so on. Its search knows the trials of all parts before it.
/// </remarks>
public sealed class Study : IDisposable
{
    private readonly Journal? journal;

    private Study(State start, long budget, Journal? journal, string? path) =>
        (Start, Budget, this.journal, Path) = (start, budget, journal, path.AsOption());

    /// <summary>The first state of the journal's latest part. Run from it with that journal, which answers for what it holds.</summary>
    public State Start { get; }

    /// <summary>What to give to <see cref="Stop.Evaluations"/>: the budget, or more if it takes more to replay the journal.</summary>
    public long Budget { get; }

    /// <summary>The latest part, open for writing; none without a journal.</summary>
    public Option<Journal> Journal => journal.AsOption();

    /// <summary>The file of <see cref="Journal"/>.</summary>
    public Option<string> Path { get; }

    /// <summary>The evaluator with the journal, if there is one. Only a stream retries within a part.</summary>
    internal Evaluator Recording(Evaluator evaluator, SpaceOptions options) =>
        journal is null ? Require.NotNull(evaluator) : evaluator.WithJournal(journal, options is { RetryFailures: true, Streaming: true });

    /// <summary>Closes the journal.</summary>
    public void Dispose() => journal?.Dispose();

    /// <summary>The journal and those of its later parts that exist.</summary>
    internal static string[] Parts(string path) => [path, .. Enumerable.Range(2, int.MaxValue - 2).Select(part => Part(path, part)).TakeWhile(File.Exists)];

    internal static Study Open(SpaceStrategy search, long seed, string? path, bool maximize)
    {
        var parts = path is null ? [] : Parts(path);
        EarlierTrials Before(int part) => EarlierTrials.Read(search, parts, part);
        State After(EarlierTrials earlier, long budget) => earlier.Start(search with { Budget = search.CutsRounds ? budget : long.MaxValue }, seed, maximize);
        if (path is null)
        {
            return new(After(Before(0), search.Budget), search.Budget, null, null);
        }

        // Holding the latest part keeps another writer out while the choice is made.
        var latest = Functional.Journal.Open(parts[^1]).OrThrow();
        Study? same = null;
        try
        {
            // What the journal holds is paid for, so a smaller budget does not cut its replay short.
            var spent = search.CutsRounds ? latest.File.Index.Latest + 1 : 0;
            var budget = Math.Max(search.Budget, spent);
            var earlier = Before(parts.Length - 1);
            var start = After(earlier, budget);

            // A search has counted the failures before it, so a new one tries them again. Rounds need that for their own too, as they would repeat points.
            var hasOwnFailures = search.CutsRounds && latest.Failures.Count > 0;
            var mustRetry = search.Retries && (earlier.HasFailures || hasOwnFailures);
            if (!mustRetry && Continues(start, parts[^1], isStreamed: !search.CutsRounds))
            {
                return same = new(start, budget, latest, parts[^1]);
            }

            var next = Part(path, parts.Length + 1);
            return new(After(Before(parts.Length), search.Budget), search.Budget, Functional.Journal.Open(next).OrThrow(), next);
        }
        finally
        {
            if (same is null)
            {
                latest.Dispose();
            }
        }
    }

    /// <summary>The streaming search that <see cref="Open"/> would go on from. It takes no lock and writes nothing.</summary>
    internal static Trials Replay(SpaceStrategy search, long seed, string path, bool maximize)
    {
        var parts = File.Exists(path) ? Parts(path) : [];
        State After(int count) => EarlierTrials.Read(search, parts, count).Start(search with { Budget = long.MaxValue }, seed, maximize);
        if (parts.Length == 0 || StudyPart.HeaderOf(parts[^1]) is null)
        {
            return new(After(parts.Length));
        }

        try
        {
            var replayed = Functional.Journal.ReplayTrials(parts[^1], After(parts.Length - 1)).OrThrow();
            return HasSameBranches(search, parts[^1]) ? replayed : new(After(parts.Length));
        }
        catch (StorageException other) when (other.Fault is StorageFault.OtherSearch or StorageFault.Diverged)
        {
            return new(After(parts.Length));
        }
    }

    // An absent variable holds its lower bound, so the points alone may not show that a condition has changed.
    private static bool HasSameBranches(Strategy search, string path) =>
        Functional.Journal.Read(path).OrThrow().All(entry => search.AbsentAt(entry.Point).Equals(entry.Absent));

    private static string Part(string path, int number) => Invariant($"{path}.{number}");

    /// <summary>Whether a search from this state still asks for what the file holds.</summary>
    private static bool Continues(State start, string path, bool isStreamed)
    {
        if (StudyPart.HeaderOf(path) is not { } header)
        {
            return true;
        }

        try
        {
            header.RequireSearchOf(start, isStreamed);

            // A change of a constraint or of a dependent bound shows only in the points.
            _ = Functional.Journal.Replay(path, start).OrThrow().LastOrDefault();
            return HasSameBranches(start.Strategy, path);
        }
        catch (StorageException other) when (other.Fault is StorageFault.OtherSearch or StorageFault.Diverged)
        {
            return false;
        }
    }
}

internal static class Fins
{
    /// <summary>For the one-call paths, which need no knowledge of LanguageExt.</summary>
    public static TValue OrThrow<TValue>(this Fin<TValue> attempt) =>
        attempt.IfFail(error => throw new StorageException((StorageFault)error.Code, error.Message));
}
