namespace Cmaes.Functional;

/// <summary>Comparing what a search asks for with what a journal holds, and saying where they part.</summary>
internal static class Divergence
{
    /// <summary>How an entry's place differs from any of these samples'; null if it is one of theirs.</summary>
    public static string? OfPlace(JournalEntry entry, Samples samples) =>
        (entry.Run, entry.Generation) != (samples.Run, samples.Generation) ? Invariant($"the journal is in run {entry.Run}, generation {entry.Generation}")
        : entry.Index != entry.Evaluation - samples.NumberOf(0) ? Invariant($"the journal's round begins at evaluation {entry.Round}")
        : entry.Point.Count != samples.Dimension ? Invariant($"the journal's point has {entry.Point.Count} variables, not {samples.Dimension}")
        : null;

    /// <summary>How an entry's point differs from the sample in its place; null if they have the same bits.</summary>
    public static string? OfPoint(JournalEntry entry, Samples samples)
    {
        using var asked = new Workspace(samples.Dimension);
        samples.CopyTo(entry.Index, asked.Span);
        var same = Bits(asked.Span).CommonPrefixLength(Bits(entry.Point));
        return same == samples.Dimension
            ? null
            : Invariant($"variable {same} of sample {entry.Index} is {asked.Span[same]}, but the journal has {entry.Point[same]}");
    }

    public static StorageException At(long evaluation, int run, long generation, string how) => new(
        StorageFault.Diverged,
        Invariant($"The search diverges from the journal at evaluation {evaluation} (run {run}, generation {generation}): {how}. ") +
        "Run the program that wrote the journal, or give this one a new journal.");

    public static StorageException At(long evaluation, Samples samples, string how) => At(evaluation, samples.Run, samples.Generation, how);

    private static ReadOnlySpan<long> Bits(ReadOnlySpan<double> point) => System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(point);
}
