using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// An append-only file of every point and value of one search, written as each evaluation finishes. The same program with the same journal
/// repeats no finished evaluation, and goes on to the same bits. Give it to an evaluator with <see cref="Journaling.WithJournal(Evaluator, Journal)"/>.
/// </summary>
/// <remarks>A failure has a message that names the cause and a <see cref="StorageFault"/> as its code, and leaves the file untouched.</remarks>
public sealed class Journal : IDisposable
{
    private readonly string path;
    private (Strategy Strategy, RandomKey Random, bool Streamed)? admitted;
    private int busy;

    private Journal(string path, bool flushToDisk) => (this.path, File) = (path, new(path, flushToDisk));

    /// <summary>How many evaluations it holds. One that was tried again counts once.</summary>
    public long Count => File.Index.Count;

    /// <summary>How many of them failed, and why.</summary>
    public Failures Failures => File.Index.Failures;

    internal JournalFile File { get; }

    /// <summary>Opens or creates a journal as its only writer, and checks all that it holds. A torn last record is dropped.</summary>
    /// <param name="path">The file. Missing folders are made, and a lock file stands beside it while it is open.</param>
    /// <param name="flushToDisk">
    /// Whether each record goes to the disk before the search goes on. Without that, it is faster and survives a crash of the program, but not of the machine.
    /// </param>
    public static Fin<Journal> Open(string path, bool flushToDisk = true) => Attempt(path, "opened", () => new Journal(path, flushToDisk));

    /// <summary>The evaluations in the order they finished. It needs no strategy, and works while a search writes the file.</summary>
    /// <returns>A lazy sequence that reads the file, all of which has been checked.</returns>
    public static Fin<IEnumerable<JournalEntry>> Read(string path) => Attempt(path, "read", () =>
    {
        var entries = JournalReader.Entries(Path.GetFullPath(path)).Where(entry => entry.IsEvaluation);
        _ = entries.LastOrDefault();
        return entries;
    });

    /// <summary>The states after each whole round in the journal, as <c>Evolve</c> gave them, without the objective. The seed comes from the file.</summary>
    /// <remarks>A streaming search has a last state beyond those, in which every finished trial is counted.</remarks>
    /// <returns>A lazy sequence. It throws <see cref="StorageException"/> where the strategy asks for other points than the journal holds.</returns>
    public static Fin<IEnumerable<State>> Replay(string path, Strategy strategy) => Replay(path, StartOf(strategy));

    /// <summary>Like <see cref="Replay(string, Strategy)"/>, from a later state of the same search on, such as a checkpoint's.</summary>
    /// <remarks>A streaming search is replayed only from the state that its journal began at.</remarks>
    public static Fin<IEnumerable<State>> Replay(string path, State from) => Replay(path, Given(from));

    /// <summary>A streaming search as its journal stands, with the trials under way. It works while the search writes the file.</summary>
    public static Fin<Trials> ReplayTrials(string path, Strategy strategy) => ReplayTrials(path, StartOf(strategy));

    /// <summary>Like <see cref="ReplayTrials(string, Strategy)"/>, for a search that began at this state.</summary>
    public static Fin<Trials> ReplayTrials(string path, State from) => ReplayTrials(path, Given(from));

    /// <summary>The streaming search that began at this state, as the journal has it, to ask and tell on by hand. An empty journal begins one.</summary>
    /// <param name="start">The search's first state, such as <c>strategy.Start(seed)</c>.</param>
    /// <param name="retryFailures">Whether failed trials are under way again. Those after the last success are withdrawn instead.</param>
    /// <param name="workers">The hint for <see cref="Trials(State, int)"/>. A journal keeps the one that it was begun with.</param>
    public Fin<TrialLog> Resume(State start, bool retryFailures = false, int workers = 1)
    {
        ArgumentNullException.ThrowIfNull(start);
        Trials.CheckedWorkers(workers);
        return Attempt(path, "resumed", () => TrialLog.Resume(this, start, workers, retryFailures));
    }

    /// <summary>Closes the file and lets another writer have it.</summary>
    public void Dispose() => File.Dispose();

    /// <summary>Takes the journal for one round of this state's search, until <see cref="Leave"/>.</summary>
    internal void Enter(State asker, bool streamed)
    {
        ObjectDisposedException.ThrowIf(File.IsClosed, this);
        if (Interlocked.Exchange(ref busy, 1) == 1)
        {
            throw new StorageException(StorageFault.InUse, $"Another search is writing the journal '{path}'. Give each search a journal of its own.");
        }

        try
        {
            var isAdmitted = ReferenceEquals(admitted?.Strategy, asker.Strategy) && (admitted?.Random, admitted?.Streamed) == (asker.Seed, streamed);
            if (File.Index.Header is { } header && !isAdmitted)
            {
                header.RequireSearchOf(asker, streamed);
                admitted = (asker.Strategy, asker.Seed, streamed);
            }
        }
        catch (StorageException other)
        {
            Leave();
            throw new StorageException(other.Fault, $"The journal '{path}' is not of this search. {other.Message}", other);
        }
    }

    internal void Leave() => Volatile.Write(ref busy, 0);

    private static Func<JournalHeader, State> StartOf(Strategy strategy)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        return header => strategy.Start(Stored.RandomOf(header.Search));
    }

    private static Func<JournalHeader, State> Given(State from)
    {
        ArgumentNullException.ThrowIfNull(from);
        return _ => from;
    }

    private static Fin<IEnumerable<State>> Replay(string path, Func<JournalHeader, State> origin) => Attempt<IEnumerable<State>>(path, "replayed", () =>
    {
        using var file = JournalReader.Open(path);
        var header = HeaderOf(new(file));
        var state = origin(header);
        header.RequireSearchOf(state, header.IsStreamed);
        return new Evolution<State>(new(state, Stop.Never), States(Path.GetFullPath(path), state));
    });

    private static IEnumerable<State> States(string path, State from)
    {
        using var file = JournalReader.Open(path);
        var index = new JournalIndex(file);
        foreach (var state in index.Header is { IsStreamed: true } header ? Replaying.States(new Trials(from, header.Workers), index) : Replaying.States(from, index))
        {
            yield return state;
        }
    }

    private static Fin<Trials> ReplayTrials(string path, Func<JournalHeader, State> origin) => Attempt(path, "replayed", () =>
    {
        using var file = JournalReader.Open(path);
        var index = new JournalIndex(file);
        var header = HeaderOf(index);
        var start = origin(header);
        header.RequireSearchOf(start, streamed: true);
        var first = new Trials(start, header.Workers);
        return Replaying.Trials(first, index).LastOrDefault(first);
    });

    private static JournalHeader HeaderOf(JournalIndex index) => index.Header ?? throw new StorageException(
        StorageFault.CutShort, "It is empty or cut short: it holds no evaluation, and so no seed. Run the search with it first.");

    private static Fin<T> Attempt<T>(string path, string done, Func<T> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Stored.Attempt($"The journal '{path}' cannot be {done}.", read);
    }
}

/// <summary>Recording an evaluator's work.</summary>
public static class Journaling
{
    /// <summary>Takes from the journal the values that it holds, and records every other one as it finishes.</summary>
    /// <remarks>
    /// A search that is not the journal's, or that asks for other points than it holds, ends with a <see cref="StorageException"/> that says where.
    /// In a journal that an earlier numerics version began, the recorded points are told in place of such others.
    /// </remarks>
    public static Evaluator WithJournal(this Evaluator evaluator, Journal journal) => evaluator.WithJournal(journal, retryFailures: false);

    /// <inheritdoc cref="WithJournal(Evaluator, Journal)"/>
    /// <param name="evaluator">What evaluates the points that the journal lacks.</param>
    /// <param name="journal">The open journal.</param>
    /// <param name="retryFailures">
    /// Whether evaluations that the journal holds as failed are made again. A new value leads the search to other points; the later
    /// evaluations that succeeded are told in their places, so none is lost or repeated.
    /// </param>
    public static Evaluator WithJournal(this Evaluator evaluator, Journal journal, bool retryFailures) =>
        new JournaledEvaluator(Require.NotNull(evaluator), Require.NotNull(journal), retryFailures);
}
