namespace Cmaes.Benchmarks;

/// <summary>The experiments of Loshchilov 2014: start in [−5, 5]ⁿ, σ = 5, target 1e-10.</summary>
internal static class LargeScaleCommand
{
    private static readonly string[] Linear = ["Separable", "LimitedMemory2014", "LimitedMemory"];
    private static readonly string[] All = ["CholeskyRankOne", .. Linear];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("parts", "seeds", "minutes", "strategies");
        var seeds = arguments.One("seeds", 5);
        var parts = new Dictionary<string, Action>
        {
            ["ellipsoid"] = () => Ellipsoid200(seeds),
            ["rotation"] = () => Rotation(seeds),
            ["scaling"] = () => Scaling(TimeSpan.FromMinutes(arguments.One("minutes", 30.0))),
            ["progress"] = Progress,
            ["memory"] = () => MemoryProbe.Report(arguments.Many("strategies", Linear)),
        };
        foreach (var part in arguments.Many("parts", [.. parts.Keys]))
        {
            (parts.GetValueOrDefault(part) ?? throw new UsageException($"There is no part '{part}'. The parts are {string.Join(", ", parts.Keys)}."))();
        }
    }

    private static void Ellipsoid200(int seeds)
    {
        Figures.Header("200-D ellipsoid", "evaluations");
        Array.ForEach(["LimitedMemory2014", "LimitedMemory"], name => Figures.Row(name, Evaluations(name, 200, seeds, _ => Functions.Ellipsoid(200))));
    }

    private static void Rotation(int seeds)
    {
        Figures.Header("128-D ellipsoid", "plain", "rotated");
        foreach (var name in All)
        {
            var f = Functions.Ellipsoid(128);
            Figures.Row(name, Evaluations(name, 128, seeds, _ => f), Evaluations(name, 128, name == "Separable" ? 1 : seeds, seed => f.Rotated(128, seed)));
        }
    }

    /// <summary>Doubles n for each function and strategy until the next run would pass that pair's share of the processor time.</summary>
    private static void Scaling(TimeSpan allowed)
    {
        Figures.Header("function", "strategy", "n: evaluations, one run each");
        (string Name, Func<int, Objective> Make, double Share)[] functions = [("sphere", Functions.Sphere, 0.1), ("ellipsoid", Functions.Ellipsoid, 0.9)];
        foreach (var ((function, make, share), name) in from function in functions from name in All select (function, name))
        {
            var (cells, left, last, growth) = (new List<string>(), allowed * share / All.Length, TimeSpan.Zero, 4.0);
            for (var n = 128; last * growth < left; n *= 2)
            {
                var before = Environment.CpuUsage.TotalTime;
                cells.Add($"{n}: {Evaluations(name, n, 1, _ => make(n), budget: long.MaxValue)}");
                var spent = Environment.CpuUsage.TotalTime - before;
                (growth, last, left) = (last > TimeSpan.Zero ? Math.Clamp(spent / last, 4, 16) : 4, spent, left - spent);
            }

            Figures.Row(function, name, string.Join("; ", cells));
        }
    }

    private static void Progress()
    {
        const int N = 100_000;
        int[] marks = [100, 1000, 10_000, 30_000, 100_000];
        Figures.Header(["best f on the 100,000-D ellipsoid after", .. marks.Select(mark => $"{mark:N0}")]);
        var quickened = ((CmaStrategy)Strategies.AsInLmPaper("Separable", N, 0)).WithStepSizeRule(StepSizeRule.PopulationSuccess());
        foreach (var (name, strategy) in Linear.Select(name => (name, Strategies.AsInLmPaper(name, N, 0))).Append(("Separable, population success", quickened)))
        {
            var (f, state) = (Functions.Ellipsoid(N), strategy.Start());
            string Reach(int mark)
            {
                var result = state.Minimize(f, Stop.Evaluations(mark));
                state = result.State;
                return $"{result.Best.Value:0.0e0}";
            }

            Figures.Row([name, .. marks.Select(Reach)]);
        }
    }

    private static string Evaluations(string name, int n, int seeds, Func<int, Objective> f, long budget = 10_000_000)
    {
        var stop = Stop.Target(1e-10) | Stop.Evaluations(budget);
        var results = Enumerable.Range(0, seeds).Select(seed => Strategies.AsInLmPaper(name, n, seed).Minimize(f(seed), stop, seed)).ToList();
        return results.Find(result => result.Reason.Kind != StopKind.Target) is { } missed
            ? $"missed: f = {missed.Best.Value:G2} after {missed.Evaluations:N0} ({missed.Reason.Name})"
            : seeds == 1 ? $"{results[0].Evaluations:N0}" : Figures.WithSpread(results.ConvertAll(result => (double)result.Evaluations));
    }
}
