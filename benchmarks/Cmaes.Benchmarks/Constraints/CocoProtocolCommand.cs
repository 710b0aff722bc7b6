using Cmaes.Benchmarks.Coco;
using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks.Constraints;

/// <summary>
/// bbob-constrained as COCO's own logger scores it, for comparison with its archive. A point's distance from the optimum is its excess value, if
/// any, plus its violations. There are 41 targets, and a point costs two evaluations: one of f and one of the constraints.
/// </summary>
internal static class CocoProtocolCommand
{
    private const int CostOfPoint = 2;

    private static readonly double[] Targets = [.. Enumerable.Range(0, 41).Select(k => Math.Pow(10, 2 - k / 5.0))];

    private static readonly Dictionary<string, Func<Vec, long, Strategy>> Searches = new()
    {
        ["Ipop"] = (start, _) => Cma.Recommended(start, 1).EvaluatingStart().Ipop(),
        ["Auto"] = (start, points) => Cma.Auto(start, 1, points),
    };

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("library", "search", "dimension", "instances", "seeds", "budget");
        var suite = new BbobConstrained();
        var search = Searches.GetValueOrDefault(arguments.One("search", "Auto"))
            ?? throw new UsageException($"--search takes one of {string.Join(", ", Searches.Keys)}.");
        var n = arguments.Numbers("dimension", [10], suite.Dimensions)[0];
        var instances = arguments.Numbers("instances", [1, 2, 3, 4, 5]);
        var seeds = arguments.Numbers("seeds", [1]);
        var budget = arguments.Numbers("budget", [10_000])[0];
        Native.Load(arguments.Text("library") ?? throw new UsageException("Give COCO's shared library with --library PATH."));

        var runs = (
            from function in suite.Functions
            from seed in seeds
            from instance in instances
            select (Function: function, Seed: seed, Hits: Hits(search, function, n, instance, seed, (long)budget * n / CostOfPoint))).ToList();
        int[] budgets = [.. ((int[])[10, 100, 1_000, 10_000]).Where(shown => shown < budget), budget];
        Figures.Header(["functions", .. budgets.Select(shown => $"{shown:N0} n")]);
        foreach (var group in suite.Groups.Append(new Group("all", suite.Functions)))
        {
            var bySeed = runs.Where(run => group.Functions.Contains(run.Function)).ToLookup(run => run.Seed, run => run.Hits);
            Figures.Row([group.Name, .. budgets.Select(shown => Cell([.. bySeed.Select(hits => Share(hits, (long)shown * n))]))]);
        }
    }

    private static double Share(IEnumerable<List<long>> runs, long budget) => runs.Average(hits => hits.Count(hit => hit <= budget)) / Targets.Length;

    private static string Cell(double[] shares) => shares.Length > 1 ? $"{shares.Mean():F3} ± {shares.StandardDeviation():F3}" : $"{shares[0]:F3}";

    /// <summary>For each target that was reached, the evaluations that it took.</summary>
    private static List<long> Hits(Func<Vec, long, Strategy> search, int function, int n, int instance, int seed, long points)
    {
        using var problem = new Problem("bbob-constrained", function, n, instance, observer: 0);
        List<long> hits = [];
        var spent = 0L;
        Outcome Simulate(ReadOnlySpan<double> x)
        {
            var outcome = new Outcome(problem.Evaluate(x), problem.Constraints(x));
            var distance = Math.Max(outcome.Value - problem.Optimum, 0) + outcome.Constraints.Sum(g => Math.Max(g, 0));
            spent += CostOfPoint;
            hits.AddRange(Targets.Skip(hits.Count).TakeWhile(target => distance <= target).Select(_ => spent).ToList());
            return outcome;
        }

        var state = search(problem.InitialSolution, points).SubjectToOutcomes(problem.ConstraintCount).Start(RandomKey.FromSeed(seed).For(function).For(instance));
        while (hits.Count < Targets.Length && state.Evaluations < points && state.Ended.IsNone)
        {
            state = state.Tell(state.Ask().Evaluate(Evaluator.Serial(Simulate)));
        }

        return hits;
    }
}
