using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The three changes that a generation makes to the distribution.</summary>
internal static class DistributionUpdate
{
    /// <summary>Eq. 42: m ← m + c_m σ ȳ.</summary>
    public static Distribution Recombine(this Distribution d, Selection selected, Parameters p) =>
        d with { Mean = d.Mean.PlusScaled(p.CMean * d.Sigma, d.Scaling.Apply(selected.Step)) };

    /// <summary>Eq. 47: C ← (1 + c₁ (1 − h) c_c (2 − c_c) − c₁ − c_μ Σ wᵢ) C + c₁ p_c p_cᵀ + c_μ Σ w°ᵢ yᵢ yᵢᵀ.</summary>
    public static Distribution Adapt(this Distribution d, Selection selected, Paths paths, CmaStrategy strategy, long generation)
    {
        var p = strategy.Parameters;
        var decay = 1 + (paths.Stalled ? p.C1 * p.Cc * (2 - p.Cc) : 0) - p.C1 - p.CMu * (p.WeightSum - selected.WithheldWeight);

        // At c₁ + c_μ = 1 the decay is 0 but for rounding, and C would forget every direction that this generation lacks.
        var adaptation = new Adaptation(Math.Max(decay, 1e-12), paths.Covariance, selected, p, generation, strategy.Setup.Threads) { Stalled = paths.Stalled };
        return p.C1 + p.CMu == 0 ? d : d with { Shape = d.Shape.Adapt(adaptation) };
    }

    /// <summary>Eq. 44: σ ← σ exp(change).</summary>
    public static Distribution Rescale(this Distribution d, double change) => d with { Sigma = Distribution.Bounded(d.Sigma * PortableMath.Exp(change)) };
}
