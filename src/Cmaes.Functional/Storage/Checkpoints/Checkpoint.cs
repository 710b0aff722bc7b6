using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A state in a file. Loading it and going on gives the bits of the unbroken run.</summary>
/// <remarks>
/// A file holds data and no code, so loading takes the strategy that made it. A failed load has a message that names the cause and a
/// <see cref="StorageFault"/> as its code; <c>ThrowIfFail()</c> gives the state or throws that message.
/// </remarks>
public static class Checkpoint
{
    // A restart's λ sizes arrays before any vector of that size is checked. Up to this many cost next to nothing.
    private const long HarmlessSize = 1 << 20;

    /// <summary>
    /// Writes the state, flushes it to the disk and only then replaces the file, so a crash leaves the old checkpoint or the new. Missing folders are made.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written. An earlier one is intact.</exception>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override <c>Save</c>.</exception>
    public static void Save(State state, string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var snapshot = Require.NotNull(state).ToSnapshot();
        AtomicFile.Write(path, stream => CheckpointFormat.Write(snapshot, stream));
    }

    /// <summary>Writes the state and flushes the stream, which stays open.</summary>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override <c>Save</c>.</exception>
    public static void Save(State state, Stream stream)
    {
        var snapshot = Require.NotNull(state).ToSnapshot();
        Disk.Writing((Require.NotNull(stream) as FileStream)?.Name ?? "The stream", () =>
        {
            CheckpointFormat.Write(snapshot, stream);
            stream.Flush();
        });
    }

    /// <summary>Writes a streaming search with its trials under way, as <see cref="Save(State, string)"/> writes a state.</summary>
    /// <exception cref="IOException">The file cannot be written. An earlier one is intact.</exception>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override <c>Save</c>.</exception>
    public static void SaveTrials(Trials trials, string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var snapshot = Require.NotNull(trials).Save();
        AtomicFile.Write(path, stream => CheckpointFormat.Write(snapshot, stream));
    }

    /// <summary>The saved streaming search, or why it cannot be had. A saved state gives one with no trial under way.</summary>
    public static Fin<Trials> LoadTrials(string path, Strategy strategy) => Load(path, Require.NotNull(strategy), null, Trials.Restore);

    /// <summary>The saved state, or why it cannot be had.</summary>
    public static Fin<State> Load(string path, Strategy strategy) => Load(path, Require.NotNull(strategy), null, Whole);

    /// <summary>Reads the stream to its end and leaves it open.</summary>
    public static Fin<State> Load(Stream stream, Strategy strategy)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(strategy);
        return Stored.Attempt("The checkpoint cannot be loaded.", () => Read(stream, strategy, null, Whole));
    }

    /// <summary>The saved state, or the first state if there is no file. A file that is damaged or of another seed is an error, never a fresh start.</summary>
    public static Fin<State> LoadOrStart(string path, Strategy strategy, long seed = 0) =>
        Load(path, Require.NotNull(strategy), RandomKey.FromSeed(seed), Whole).Match(
            Succ: Fin<State>.Succ,
            Fail: error => error.Code == (int)StorageFault.NotFound ? Fin<State>.Succ(strategy.Start(seed)) : Fin<State>.Fail(error));

    private static State Whole(State state, Snapshot saved) => Trials.AreIn(saved) ? Trials.Restore(state, saved).State : state;

    private static Fin<T> Load<T>(string path, Strategy strategy, RandomKey? random, Func<State, Snapshot, T> complete)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Stored.Attempt($"The checkpoint '{path}' cannot be loaded.", () =>
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            return Read(stream, strategy, random, complete);
        });
    }

    private static T Read<T>(Stream stream, Strategy strategy, RandomKey? random, Func<State, Snapshot, T> complete)
    {
        var (stored, numerics) = CheckpointFormat.Read(stream);
        var snapshot = Stored.Comparable(stored, numerics);
        try
        {
            Stored.RequireStrategy(snapshot, strategy);
            Stored.RequireSeed(snapshot, random ?? Stored.RandomOf(snapshot));
            RequireBackedSizes(stored, strategy);
            var state = strategy.Restore(snapshot);
            return Witness.Objection(state) is { } changed ? throw new StorageException(StorageFault.OtherSearch, changed) : complete(state, snapshot);
        }
        catch (Exception malformed) when (malformed is InvalidDataException or ArgumentException)
        {
            throw CheckpointFormat.Corrupt(malformed);
        }
    }

    // A real population of λ comes with λ weights.
    private static void RequireBackedSizes(Snapshot snapshot, Strategy strategy)
    {
        var backed = Leaves(snapshot).Select(leaf => leaf.Value is Vec vector ? vector.Count : HarmlessSize).Append(strategy.Setup.PopulationSize).Max();
        if (Leaves(snapshot).FirstOrDefault(leaf => leaf is ("populationSize", long size) && size > backed).Value is long claimed)
        {
            throw new InvalidDataException(Invariant($"It claims a population of {claimed}, which its contents cannot back."));
        }
    }

    private static IEnumerable<(string Name, object Value)> Leaves(Snapshot snapshot) =>
        snapshot.Fields.SelectMany(field => field.Value is Snapshot child ? Leaves(child) : [field]);
}
