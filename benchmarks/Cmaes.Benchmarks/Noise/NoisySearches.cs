namespace Cmaes.Benchmarks.Noise;

/// <summary>The searches that are compared under noise, each made from a mean, a σ and a budget.</summary>
internal static class NoisySearches
{
    private static readonly Dictionary<string, Func<Vec, double, long, Strategy>> All = new()
    {
        ["Auto.Noisy"] = (mean, sigma, budget) => Cma.Auto(mean, sigma, budget).Noisy(),
        ["Auto"] = (mean, sigma, budget) => Cma.Auto(mean, sigma, budget),
        ["Adaptive"] = (mean, sigma, _) => Cma.Recommended(mean, sigma).Noisy(NoiseHandling.Adaptive).Ipop(),
        ["Repeats"] = (mean, sigma, _) => Cma.Recommended(mean, sigma).Noisy().Ipop(),
        ["Ipop"] = (mean, sigma, _) => Cma.Recommended(mean, sigma).Ipop(),
    };

    public static Func<Vec, double, long, Strategy> Named(string name) =>
        All.GetValueOrDefault(name) ?? throw new UsageException($"--searches takes any of {string.Join(", ", All.Keys)}.");
}
