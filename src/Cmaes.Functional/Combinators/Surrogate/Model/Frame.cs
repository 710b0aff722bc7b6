using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Coordinates in which a distribution is standard normal: x = m + s ∘ (Uᵀz), with s the standard deviations and UᵀU the correlations. A fit there is
/// as well conditioned as the search is adapted, whatever the units and the condition of the problem. Fixed variables are left out.
/// </summary>
internal sealed class Frame
{
    // Fourth powers of it stay finite.
    private const double Furthest = 1e40;

    private readonly Vec mean;
    private readonly Vec deviations;
    private readonly int[] free;

    private Frame(Vec mean, Vec deviations, int[] free, Vec factor) => (this.mean, this.deviations, this.free, Factor) = (mean, deviations, free, factor);

    public int Dimension => free.Length;

    /// <summary>U, row-major.</summary>
    public Vec Factor { get; }

    public static Frame Of(Distribution distribution)
    {
        var (c, n) = (distribution.Shape.Dense(), distribution.Mean.Count);
        var roots = VecAlgebra.DiagonalOf(c, n).Sqrt();
        var deviations = distribution.Scaling.Apply(roots).Scaled(distribution.Sigma);
        int[] free = [.. Enumerable.Range(0, n).Where(i => deviations[i] > 0)];
        var correlations = Buffers.Fresh(free.Length * free.Length);
        for (var (i, at) = (0, 0); i < free.Length; i++)
        {
            foreach (var j in free)
            {
                correlations[at++] = c[free[i] * n + j] / roots[free[i]] / roots[j];
            }
        }

        var factor = Buffers.Fresh(correlations.Length);
        var factored = free.Length > 0 && Ridge.TryFactor(correlations, factor, free.Length);
        return new(distribution.Mean, deviations, free, factored ? Vec.Own(factor) : Vec.Filled(free.Length, 1).AsDiagonalMatrix());
    }

    /// <summary>Writes Uᵀz, whose axes are still the variables', and z.</summary>
    public void Locate(ReadOnlySpan<double> point, Span<double> standardised, Span<double> whitened)
    {
        for (var k = 0; k < free.Length; k++)
        {
            standardised[k] = Math.Clamp((point[free[k]] - mean[free[k]]) / deviations[free[k]], -Furthest, Furthest);
        }

        standardised.CopyTo(whitened);
        Cholesky.SolveTransposed(Factor, whitened, Dimension);
    }

    public Vec Whiten(Vec point)
    {
        var whitened = Buffers.Fresh(Dimension);
        Locate(point, whitened, whitened);
        return Vec.Own(whitened);
    }

    /// <summary>The point that lies a whitened step from another.</summary>
    public Vec Moved(Vec point, Vec step)
    {
        var (moved, standardised) = (point.ToArray(), VecAlgebra.SumOfRows(step, Factor, Dimension));
        for (var k = 0; k < free.Length; k++)
        {
            moved[free[k]] += deviations[free[k]] * standardised[k];
        }

        return Vec.Own(moved);
    }
}
