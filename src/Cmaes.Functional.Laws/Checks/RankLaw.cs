namespace Cmaes.Functional;

internal static class RankLaw
{
    // The scenarios' values are positive. These change their scale, their sign and their spacing.
    private static readonly (string Name, Func<double, double> Apply)[] Maps =
        [("f/8", f => f / 8), ("−1/f", f => -1 / f), ("f³", f => f * f * f)];

    public static string? Objection(Func<Vec, double, Strategy> strategy, Scenario scenario)
    {
        var f = scenario.Objective;
        var expected = scenario.Begin(strategy).Trajectory(f, scenario.Rounds);
        List<Vec> values = [.. expected.SkipLast(1).Select(state => state.Ask().Evaluate(f).Values)];
        foreach (var (name, map) in Maps)
        {
            var mapped = scenario.Begin(strategy).Trajectory(x => map(f(x)), FairRounds(values, map));
            if (Comparison.First(expected, mapped, Comparison.InSampling) is { } difference)
            {
                return $"Told {name} in place of f, {difference}.";
            }
        }

        return null;
    }

    /// <summary>The rounds before rounding makes the map tie two values, which a strategy may rightly notice.</summary>
    private static int FairRounds(List<Vec> values, Func<double, double> map)
    {
        var (distinct, images) = (new HashSet<double>(), new HashSet<double>());
        return values.TakeWhile(round => round.All(value => distinct.Add(value) == images.Add(map(value)))).Count();
    }
}
