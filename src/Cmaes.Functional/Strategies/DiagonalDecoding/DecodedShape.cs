using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The covariance D C D. The variables' scales go into D, so the condition number of C tells of their dependence alone.</summary>
/// <param name="Correlation">C, which has a unit diagonal at each decomposition.</param>
/// <param name="Decoding">The diagonal of D.</param>
/// <param name="Path">D's own evolution path, which fades faster than p_c.</param>
/// <param name="PathVariance">γ, the path's variance under random selection. It grows from 0 to 1.</param>
/// <param name="Rates">D's learning rates.</param>
internal sealed record DecodedShape(DenseShape Correlation, Vec Decoding, Vec Path, double PathVariance, DecodingRates Rates) : Shape(Decoding.Count)
{
    // D is exact at any condition number. This one only keeps a variable without effect from running away.
    private const double DecodingHeadroom = 1e14;

    // Up to this axis ratio of C, D learns at its full rate.
    private const double DampingThreshold = 2;

    public override double ShortestAxis => Vectors.Min(Decoding) * Root.Shortest;

    public override double LongestAxis => Vectors.Max(Decoding) * Root.Longest;

    public override double Condition =>
        Math.Max(Correlation.Condition, PortableMath.PowInt(Vectors.Max(Decoding) / Vectors.Min(Decoding), 2) / DecodingHeadroom);

    private EigenFactor Root => (EigenFactor)Correlation.Factor;

    public static DecodedShape Start(Vec covariance, int n, DecodingRates rates) =>
        new DecodedShape(DenseShape.Identity(n, Factoring.Eigen), Vec.Filled(n, 1), Vec.Filled(n, 0), 0, rates) is var identity && covariance.Count == 0
            ? identity
            : identity.Decomposed(covariance.ToArray(), threads: 1);

    public override double Variance(int variable) => Decoding[variable] * Decoding[variable] * Correlation.Variance(variable);

    public override double Axis(int axis, int variable) => Decoding[variable] * Correlation.Axis(axis, variable);

    public override Vec Variances() => Correlation.Variances().Times(Decoding.Times(Decoding));

    public override Vec AxisLengths() => EigenFactor.LengthsOf(Correlation.Folded.Times(Correlations.Outer(Decoding)), Dimension);

    public override Vec Dense() => Correlation.Dense().Times(Correlations.Outer(Decoding));

    public override Vec Whiten(Vec step) => Root.Whiten(step.Over(Decoding));

    public override Vec Sphered(Vec step) => Root.Isotropic(Whiten(step));

    public override Shape TunedLike(Shape other) => other is DecodedShape tuned && tuned.Rates != Rates ? this with { Rates = tuned.Rates } : this;

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new DecodedDraw(distribution, variates, Root, Decoding, threads);

    public override Shape Adapt(Adaptation adaptation)
    {
        var pending = Correlation.Pending.Add(DenseUpdate.Of(adaptation with { Path = adaptation.Path.Over(Decoding) }));
        var next = Cumulated(adaptation).Rescaled(adaptation);
        return pending.Count < adaptation.DecompositionLag
            ? next with { Correlation = Correlation with { Pending = pending, Age = pending.Count } }
            : next.Decomposed(Folded(pending, adaptation.Threads), adaptation.Threads);
    }

    public override Shape Scaled(double factor) => this with { Decoding = Decoding.Scaled(factor), Path = Path.Scaled(factor) };

    public override Snapshot Save() => Snapshot.Empty
        .With("correlation", Correlation.Save())
        .With("decoding", Decoding)
        .With("path", Path)
        .With("pathVariance", PathVariance);

    public override Shape Restore(Snapshot saved) => new DecodedShape(
        (DenseShape)Correlation.Restore(saved.GetChild("correlation")),
        saved.GetVec("decoding", Dimension),
        saved.GetVec("path", Dimension),
        saved.GetNumber("pathVariance"),
        Rates);

    private static Vec Floored(Vec decoding) =>
        Vectors.Max(decoding) / Math.Sqrt(MostCondition * DecodingHeadroom) is var floor && Vectors.Min(decoding) >= floor
            ? decoding
            : decoding.Map(d => Math.Max(d, floor));

    private DecodedShape Cumulated(Adaptation a)
    {
        var (fade, gain) = (1 - Rates.Cc, a.Stalled ? 0 : Rates.Cc * (2 - Rates.Cc));
        return this with
        {
            Path = VecAlgebra.Blend(fade, Path, Math.Sqrt(gain * a.MuEff), a.Selection.Step),
            PathVariance = fade * fade * PathVariance + gain,
        };
    }

    /// <summary>
    /// D ← D exp(Δ/(2β)), with Δ = c₁ ((C^(−1/2) D⁻¹ p)² − γ) + c_μ Σ (w°ᵢ zᵢ² − wᵢ). The damping β grows with C's axis ratio,
    /// as rescaling one variable would turn a narrow distribution out of its valley.
    /// </summary>
    private DecodedShape Rescaled(Adaptation a)
    {
        var path = Sphered(Path);
        var expected = Rates.C1 * PathVariance + Rates.CMu * a.WeightSum;
        var damping = Math.Max(1, Root.Longest / Root.Shortest - DampingThreshold + 1);
        var change = VecAlgebra.Blend(Rates.C1, path.Times(path), Rates.CMu, a.Selection.Squares);

        // Only told points from far outside the distribution reach the limit.
        var factors = change.Map(delta => Math.Min((delta - expected) / (2 * damping), 2)).Exp();
        return this with { Decoding = Floored(Decoding.Times(factors)) };
    }

    private double[] Folded(ValueList<DenseUpdate> pending, int threads)
    {
        var updated = DenseUpdate.Fold(Correlation.Folded, pending, Dimension, threads);
        Correlations.Guard(updated, Correlation, threads);
        return updated;
    }

    /// <summary>Takes over a fresh matrix, and moves its diagonal into D.</summary>
    private DecodedShape Decomposed(double[] covariance, int threads)
    {
        var deviations = Correlations.Normalize(covariance, Dimension);
        var correlation = DenseShape.Decomposed(covariance, Dimension, Factoring.Eigen, threads);
        return this with { Correlation = correlation, Decoding = Floored(Decoding.Times(deviations)) };
    }
}
