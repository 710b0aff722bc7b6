using MathNet.Numerics.Statistics;

namespace Cmaes.Functional;

/// <summary>A z-test over independent runs under random selection.</summary>
internal static class DriftLaw
{
    private const int Runs = 4000;

    // A false alarm for about one number in 1.7 million.
    private const double StandardErrors = 5;

    // For a quantity that is constant but for rounding.
    private const double Rounding = 1e-12;

    public static string? Objection(Func<Vec, double, Strategy> strategy, Scenario scenario, IReadOnlyList<Drift> drifts)
    {
        var recipe = strategy(scenario.Start, 1);
        var measured = Enumerable.Range(0, Runs)
            .Select(run => LastRound(recipe, RandomKey.FromSeed(scenario.Seed).For(run), scenario.Rounds))
            .Select(round => drifts.Select(drift => drift.Measure(round.Before, round.After)).ToArray())
            .ToList();
        return drifts
            .SelectMany((drift, k) => Biases(drift, [.. measured.Select(run => run[k])]))
            .Select(bias => Invariant($"Under random selection, in round {scenario.Rounds} of {Runs:N0} runs, {bias}."))
            .FirstOrDefault();
    }

    private static (State Before, State After) LastRound(Strategy recipe, RandomKey random, int rounds)
    {
        var values = random.For("values");
        var states = recipe.Start(random.For("search"))
            .Trajectory(state => state.Ask().With(values.For(state.Evaluations).Normals(state.Ask().Count)), rounds);
        return (states[^2], states[^1]);
    }

    private static IEnumerable<string> Biases(Drift drift, List<Vec> runs)
    {
        for (var i = 0; i < runs[0].Count; i++)
        {
            var (mean, deviation) = runs.Select(run => run[i]).MeanStandardDeviation();
            var error = deviation / Math.Sqrt(runs.Count);

            // NaN is no evidence of balance.
            if (!(Math.Abs(mean) <= StandardErrors * error + drift.Allowance + Rounding))
            {
                var name = runs[0].Count == 1 ? drift.Name : Invariant($"element {i} of {drift.Name}");
                yield return Invariant($"{name} averages {mean:G3} ± {error:G2}, not 0");
            }
        }
    }
}
