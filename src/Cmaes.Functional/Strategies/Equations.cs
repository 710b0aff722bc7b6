using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// The update of CMA-ES as pure functions, numbered as in figure 6 of Hansen's tutorial (arXiv 1604.00772). Call those of <see cref="Standard"/>,
/// or override any in a class of your own and pass it to <c>WithEquations</c>.
/// </summary>
/// <remarks>Steps and paths are in units of σ and the user's scales: x = m + σ · scales ∘ y.</remarks>
public class Equations : IActiveWeights
{
    // At c₁ + c_μ = 1 the decay is 0 but for rounding, and C would forget every direction that one generation lacks.
    private const double LeastDecay = 1e-12;

    /// <summary>For a class that overrides some of the equations.</summary>
    protected Equations()
    {
    }

    /// <summary>The equations that every built-in strategy uses.</summary>
    public static Equations Standard { get; } = new();

    /// <summary>The name of the class, unless overridden. Checkpoints store it and equality compares it, so put any settings in it.</summary>
    public virtual string Name => GetType().Name;

    bool IActiveWeights.KeepsPositive => IsStandard;

    internal bool IsStandard => ReferenceEquals(this, Standard);

    /// <summary>Eq. 41: ȳ = Σ wᵢ yᵢ over the positive weights.</summary>
    public virtual Vec MeanStep(WeightedSteps steps) => steps.SumOfParents;

    /// <summary>Eq. 42: m ← m + c_m σ ȳ.</summary>
    public virtual Vec Mean(Distribution distribution, Vec meanStep, Parameters p) =>
        distribution.Mean.PlusScaled(p.CMean * distribution.Sigma, distribution.Scaling.Apply(Require.Length(meanStep, p.Dimension)));

    /// <summary>Eq. 43: p_σ ← (1 − c_σ) p_σ + √(c_σ (2 − c_σ) μeff) C^(−1/2) ȳ.</summary>
    /// <param name="path">p_σ.</param>
    /// <param name="whitenedStep">C^(−1/2) ȳ, from <see cref="WeightedSteps.Whiten"/>.</param>
    /// <param name="p">The parameters.</param>
    public virtual Vec SigmaPath(Vec path, Vec whitenedStep, Parameters p) => Cumulated(path, p.CSigma, p.MuEff, whitenedStep);

    /// <summary>Eq. 44: ln σ grows by (c_σ/d_σ) (‖p_σ‖/χ − 1). It is what <see cref="StepSizeRule.Cumulative"/> calls; other rules take its place.</summary>
    /// <remarks>It is capped at 1, as one told point from far outside the distribution would multiply σ by e to the power of its distance.</remarks>
    public virtual double LogSigmaChange(Vec sigmaPath, Parameters p) => Math.Min(1, p.CSigma / p.DSigma * (sigmaPath.Norm() / p.Chi - 1));

    /// <summary>Whether h = 0 in eq. 45 and 47: ‖p_σ‖ ≥ (1.4 + 2/(n + 1)) χ √(1 − (1 − c_σ)^(2(g + 1))), with g counted from 0.</summary>
    public virtual bool Stalls(Vec sigmaPath, long generation, Parameters p)
    {
        var variance = 1 - PortableMath.PowInt(1 - p.CSigma, 2 * (generation + 1));
        return sigmaPath.Norm() >= (1.4 + 2.0 / (p.Dimension + 1)) * p.Chi * Math.Sqrt(variance);
    }

    /// <summary>Eq. 45: p_c ← (1 − c_c) p_c + h √(c_c (2 − c_c) μeff) ȳ.</summary>
    public virtual Vec CovariancePath(Vec path, Vec meanStep, bool stalled, Parameters p) =>
        Cumulated(path, p.Cc, stalled ? 0 : p.MuEff, meanStep);

    /// <summary>Eq. 46: w°ᵢ = wᵢ if wᵢ ≥ 0, else wᵢ n / ‖C^(−1/2) yᵢ‖², which keeps C positive definite.</summary>
    /// <remarks>It has no branch, as the signs come in random order.</remarks>
    public virtual double ActiveWeight(double weight, double squaredLength, int dimension) =>
        Math.Max(weight, 0) + Math.Min(weight, 0) * dimension / Math.Max(squaredLength, 1e-200);

    /// <summary>Eq. 47: C ← (1 + c₁ (1 − h) c_c (2 − c_c) − c₁ − c_μ Σ wᵢ) C + c₁ p_c p_cᵀ + c_μ Σ w°ᵢ yᵢ yᵢᵀ.</summary>
    /// <returns>A distribution with the new C, whose mean and σ are ignored. <see cref="Distribution.WithCovariance"/> gives one with any matrix.</returns>
    public virtual Distribution Covariance(WeightedSteps steps, Paths paths, Parameters p)
    {
        var lostByStall = paths.Stalled ? p.C1 * p.Cc * (2 - p.Cc) : 0;
        var decay = Math.Max(1 + lostByStall - p.C1 - p.CMu * steps.WeightSum, LeastDecay);
        return steps.Adapt(decay, p.C1, paths, p.CMu);
    }

    /// <summary>Whether both are of one class and have one <see cref="Name"/>.</summary>
    public sealed override bool Equals(object? obj) => obj is Equations other && other.GetType() == GetType() && other.Name == Name;

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public sealed override string ToString() => Name;

    private static Vec Cumulated(Vec path, double rate, double muEff, Vec step) =>
        VecAlgebra.Blend(1 - rate, path, Math.Sqrt(rate * (2 - rate) * muEff), Require.Length(step, path.Count));
}
