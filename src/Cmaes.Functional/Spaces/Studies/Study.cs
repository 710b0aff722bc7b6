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

    /// <summary>The evaluator with the journal, if there is one.</summary>
    internal Evaluator Recording(Evaluator evaluator, bool retriesFailures) =>
        journal is null ? Require.NotNull(evaluator) : evaluator.WithJournal(journal, retriesFailures);

    /// <summary>Closes the journal.</summary>
    public void Dispose() => journal?.Dispose();

    /// <summary>The journal and those of its later parts that exist.</summary>
    internal static string[] Parts(string path) => [path, .. Enumerable.Range(2, int.MaxValue - 2).Select(part => Part(path, part)).TakeWhile(File.Exists)];

    internal static Study Open(SpaceStrategy search, long seed, string? path, bool maximize)
    {
        var parts = path is null ? [] : Parts(path);
        State After(int count, long budget, bool retries) =>
            StartAfter(search with { Budget = search.CutsRounds ? budget : long.MaxValue, Retries = retries }, parts, count, seed, maximize);
        if (path is null)
        {
            return new(After(0, search.Budget, retries: false), search.Budget, null, null);
        }

        // Holding the latest part keeps another writer out while the choice is made.
        var latest = Functional.Journal.Open(parts[^1]).OrThrow();
        Study? same = null;
        try
        {
            // What the journal holds is paid for, so a smaller budget does not cut its replay short.
            var spent = search.CutsRounds ? latest.File.Index.Latest + 1 : 0;
            var budget = Math.Max(search.Budget, spent);
            var hasRetried = StudyPart.Read(parts[^1])?.Retries ?? search.Retries;
            var start = After(parts.Length - 1, budget, hasRetried);

            // A search has counted the failures of the parts before it, so only a new one can try them again.
            var mustRetry = search.Retries && !hasRetried && start.Tally.Trials!.Rows.Any(row => double.IsNaN(row.Outcome.Value));
            if (!mustRetry && Continues(start, parts[^1], isStreamed: !search.CutsRounds))
            {
                return same = new(start, budget, latest, parts[^1]);
            }

            var next = Part(path, parts.Length + 1);
            return new(After(parts.Length, search.Budget, search.Retries), search.Budget, Functional.Journal.Open(next).OrThrow(), next);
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
        State After(int count, bool retries) => StartAfter(search with { Budget = long.MaxValue, Retries = retries }, parts, count, seed, maximize);
        if (parts.Length == 0 || StudyPart.Read(parts[^1]) is not { } latest)
        {
            return new(After(parts.Length, retries: false));
        }

        try
        {
            return Functional.Journal.ReplayTrials(parts[^1], After(parts.Length - 1, latest.Retries)).OrThrow();
        }
        catch (StorageException other) when (other.Fault is StorageFault.OtherSearch or StorageFault.Diverged)
        {
            return new(After(parts.Length, retries: false));
        }
    }

    private static State StartAfter(SpaceStrategy search, string[] parts, int count, long seed, bool maximize) =>
        EarlierTrials.Read(search, parts, count).Start(search, seed, maximize);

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
            return true;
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
