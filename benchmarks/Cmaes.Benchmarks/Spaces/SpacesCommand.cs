using Cmaes.Benchmarks.Coco;

namespace Cmaes.Benchmarks.Spaces;

/// <summary>The evaluation counts of docs/measurements/spaces.md. They do not depend on the machine.</summary>
internal static class SpacesCommand
{
    // cmaes 0.13.1, CatCMAwM: the medians of 11 runs to 1e-10, in the order of MixedProblem.Names.
    private static readonly Dictionary<int, int[]> CatCma = new() { [4] = [1707, 2312, 3059, 1696], [10] = [4527, 7997, 11_697, 5271] };

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("tables", "seeds", "library", "instances");
        var tables = arguments.Many("tables", "mixed", "kinds", "coupled");
        int[] Seeds(int usual) => [.. Enumerable.Range(1, arguments.One("seeds", usual))];
        if (tables.Contains("mixint"))
        {
            Native.Load(arguments.Text("library") ?? throw new UsageException("mixint needs COCO's library. Give it with --library."));
        }

        foreach (var table in tables)
        {
            Action write = table switch
            {
                "mixed" => () => Mixed(Seeds(11)),
                "kinds" => () => Kinds(Seeds(40)),
                "coupled" => () => Coupled(Seeds(20)),
                "mixint" => () => Mixint(arguments.Many("instances", 1, 2, 3, 4, 5, 71, 72, 73, 74, 75)),
                _ => throw new UsageException($"There is no table '{table}'. They are mixed, kinds, coupled and mixint."),
            };
            write();
        }
    }

    private static double Needed<T>(Space<T> space, Func<T, double> f, double target, long budget, int seed, Func<Vec, double, Strategy>? strategy = null) =>
        space.Minimize(f, budget, seed, new() { Stop = Stop.Target(target), Strategy = strategy }) is { Reason.Kind: StopKind.Target } found
            ? found.Trials.First(trial => trial.Value <= target).Number + 1
            : double.PositiveInfinity;

    private static Strategy ByRanks(Vec mean, double sigma) => Cma.Recommended(mean, sigma).Ipop();

    private static void Mixed(int[] seeds)
    {
        Figures.Header("function", "N", "CatCMA with Margin", "default", "default, on the cube root of f", "`Recommended.Ipop`");
        foreach (var (n, k, name) in from n in CatCma.Keys from one in MixedProblem.Names.Index() select (n, one.Index, one.Item))
        {
            string Cell(Func<double, double> warp, Func<Vec, double, Strategy>? strategy) => Figures.WithSpread(
            [
                .. from seed in seeds
                   let problem = new MixedProblem(name, n, seed)
                   select Needed(problem.Variables, x => warp(problem.Value(x)), warp(1e-10), 50_000, seed, strategy),
            ]);

            // The surrogate's fits in 20 variables would take most of the table's time.
            var warped = n < 10 ? Cell(Math.Cbrt, null) : "not run";
            Figures.Row(name, n, $"{CatCma[n][k]:N0}", Cell(f => f, null), warped, Cell(f => f, ByRanks));
        }
    }

    private static void Kinds(int[] seeds)
    {
        var space =
            from rate in Space.Log("rate", 1e-6, 1e-1)
            from angle in Space.Periodic("angle", 0, 360)
            from gauge in Space.Stepped("gauge", 0.5, 3, step: 0.25)
            from metal in Space.Choice("metal", Enumerable.Range(0, 5))
            select (rate, angle, gauge, metal);
        (string Name, Func<double, double, double, double> Of)[] forms =
        [
            ("a² + b² + c²", (a, b, c) => a * a + b * b + c * c),
            ("(a + c)² + 10 (a − b)² + c²", (a, b, c) => (a + c) * (a + c) + 10 * (a - b) * (a - b) + c * c),
            ("abs(a) + abs(b) + abs(c)", (a, b, c) => Math.Abs(a) + Math.Abs(b) + Math.Abs(c)),
        ];
        Figures.Header("f", "target", "solved within 500", "evaluations");
        foreach (var (name, of) in forms)
        {
            var target = name.StartsWith("abs", StringComparison.Ordinal) ? 1e-3 : 1e-6;
            double Solve(int seed)
            {
                var random = RandomKey.FromSeed(seed).For("problem");
                var best = space.Draw(random) with { angle = 10 * random.Uniform(9) - 5 };
                return Needed(
                    space,
                    x => of(Math.Log10(x.rate / best.rate), Math.IEEERemainder(x.angle - best.angle, 360) / 90, x.gauge - best.gauge) + (x.metal == best.metal ? 0 : 0.3),
                    target, 5000, seed);
            }

            double[] needed = [.. seeds.Select(Solve)];
            Figures.Row(name, $"{target:0e0}", $"{needed.Count(count => count <= 500)} of {seeds.Length}", Figures.WithSpread(needed));
        }
    }

    /// <summary>Each of five materials has its own optimum of the reals, and its own value there.</summary>
    private static void Coupled(int[] seeds)
    {
        Figures.Header("reals", "optima apart by up to", "budget", "right as a choice", "right as an integer");
        foreach (var (n, apart) in from n in (int[])[2, 6] from apart in (int[])[0, 2, 6] select (n, apart))
        {
            var budget = 150 * (n + 1);
            bool IsRight(Space<int> material, int seed)
            {
                var random = RandomKey.FromSeed(seed).For("problem");
                double Cost(Vec x, int k)
                {
                    var offset = x - Vec.Generate(n, i => 1 + apart * (random.For(k).Uniform(i) - 0.5));
                    return (k == seed % 5 ? 0 : 0.2 + random.Uniform(k)) + offset.Sum(d => Math.Sqrt(1 + d * d) - 1) + 0.3 * Math.Pow(offset.Sum(), 2);
                }

                var space = from x in Space.Vector("x", n, -5, 5) from k in material select (x, k);
                return space.Minimize(p => Cost(p.x, p.k), budget, seed).Best.k == seed % 5;
            }

            string Cell(Space<int> material) => $"{seeds.Count(seed => IsRight(material, seed))} of {seeds.Length}";
            Figures.Row(n, apart, budget, Cell(Space.Choice("k", Enumerable.Range(0, 5))), Cell(Space.Integer("k", 0, 4)));
        }
    }

    private static void Mixint(int[] instances)
    {
        const int N = 10;
        double[] Shares(int function, int instance)
        {
            using var problem = new Problem("bbob-mixint", function, N, instance, 0);
            var (lower, upper) = (problem.Lower, problem.Upper);
            var space = Space.All(Enumerable.Range(0, N).Select(i => i < problem.IntegerCount
                ? Space.Integer($"x{i}", (int)lower[i], (int)upper[i]).Select(z => (double)z)
                : Space.Real($"x{i}", lower[i], upper[i])));
            var trials = space.Minimize(x => problem.Evaluate([.. x]) - problem.Optimum, 1000 * N, 100 * function + instance, new() { Stop = Stop.Target(1e-8) }).Trials;
            double Share(double best) => Enumerable.Range(0, 51).Count(k => best <= Math.Pow(10, 2 - k / 5.0)) / 51.0;
            return [Share(trials.Take(100 * N).Min(trial => trial.Value)), Share(trials.Min(trial => trial.Value))];
        }

        var runs = (from function in Enumerable.Range(1, 24) from instance in instances select (function, Shares: Shares(function, instance))).ToList();
        Figures.Header("functions", "100 n", "1,000 n");
        foreach (var (first, last) in ((int, int)[])[(1, 24), (1, 5), (6, 9), (10, 14), (15, 19), (20, 24)])
        {
            var group = runs.Where(run => run.function >= first && run.function <= last).ToList();
            Figures.Row($"{first}–{last}", $"{group.Average(run => run.Shares[0]):F3}", $"{group.Average(run => run.Shares[1]):F3}");
        }
    }
}
