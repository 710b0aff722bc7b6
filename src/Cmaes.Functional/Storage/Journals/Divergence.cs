namespace Cmaes.Functional;

/// <summary>Comparing what a search asks for with what a journal holds, and saying where they part.</summary>
internal static class Divergence
{
    /// <summary>The place among the samples that has the entry's number.</summary>
    public static int PlaceOf(JournalEntry entry, Samples samples) => (int)(entry.Evaluation - samples.NumberOf(0));

    /// <summary>Whether the search cuts rounds to a budget of its own, so that under another budget a round may have been asked for in other parts.</summary>
    public static bool MayBeCut(Samples samples) => samples.Asker?.Strategy.EvaluationCap is not null;

    /// <summary>How an entry's place differs from any of these samples'; null if it is one of theirs.</summary>
    public static string? OfPlace(JournalEntry entry, Samples samples) =>
        (entry.Run, entry.Generation) != (samples.Run, samples.Generation) ? Invariant($"the journal is in run {entry.Run}, generation {entry.Generation}")
        : entry.Index != PlaceOf(entry, samples) && !MayBeCut(samples) ? Invariant($"the journal's round begins at evaluation {entry.Round}")
        : entry.Point.Count != samples.Dimension ? Invariant($"the journal's point has {entry.Point.Count} variables, not {samples.Dimension}")
        : null;

    /// <summary>How an entry's point differs from the sample in its place; null if they have the same bits.</summary>
    public static string? OfPoint(JournalEntry entry, Samples samples)
    {
        using var asked = new Workspace(samples.Dimension);
        samples.CopyTo(PlaceOf(entry, samples), asked.Span);
        var same = Bits(asked.Span).CommonPrefixLength(Bits(entry.Point));
        return same == samples.Dimension
            ? null
            : Invariant($"variable {same} of sample {PlaceOf(entry, samples)} is {asked.Span[same]}, but the journal has {entry.Point[same]}");
    }

    public static StorageException At(long evaluation, int run, long generation, string how) => new(
        StorageFault.Diverged,
        Invariant($"The search diverges from the journal at evaluation {evaluation} (run {run}, generation {generation}): {how}. ") +
        "Run the program that wrote the journal, or give this one a new journal.");

    public static StorageException At(long evaluation, Samples samples, string how) => At(evaluation, samples.Run, samples.Generation, how);

    private static ReadOnlySpan<long> Bits(ReadOnlySpan<double> point) => System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(point);
}
