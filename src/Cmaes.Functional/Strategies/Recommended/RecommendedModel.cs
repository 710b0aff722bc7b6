using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Diagonal decoding with mirrored, orthogonal samples. They rank with less noise than independent ones, which lets C learn about twice as fast.
/// The factors were tuned on bbob's instances from 6 up (docs/measurements/design-choices.md).
/// </summary>
internal sealed record RecommendedModel : DecodingModel
{
    public override string Name => "Recommended";

    public override bool Mirrors => true;

    // Where both of a pair rank well, the curvature outweighs the slope. They then cancel in the mean's step, and σ shrinks as it should.
    public override bool SelectsPairwise => false;

    /// <summary>Even, and from the usual λ at n = 2 up to 1.6 times as large.</summary>
    public static int PopulationSize(double n) => 2 * (int)(2 + 2.65 * PortableMath.Log(n));

    public override Variates Variates(RandomKey random, Parameters p, bool mirrored) =>
        new(random, p.PopulationSize, p.Dimension) { Mirrored = mirrored, Orthogonal = mirrored };

    public override double C1(double n, double muEff) => 1.5 * base.C1(n, muEff);

    // The large populations of restarts meet rugged functions, where the published rate does better.
    public override double CMu(double n, double muEff, int lambda)
    {
        var most = Math.Min(2.6, 1.2 + 0.45 * PortableMath.Log(n));
        return Math.Clamp(most * PortableMath.Pow((double)PopulationSize(n) / lambda, 0.3), 1, most) * base.CMu(n, muEff, lambda);
    }

    public override double Cc(double n, double muEff, int storedVectors) => Math.Min(1, 2 * base.Cc(n, muEff, storedVectors));

    public override double DSigma(double n, double muEff, double cSigma) => 1 + cSigma + Math.Max(0, Math.Sqrt((muEff - 1) / (n + 1)) - 1);

    public override double NegativeWeightSum(double balanced, double definite) => 0.8 * balanced;
}
