using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The defaults of <see cref="Cma.Full"/> in n variables, numbered as in table 1 of Hansen's tutorial. c_m is 1 (eq. 56).</summary>
public static class DefaultRates
{
    /// <summary>Eq. 49: w′ = ln((λ + 1)/2) − ln rank, for a rank from 1 to λ.</summary>
    public static double RawWeight(int rank, int populationSize) => PortableMath.Log((populationSize + 1) / 2.0) - PortableMath.Log(rank);

    /// <summary>Eq. 57: c_σ = (μeff + 2)/(n + μeff + 5).</summary>
    public static double CSigma(double n, double muEff) => (muEff + 2) / (n + muEff + 5);

    /// <summary>Eq. 57: d_σ = 1 + c_σ + 2 max(0, √((μeff − 1)/(n + 1)) − 1).</summary>
    public static double DSigma(double n, double muEff, double cSigma) => 1 + cSigma + 2 * Math.Max(0, Math.Sqrt((muEff - 1) / (n + 1)) - 1);

    /// <summary>Eq. 58: c_c = (4 + μeff/n)/(n + 4 + 2 μeff/n).</summary>
    public static double Cc(double n, double muEff) => (4 + muEff / n) / (n + 4 + 2 * muEff / n);

    /// <summary>Eq. 59: c₁ = 2/((n + 1.3)² + μeff).</summary>
    public static double C1(double n, double muEff) => 2 / ((n + 1.3) * (n + 1.3) + muEff);

    /// <summary>Eq. 60: c_μ = 2 (¼ + μeff + 1/μeff − 2)/((n + 2)² + μeff), before it is capped at 1 − c₁.</summary>
    public static double CMu(double n, double muEff) => 2 * (0.25 + muEff + 1 / muEff - 2) / ((n + 2) * (n + 2) + muEff);
}
