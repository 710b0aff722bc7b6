using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation whose steps are too dear to compute twice: one matrix product gives them all, and the update shares them.</summary>
internal sealed class StoredDraw : Draw
{
    private readonly IStepMap map;
    private readonly double[] z;
    private readonly double[] y;

    public StoredDraw(Distribution distribution, Variates variates, IStepMap map, int threads)
        : base(distribution, variates)
    {
        (this.map, z, y) = (map, Buffers.Fresh(checked(Count * Dimension)), Buffers.Fresh(Count * Dimension));
        variates.Fill(0, Count, z); // eq. 38
        map.Apply(z, y, Count, threads); // eq. 39
    }

    /// <summary>Every z, row-major.</summary>
    public ReadOnlySpan<double> Z => z;

    public override void Fill(int first, int count, Span<double> points) => Place(y.AsSpan(first * Dimension, count * Dimension), count, points);

    [SkipLocalsInit]
    public override Selection Select(Vec weights)
    {
        using var positive = new Workspace(Count, stackalloc double[128]);
        var active = Buffers.Fresh(Count);
        Vectors.RowSquaredNorms(z, Count, Dimension, active);
        for (var k = 0; k < Count; k++)
        {
            (positive.Span[k], active[k]) = (Math.Max(weights[k], 0), Active(weights[k], active[k]));
        }

        return new(VecAlgebra.SumOfRows(positive.Span, y, Dimension), map.Isotropic(VecAlgebra.SumOfRows(positive.Span, z, Dimension)))
        {
            Steps = Vec.Own(y),
            ActiveWeights = Vec.Own(active),
        };
    }
}
