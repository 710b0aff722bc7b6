using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Noise;

/// <summary>Noisy objectives, each with a stream of its own.</summary>
internal static class Noises
{
    /// <summary>The objective whose value is <paramref name="noisy"/> of the true one and a uniform number.</summary>
    public static Objective With(Objective f, int seed, Func<double, double, double> noisy)
    {
        var (random, calls) = (RandomKey.FromSeed(seed).For("noise"), 0L);
        return x => noisy(f(x), random.Uniform(calls++));
    }

    public static Objective Added(Objective f, int seed) => With(f, seed, (value, u) => value + PortableMath.NormalQuantile(u));

    public static Objective Rounded(Objective f, int seed) => With(f, seed, (value, u) => Math.Round(value + PortableMath.NormalQuantile(u)));

    public static Objective Cauchy(Objective f, int seed) => With(f, seed, (value, u) => value + Math.Tan(Math.PI * (u - 0.5)));

    public static Objective Factor(Objective f, int seed, double strength = 1) =>
        With(f, seed, (value, u) => value * PortableMath.Exp(strength * PortableMath.NormalQuantile(u)));

    /// <summary>1 with the chance 1/(1 + f), and otherwise 0.</summary>
    public static Objective Success(Objective f, int seed) => With(f, seed, (value, u) => u < 1 / (1 + value) ? 1 : 0);

    /// <summary>A whole score of at most 200, which nearly every try reaches where f is below 0.2.</summary>
    public static Objective Capped(Objective f, int seed) =>
        With(f, seed, (value, u) => Math.Min(200, Math.Round(600 / (1 + value) * PortableMath.Exp(0.4 * PortableMath.NormalQuantile(u)))));

    public static Strategy Handling(this Strategy strategy, bool adaptive) => adaptive ? strategy.Noisy(NoiseHandling.Adaptive) : strategy.Noisy();

    public static double MedianOf(int seeds, Func<int, double> run) => Enumerable.Range(1, seeds).Select(run).Median();
}
