global using Case = Cmaes.Functional.Scenario;
using FsCheck;

namespace Cmaes.Properties.Support;

public static class Cases
{
    extension(Case c)
    {
        /// <summary>The dimension, as the formulas write it.</summary>
        public int N => c.Dimension;
    }

    public static Arbitrary<Case> Any() => Scenarios.Any();

    /// <summary>Fails the test unless the law holds in the scenario.</summary>
    public static void Require(this Law law, Func<Vec, double, Strategy> strategy, Scenario scenario) => law.Check(strategy, scenario).ThrowIfRefuted();

    /// <summary>The plain strategies by name.</summary>
    public static CmaStrategy Plain(string name, Vec mean, double sigma) => name switch
    {
        "Full" => Cma.Full(mean, sigma),
        "Cholesky" => Cma.Cholesky(mean, sigma),
        "CholeskyRankOne" => Cma.CholeskyRankOne(mean, sigma),
        "DiagonalDecoding" => Cma.DiagonalDecoding(mean, sigma),
        "Recommended" => (CmaStrategy)Cma.Recommended(mean, sigma),
        "Separable" => Cma.Separable(mean, sigma),
        "Isotropic" => Cma.Isotropic(mean, sigma),
        "LimitedMemory" => Cma.LimitedMemory(mean, sigma),
        "LimitedMemory2014" => Cma.LimitedMemory2014(mean, sigma),
        "LowRank" => Cma.LowRank(mean, sigma),
        _ => throw new ArgumentException($"No strategy is named {name}.", nameof(name)),
    };

    public static IReadOnlyList<string> PlainNames { get; } =
        ["Full", "Cholesky", "CholeskyRankOne", "DiagonalDecoding", "Recommended", "Separable", "Isotropic", "LimitedMemory", "LimitedMemory2014", "LowRank"];
}
