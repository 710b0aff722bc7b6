using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation whose steps are too dear to compute twice: one matrix product gives them all, and the update shares them.</summary>
internal sealed class StoredDraw : Draw
{
    // In fewer variables, copying the rows costs what half the product saves.
    private const int FewestForPairs = 32;

    private readonly IStepMap map;
    private readonly double[]? kept;
    private readonly double[] y;

    public StoredDraw(Distribution distribution, Variates variates, IStepMap map, int threads)
        : base(distribution, variates)
    {
        (this.map, y) = (map, Buffers.Fresh(checked(Count * Dimension)));
        kept = y.Length <= Buffers.LongestCheap ? Buffers.Fresh(y.Length) : null;
        using var room = new Workspace(y.Length, kept);
        var z = room.Span;
        variates.Fill(0, Count, z); // eq. 38
        Apply(z, y, threads); // eq. 39
    }

    /// <summary>A times each row of a generation. Where the rows are mirrored pairs, so are their images, to the bit.</summary>
    public void Apply(ReadOnlySpan<double> rows, Span<double> images, int threads)
    {
        var (n, pairs) = (Dimension, (Count + 1) / 2);
        if (!Variates.IsAllPairs || n < FewestForPairs)
        {
            map.Apply(rows, images, Count, threads);
            return;
        }

        using Workspace firsts = new(pairs * n), half = new(pairs * n);
        for (var k = 0; k < pairs; k++)
        {
            rows.Slice(2 * k * n, n).CopyTo(firsts.Span[(k * n)..]);
        }

        map.Apply(firsts.Span, half.Span, pairs, threads);
        for (var k = 0; k < Count; k++)
        {
            Vectors.Scale(k % 2 == 0 ? 1 : -1, half.Span.Slice(k / 2 * n, n), images.Slice(k * n, n));
        }
    }

    /// <summary>Every z, row-major, for one <c>using</c> block and for reading only. A large generation's are made again.</summary>
    public Workspace Z()
    {
        var room = new Workspace(y.Length, kept);
        if (kept is null)
        {
            Variates.Fill(0, Count, room.Span);
        }

        return room;
    }

    public override void Fill(int first, int count, Span<double> points) => Place(y.AsSpan(first * Dimension, count * Dimension), count, points);

    [SkipLocalsInit]
    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        using var positive = new Workspace(Count, stackalloc double[128]);
        using var z = Z();
        var active = Buffers.Fresh(Count);
        Vectors.RowSquaredNorms(z.Span, Count, Dimension, active);
        for (var k = 0; k < Count; k++)
        {
            (positive.Span[k], active[k]) = (Math.Max(weights[k], 0), rule.ActiveWeight(weights[k], active[k], Dimension));
        }

        return new(VecAlgebra.SumOfRows(positive.Span, y, Dimension), map.Isotropic(VecAlgebra.SumOfRows(positive.Span, z.Span, Dimension)))
        {
            Steps = Vec.Own(y),
            ActiveWeights = Vec.Own(active),
        };
    }
}
