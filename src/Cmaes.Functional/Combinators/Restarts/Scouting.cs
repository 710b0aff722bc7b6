using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The search for a start point by random draws, where runs have seen nothing to go by.</summary>
internal static class Scouting
{
    private const int BarrenRuns = 3;

    // Where nothing bounds a variable, the points lie at distances whose logarithm is normal, mostly within a factor e² of σ.
    private const double LogSpread = 2;

    /// <summary>It scouts for about as long as nine doublings of the population would last, so that a loop without a budget still ends.</summary>
    public static RunPlan Plan { get; } = new() { ScoutingBudget = 1_000_000 };

    /// <summary>Whether several runs saw nothing but one value or none.</summary>
    public static bool AreBarren(this IReadOnlyList<Run> finished) =>
        finished.Count >= BarrenRuns
        && finished.All(run => run.Reason.Kind is StopKind.FlatFitness or StopKind.NoFiniteValue && run.Winner?.Value == finished[0].Winner?.Value);

    /// <summary>Whether more runs would only bury the news: the objective is unbounded, or scouting found no start.</summary>
    public static bool AreHopeless(this IReadOnlyList<Run> finished) => finished[^1] is { Reason.Kind: StopKind.Unbounded } or { Generations: 0, Winner: null };

    /// <summary>One round of points: uniform in the start region, and at every scale in the variables that it leaves open.</summary>
    public static IEnumerable<Vec> Points(Setup setup, RandomKey random)
    {
        var scattered = setup with { LaterStart = AtAnyScale };
        return Enumerable.Range(0, setup.PopulationSize).Select(k => scattered.DrawStart(random.For(k)));
    }

    /// <summary>A σ whose samples stay on ground that took so many draws to hit: the share of the volume, as a radius, over a sample's length.</summary>
    public static double Narrowed(double sigma, long draws, int n) => Distribution.Bounded(sigma * PortableMath.Pow(draws, -1.0 / n) / Math.Sqrt(n));

    /// <summary>Whether a rule is sure to end a search that finds nothing.</summary>
    public static bool IsLimit(this Stop stop) => AnyOf.PartsOf(stop).Any(part => part is EvaluationsRule or GenerationsRule);

    /// <summary>The rule, such that a search scouts up to its limit, and not at all if it has none. Either way the reason says what the runs saw.</summary>
    public static Stop OrGivingUp(this Stop stop, bool hasOtherLimit) =>
        hasOtherLimit || stop.IsLimit() ? (new ScoutingRule() & stop) | stop : stop | new ScoutingRule();

    private static Vec AtAnyScale(Setup setup, RandomKey random)
    {
        var sigma = setup.Sigma * PortableMath.Exp(LogSpread * random.For("scale").Normals(1)[0]);
        return setup.Mean.PlusScaled(sigma, setup.Scales.Times(random.For("direction").Normals(setup.Dimension)));
    }

    private sealed record ScoutingRule : Stop
    {
        internal override StopReason? Test(State state) => state switch
        {
            RestartState { IsScouting: true } scouting => scouting.Finished[^1].Reason,
            CombinatorState outer => Test(outer.Inner),
            _ => null,
        };

        internal override string Describe() => "Scouting";
    }
}
