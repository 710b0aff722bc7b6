using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// An append-only file of every point and value of one search, written as each evaluation finishes. The same program with the same journal
/// repeats no finished evaluation, and goes on to the same bits. Give it to an evaluator with <see cref="Journaling.WithJournal"/>.
/// </summary>
/// <remarks>A failure has a message that names the cause and a <see cref="StorageFault"/> as its code, and leaves the file untouched.</remarks>
public sealed class Journal : IDisposable
{
    private readonly string path;
    private (Strategy Strategy, RandomKey Random)? admitted;
    private int busy;

    private Journal(string path, bool flushToDisk) => (this.path, File) = (path, new(path, flushToDisk));

    /// <summary>How many evaluations it holds.</summary>
    public long Count => File.Count;

    internal JournalFile File { get; }

    /// <summary>Opens or creates a journal as its only writer, and checks all that it holds. A torn last record is dropped.</summary>
    /// <param name="path">The file. Missing folders are made, and a lock file stands beside it while it is open.</param>
    /// <param name="flushToDisk">
    /// Whether each record goes to the disk before the search goes on. Without that, it is faster and survives a crash of the program, but not of the machine.
    /// </param>
    public static Fin<Journal> Open(string path, bool flushToDisk = true) => Attempt(path, "opened", () => new Journal(path, flushToDisk));

    /// <summary>The evaluations in the order they finished. It needs no strategy, and works while a search writes the file.</summary>
    /// <returns>A lazy sequence that reads the file, all of which has been checked.</returns>
    public static Fin<IEnumerable<JournalEntry>> Read(string path) => Attempt(path, "read", () => Checked(path).Entries);

    /// <summary>The states after each whole round in the journal, as <c>Evolve</c> gave them, without the objective. The seed comes from the file.</summary>
    /// <returns>A lazy sequence. It throws <see cref="StorageException"/> where the strategy asks for other points than the journal holds.</returns>
    public static Fin<IEnumerable<State>> Replay(string path, Strategy strategy)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        return Replay(path, header => strategy.Start(Stored.RandomOf(header.Search)));
    }

    /// <summary>Like <see cref="Replay(string, Strategy)"/>, from a later state of the same search on, such as a checkpoint's.</summary>
    public static Fin<IEnumerable<State>> Replay(string path, State from)
    {
        ArgumentNullException.ThrowIfNull(from);
        return Replay(path, _ => from);
    }

    /// <summary>Closes the file and lets another writer have it.</summary>
    public void Dispose() => File.Dispose();

    /// <summary>Takes the journal for one round of this state's search, until <see cref="Leave"/>.</summary>
    internal void Enter(State asker)
    {
        ObjectDisposedException.ThrowIf(File.IsClosed, this);
        if (Interlocked.Exchange(ref busy, 1) == 1)
        {
            throw new StorageException(StorageFault.InUse, $"Another search is writing the journal '{path}'. Give each search a journal of its own.");
        }

        try
        {
            if (File.Header is { } header && !(ReferenceEquals(admitted?.Strategy, asker.Strategy) && admitted?.Random == asker.Random))
            {
                header.RequireSearchOf(asker);
                admitted = (asker.Strategy, asker.Random);
            }
        }
        catch (StorageException other)
        {
            Leave();
            throw new StorageException(other.Fault, $"The journal '{path}' is not of this search. {other.Message}", other);
        }
    }

    internal void Leave() => Volatile.Write(ref busy, 0);

    private static Fin<IEnumerable<State>> Replay(string path, Func<JournalHeader, State> origin) => Attempt<IEnumerable<State>>(path, "replayed", () =>
    {
        if (Checked(path) is not ({ } header, var entries))
        {
            throw new StorageException(
                StorageFault.CutShort, "It is empty or cut short: it holds no evaluation, and so no seed. Run the search with it first.");
        }

        var state = origin(header);
        header.RequireSearchOf(state);
        return new Evolution<State>(new(state, Stop.Never), Replaying.States(state, entries, header));
    });

    private static (JournalHeader? Header, IEnumerable<JournalEntry> Entries) Checked(string path)
    {
        var entries = JournalReader.Entries(Path.GetFullPath(path));
        _ = entries.LastOrDefault();
        using var file = JournalReader.Open(path);
        return (JournalReader.Header(file).Header, entries);
    }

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
    /// </remarks>
    public static Evaluator WithJournal(this Evaluator evaluator, Journal journal) =>
        new JournaledEvaluator(Require.NotNull(evaluator), Require.NotNull(journal));
}
