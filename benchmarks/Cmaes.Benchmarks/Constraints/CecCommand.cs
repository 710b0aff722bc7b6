using Cmaes.Benchmarks.Coco;

namespace Cmaes.Benchmarks.Constraints;

/// <summary>How often and how soon a search solves the problems of CEC 2006, from the box alone.</summary>
internal static class CecCommand
{
    /// <summary>Each takes the centre of the box, σ, and the budget. The deviations are a quarter of the ranges, as with <c>Cma.Within</c>.</summary>
    private static readonly Dictionary<string, Func<Vec, double, long, Func<Strategy, Strategy>, Strategy>> Searches = new()
    {
        ["Ipop"] = (mean, sigma, _, pose) => pose(Cma.Recommended(mean, sigma)).Ipop(),
        ["Penalty"] = (mean, sigma, _, pose) => pose(Cma.Recommended(mean, sigma)).WithConstraintHandling(ConstraintHandling.Penalty).Ipop(),
        ["Auto"] = (mean, sigma, budget, pose) => pose(Cma.Auto(mean, sigma, budget)),
    };

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("searches", "problems", "seeds", "budget");
        var searches = arguments.Many("searches", "Ipop", "Auto");
        var problems = arguments.Numbers("problems", [.. Enumerable.Range(1, 24)], [.. Enumerable.Range(1, 24)]);
        var seeds = arguments.Numbers("seeds", [.. Enumerable.Range(1, 20)]);
        var budget = arguments.One("budget", 100_000L);
        if (searches.FirstOrDefault(name => !Searches.ContainsKey(name)) is { } unknown)
        {
            throw new UsageException($"There is no search '{unknown}'. Give any of {string.Join(", ", Searches.Keys)}.");
        }

        Console.WriteLine($"Of {seeds.Count} runs: solved, feasible, and the median evaluations of those solved");
        Figures.Header(["problem", "n", .. searches]);
        foreach (var problem in problems.Select(number => CecSuite.All[number - 1]))
        {
            Figures.Row([problem.Name, problem.Lower.Count, .. searches.Select(name => Cell(problem, name, seeds, budget))]);
        }
    }

    private static string Cell(CecProblem problem, string name, IEnumerable<int> seeds, long budget)
    {
        Strategy Pose(Strategy plain) => problem.Constrain(plain.WithScales(problem.Upper - problem.Lower).Within(problem.Lower, problem.Upper));
        var search = Searches[name](0.5 * problem.Lower + 0.5 * problem.Upper, 0.25, budget, Pose);
        var stop = Stop.Target(problem.Target) | Stop.Evaluations(budget);
        var results = seeds.Select(seed => search.Minimize(Evaluator.Serial(problem.Simulate), stop, seed)).ToList();
        var solved = results.Where(result => problem.IsSolvedBy(result.Best.Point)).Select(result => (double)result.Evaluations).ToList();
        var feasible = results.Count(result => problem.IsFeasible(result.Best.Point));
        return solved.Count == 0 ? $"0, {feasible}" : $"{solved.Count}, {feasible}, {Figures.Median(solved):N0}";
    }
}
