using LanguageExt;
using LanguageExt.Common;

namespace Cmaes.Functional;

/// <summary>What checkpoints and journals have in common.</summary>
internal static class Stored
{
    /// <summary>Rises with every release that changes the bits of a seeded run, which is whenever the pinned digests change.</summary>
    public const int NumericsVersion = 2;

    /// <summary>The result, or what is wrong with the file.</summary>
    /// <param name="failure">The sentence that the cause is to follow.</param>
    /// <param name="read">What reads the file.</param>
    public static Fin<T> Attempt<T>(string failure, Func<T> read)
    {
        try
        {
            return Fin<T>.Succ(read());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var fault = error switch
            {
                StorageException known => known.Fault,
                FileNotFoundException or DirectoryNotFoundException => StorageFault.NotFound,
                _ => StorageFault.Inaccessible,
            };
            return Fin<T>.Fail(Error.New((int)fault, $"{failure} {error.Message}"));
        }
    }

    public static StorageException Newer(long version, int known) => new(
        StorageFault.NewerVersion, Invariant($"It has a newer format version: {version}, and this release reads up to {known}. Update Cmaes.Functional."));

    /// <summary>The snapshot as this release should compare it: without the settings that other numerics derive otherwise from the same calls.</summary>
    public static Snapshot Comparable(Snapshot snapshot, long numerics) => numerics switch
    {
        NumericsVersion => snapshot,
        1 => WithoutDroppedCovariance(snapshot, adaptsRates: false),
        _ => WithoutParameters(snapshot, ""),
    };

    /// <summary>Throws unless the stored "strategy" is this one.</summary>
    public static void RequireStrategy(Snapshot stored, Strategy strategy)
    {
        try
        {
            strategy.RequireSameAs(stored.GetChild("strategy"));
        }
        catch (InvalidDataException other)
        {
            throw new StorageException(StorageFault.OtherSearch, other.Message, other);
        }
    }

    /// <summary>Throws unless the stored "random" is this one.</summary>
    public static void RequireSeed(Snapshot stored, RandomKey random)
    {
        if (RandomOf(stored) != random)
        {
            throw new StorageException(StorageFault.OtherSearch, "It was saved from another seed. Give the seed that made it, or use another file.");
        }
    }

    public static RandomKey RandomOf(Snapshot stored) => new() { Key = (ulong)stored.GetInteger("random") };

    // Numerics 1 dropped a warm start's correlations under learning-rate adaptation, and stored an empty covariance in their place.
    private static Snapshot WithoutDroppedCovariance(Snapshot snapshot, bool adaptsRates)
    {
        adaptsRates |= snapshot.Find("strategy") is Snapshot strategy
            && strategy.Find("description") is string description
            && description.Contains(".WithLearningRateAdaptation", StringComparison.Ordinal);
        return Snapshot.Of(snapshot.Fields
            .Where(field => !(adaptsRates && field is ("initialCovariance", Vec { Count: 0 })))
            .Select(field => field.Value is Snapshot child ? (field.Name, WithoutDroppedCovariance(child, adaptsRates)) : field));
    }

    private static Snapshot WithoutParameters(Snapshot snapshot, string name) => Snapshot.Of(snapshot.Fields
        .Where(field => (name, field.Name) is not ("settings", "parameters"))
        .Select(field => field.Value is Snapshot child ? (field.Name, WithoutParameters(child, field.Name)) : field));
}
