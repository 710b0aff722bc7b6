namespace Cmaes.Benchmarks;

/// <summary>The strategies by the names that the commands take.</summary>
internal static class Strategies
{
    public static Strategy Make(string name, Vec mean, double sigma) => name switch
    {
        "Full" => Cma.Full(mean, sigma),
        "Cholesky" => Cma.Cholesky(mean, sigma),
        "DiagonalDecoding" => Cma.DiagonalDecoding(mean, sigma),
        "CholeskyRankOne" => Cma.CholeskyRankOne(mean, sigma),
        "LimitedMemory" => Cma.LimitedMemory(mean, sigma),
        "LimitedMemory2014" => Cma.LimitedMemory2014(mean, sigma),
        "LowRank" => Cma.LowRank(mean, sigma),
        "Separable" => Cma.Separable(mean, sigma),
        "Isotropic" => Cma.Isotropic(mean, sigma),
        "Auto" => Cma.Auto(mean, sigma, budget: long.MaxValue),
        "Recommended" => Cma.Recommended(mean, sigma),
        _ => throw new UsageException($"There is no strategy '{name}'. Use the name of a method of Cma, such as Full."),
    };

    /// <summary>The start of Loshchilov 2014: uniform in [−5, 5]ⁿ, with σ = 5.</summary>
    public static Strategy AsInLmPaper(string name, int n, int seed)
    {
        var random = RandomKey.FromSeed(seed).For("start");
        return Make(name, Vec.Generate(n, i => 10 * random.Uniform(i) - 5), 5);
    }
}
