using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What one generation does to a distribution with a dense shape.</summary>
/// <param name="From">The distribution before.</param>
/// <param name="Mean">The change of m.</param>
/// <param name="Covariance">The change of σ² C, over the earlier σ².</param>
internal sealed record DistributionChange(Distribution From, Vec Mean, Vec Covariance)
{
    // A told point far outside the distribution can raise σ by any factor, whose square must not overflow.
    private const double MostGrowth = 1e20;

    private int Dimension => Mean.Count;

    private DenseShape Shape => (DenseShape)From.Shape;

    public static DistributionChange Between(Distribution from, Distribution to) => new(
        from,
        to.Mean - from.Mean,
        VecAlgebra.Blend(PortableMath.PowInt(Math.Min(to.Sigma / from.Sigma, MostGrowth), 2), to.Shape.Dense(), -1, from.Shape.Dense()));

    /// <summary>Σ^(−1/2) Δm.</summary>
    public Vec LocalMean() => Whitened(From.Scaling.Remove(Mean) / From.Sigma);

    /// <summary>Σ^(−1/2) ΔΣ Σ^(−1/2) / √2.</summary>
    public Vec LocalCovariance() => WhitenedColumns(WhitenedColumns(Covariance)).Scaled(Math.Sqrt(0.5));

    /// <summary>The distribution after these parts of the change. C keeps its determinant, and σ takes the change of size.</summary>
    public Distribution Part(double ofMean, double ofCovariance, int threads)
    {
        var shape = DenseShape.Of(Shape.Dense().PlusScaled(ofCovariance, Covariance), Dimension, Shape.Factor.Factoring, threads);
        var growth = PortableMath.Exp(LogSize(shape.Factor) - LogSize(Shape.Factor));
        return From.At(From.Mean.PlusScaled(ofMean, Mean), From.Sigma * Require.Positive(growth)) with { Shape = shape.Scaled(1 / growth) };
    }

    /// <summary>ln det(C) / 2n.</summary>
    private double LogSize(Factor factor) =>
        Vectors.Sum((factor is EigenFactor eigen ? eigen.Lengths : VecAlgebra.DiagonalOf(factor.Rows, Dimension)).Map(PortableMath.Log)) / Dimension;

    // The averages need a root of C that changes smoothly, as the one behind p_σ does.
    private Vec Whitened(Vec step) => Shape.Sphered(step);

    /// <summary>The matrix whose columns are this one's rows, whitened.</summary>
    private Vec WhitenedColumns(Vec matrix)
    {
        var (n, rows, columns) = (Dimension, Buffers.Fresh(matrix.Count), Buffers.Fresh(matrix.Count));
        for (var at = 0; at < rows.Length; at += n)
        {
            Whitened(Vec.Of(matrix.AsSpan().Slice(at, n))).AsSpan().CopyTo(rows.AsSpan(at));
        }

        Matrices.Transpose(rows, columns, n, n);
        return Vec.Own(columns);
    }
}
