namespace Cmaes.Functional;

/// <summary>Arrays that are about to be filled, and the check that one fits at all.</summary>
internal static class Buffers
{
    /// <summary>Longer arrays go to the large-object heap, where a fresh one costs page faults: more than making normal numbers again.</summary>
    public const int LongestCheap = 10_000;

    // Some forty shorter vectors leave too little garbage to be worth a copy.
    private const int ShortestLasting = 1 << 18;

    private const long AlwaysFits = 1 << 22;

    /// <summary>An array whose every element the caller will write.</summary>
    public static double[] Fresh(int length) => GC.AllocateUninitializedArray<double>(length);

    /// <summary>
    /// The vector, to be kept for many generations. The runtime lets large garbage grow to twice the large objects that survive, before it collects.
    /// It counts the pinned heap apart, so a long vector is copied there.
    /// </summary>
    public static Vec Lasting(Vec vector)
    {
        if (vector.Count < ShortestLasting)
        {
            return vector;
        }

        var copy = GC.AllocateUninitializedArray<double>(vector.Count, pinned: true);
        vector.AsSpan().CopyTo(copy);
        return Vec.Own(copy);
    }

    /// <summary>Whether <paramref name="copies"/> arrays of this many doubles can exist in this process.</summary>
    public static bool Fit(long length, int copies) =>
        length <= AlwaysFits || (length <= Array.MaxLength && 8 * length * copies <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static string Gigabytes(long length, int copies) => Invariant($"{8e-9 * length * copies:N1} GB");
}
