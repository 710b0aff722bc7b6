using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The learning rates of D. Those of C follow the same formulas, with more degrees of freedom.</summary>
internal sealed record DecodingRates(double C1, double CMu, double Cc)
{
    public static double RankOne(double freedom, double n, double muEff) => 1 / (2 * (freedom / n + 1) * PortableMath.Pow(n + 1, 0.75) + muEff / 2);

    /// <summary>μ′, which is c_μ over c₁.</summary>
    public static double RankMuFactor(double muEff, int lambda) => muEff + 1 / muEff - 2 + lambda / (2.0 * (lambda + 5));

    public static double Cumulation(double c1, double muEff) => Math.Sqrt(muEff * c1) / 2;
}
