using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>One generation's samples x = m + σ y with y = A z (eq. 38-40), and the weighted sums of them that the update needs.</summary>
internal abstract class Draw(Distribution distribution, Variates variates) : PointSource(variates.Count, variates.Dimension)
{
    public Variates Variates { get; } = variates;

    protected Distribution Distribution { get; } = distribution;

    /// <summary>The sums for these weights, which are in the order of the samples. <see cref="Selection.Whitened"/> may be left out unless it is wanted.</summary>
    public abstract Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened);

    /// <summary>Eq. 40, for consecutive steps. <paramref name="points"/> may be <paramref name="steps"/> itself.</summary>
    protected void Place(ReadOnlySpan<double> steps, int count, Span<double> points)
    {
        if (Distribution.Scaling.IsUnit)
        {
            Vectors.AddScaledRows(Distribution.Mean, Distribution.Sigma, steps, count, points);
            return;
        }

        for (var k = 0; k < count; k++)
        {
            PlacePart(steps.Slice(k * Dimension, Dimension), 0, points.Slice(k * Dimension, Dimension));
        }
    }

    /// <summary>Eq. 40, for the variables of one step from <paramref name="offset"/> on.</summary>
    protected void PlacePart(ReadOnlySpan<double> step, int offset, Span<double> point)
    {
        var mean = Distribution.Mean.AsSpan().Slice(offset, step.Length);
        if (Distribution.Scaling.IsUnit)
        {
            Vectors.AddScaled(mean, Distribution.Sigma, step, point);
        }
        else
        {
            Vectors.AddScaledProduct(mean, Distribution.Sigma, Distribution.Scaling.Stored.AsSpan().Slice(offset, step.Length), step, point);
        }
    }
}

/// <summary>Eq. 46, which the draws apply while they have each sample's length at hand.</summary>
internal interface IActiveWeights
{
    /// <summary>Whether a positive weight stays as it is, so that its sample's length is not needed.</summary>
    bool KeepsPositive { get; }

    double ActiveWeight(double weight, double squaredLength, int dimension);
}

/// <summary>What a ranked generation says. A shape fills in only what its own update reads.</summary>
/// <param name="Step">ȳ = Σ wᵢ yᵢ over the positive weights (eq. 41).</param>
/// <param name="Whitened">C^(−1/2) ȳ, or A⁻¹ ȳ where the symmetric root is not at hand.</param>
internal sealed record Selection(Vec Step, Vec Whitened)
{
    /// <summary>Every yᵢ, row-major.</summary>
    public Vec Steps { get; init; }

    /// <summary>w°ᵢ for each sample.</summary>
    public Vec ActiveWeights { get; init; }

    /// <summary>Σ w°ᵢ zᵢ², elementwise.</summary>
    public Vec Squares { get; init; }

    /// <summary>Σ w°ᵢ (vⱼ · zᵢ)² for each stored axis vⱼ.</summary>
    public Vec AxisSquares { get; init; }
}
