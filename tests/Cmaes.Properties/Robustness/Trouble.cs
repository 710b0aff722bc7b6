using Cmaes.Properties.Support;
using FsCheck;
using FsCheck.Fluent;
using Result = Cmaes.Functional.Result;

namespace Cmaes.Properties.Robustness;

/// <summary>A generated dimension, seed and severity for one kind of trouble.</summary>
/// <param name="N">From 1 to 10.</param>
/// <param name="Seed">For the search and the start point.</param>
/// <param name="Share">Between 0 and 1.</param>
public sealed record Trouble(int N, int Seed, double Share)
{
    public static IReadOnlyList<string> StrategyNames { get; } = [.. Cases.PlainNames.Union(["DiagonalDecoding", "Recommended"])];

    /// <summary>Each element is between 2 and 4.</summary>
    public Vec Start => Vec.Generate(N, i => 2 + 2 * RandomKey.FromSeed(Seed).For("start").Uniform(i));

    /// <summary>Every strategy from <see cref="Start"/>.</summary>
    public IEnumerable<Strategy> Strategies(double sigma = 1) => StrategyNames.Select(name => Make(name, Start, sigma));

    public static Strategy Make(string name, Vec mean, double sigma) => name switch
    {
        "DiagonalDecoding" => Cma.DiagonalDecoding(mean, sigma),
        "Recommended" => Cma.Recommended(mean, sigma),
        _ => Cases.Plain(name, mean, sigma),
    };
}

public static class Troubles
{
    /// <summary>A budget that no search here comes near, so that reaching it means running on for ever.</summary>
    public static Stop ForEver { get; } = Stop.Evaluations(200_000);

    public static TheoryData<string> StrategyNames => [.. Trouble.StrategyNames];

    public static Arbitrary<Trouble> Any() => (
        from n in Gen.Choose(1, 10)
        from seed in Gen.Choose(0, int.MaxValue)
        from percent in Gen.Choose(1, 99)
        select new Trouble(n, seed, percent / 100.0)).ToArbitrary();

    /// <summary>The squared distance from the point with every element at <paramref name="centre"/>.</summary>
    public static Objective SphereAt(double centre) => x =>
    {
        var sum = 0.0;
        foreach (var xi in x)
        {
            sum += (xi - centre) * (xi - centre);
        }

        return sum;
    };

    /// <summary>Whether C learns from the path alone, or not at all.</summary>
    public static bool LearnsSlowly(this Strategy strategy) => strategy is CmaStrategy { Parameters.CMu: 0 };

    /// <summary>Asserts something of a result, and names the search if it fails.</summary>
    public static Result Must(this Result result, Func<Result, bool> holds)
    {
        Assert.True(holds(result), $"{result.State.Strategy}: {result}");
        return result;
    }

    /// <summary>Whether the distribution and the next samples hold only finite numbers.</summary>
    public static bool IsFinite(this State state) =>
        state.Ask().Append(state.Distribution.Mean).Append(state.Distribution.StandardDeviations()).All(vec => vec.All(double.IsFinite))
        && double.IsFinite(state.Distribution.Sigma)
        && double.IsFinite(state.Distribution.AxisRatio);
}
