using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation whose steps are too dear to compute twice: one matrix product gives them all, and the update shares them.</summary>
internal sealed class StoredDraw : Draw
{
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
        map.Apply(z, y, Count, threads); // eq. 39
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
