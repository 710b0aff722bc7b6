namespace Cmaes.Benchmarks;

/// <summary>Evaluation counts on the classic functions. They do not depend on the machine.</summary>
internal static class CountsCommand
{
    // pycma 4.4.0: the medians of the successful runs among 21 (n = 10) and 7 (n = 40).
    private static readonly (string Name, Func<int, Objective> Function, int Pycma10, int Pycma40)[] Cells =
    [
        ("sphere", Functions.Sphere, 1780, 6225),
        ("ellipsoid", Functions.Ellipsoid, 4400, 49605),
        ("cigar", Functions.Cigar, 4300, 17325),
        ("discus", Functions.Discus, 3360, 21690),
        ("Rosenbrock", _ => Functions.Rosenbrock, 5460, 61545),
    ];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("strategies", "seeds");
        var (strategies, seeds) = (arguments.Many("strategies", "Full", "Cholesky"), arguments.One("seeds", 51));
        Figures.Header(["function", "n", "pycma", .. strategies]);
        foreach (var (n, cell) in from n in (int[])[10, 40] from cell in Cells select (n, cell))
        {
            var pycma = n == 10 ? cell.Pycma10 : cell.Pycma40;
            var (start, sigma) = cell.Name == "Rosenbrock" ? (0.0, 0.5) : (3, 1);
            var problem = new TestProblem(cell.Name, cell.Function(n)) { Targets = [1e-10] };
            string Measure(string name) => Summary(Strategies.Make(name, Vec.Filled(n, start), sigma), problem, seeds, pycma);
            Figures.Row([cell.Name, n, $"{pycma:N0}", .. strategies.Select(Measure)]);
        }

        Figures.Header("10-D rotated Rastrigin to 1e-8", "solved within 500,000", "median evaluations");
        Rastrigin("Ipop", strategy => strategy.Ipop());
        Rastrigin("Bipop", strategy => strategy.Bipop());
    }

    private static string Summary(Strategy strategy, TestProblem problem, int seeds, int pycma)
    {
        var solved = Figures.CostsOfSolved(Enumerable.Range(0, seeds).Select(seed => new Experiment(strategy, problem, seed, long.MaxValue)));
        return $"{Figures.Median(solved):N0} ({Figures.Median(solved) / pycma:F2}{(solved.Count < seeds ? $"; {solved.Count} of {seeds}" : "")})";
    }

    private static void Rastrigin(string name, Func<Strategy, Strategy> restarted)
    {
        var solved = Figures.CostsOfSolved(
            from seed in Enumerable.Range(0, 15)
            let problem = new TestProblem("Rastrigin", Functions.Rotated(Functions.Rastrigin, 10, seed))
            select new Experiment(restarted(Cma.Full(Vec.Filled(10, 3), 2)), problem, seed, budget: 500_000));
        Figures.Row(name, $"{solved.Count} of 15", $"{Figures.Median(solved):N0}");
    }
}
