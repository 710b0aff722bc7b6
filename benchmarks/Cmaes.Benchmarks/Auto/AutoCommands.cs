using System.Diagnostics;
using Cmaes.Benchmarks.Coco;
using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks.Auto;

/// <summary>The measurements of <see cref="Cma.Auto"/> that are not on COCO's or NIST's problems.</summary>
internal static class AutoCommands
{
    private const double Target = 1e-8;

    /// <summary>Evaluations to the target, as geometric means over the seeds. A run that misses it counts with its whole budget.</summary>
    public static void Collections(Arguments arguments)
    {
        arguments.Allowing("strategies", "dimensions", "seeds", "budget");
        var contenders = arguments.Many("strategies", "Recommended.Ipop", "Auto").Select(Contender.Parse).ToList();
        var (seeds, budget) = (arguments.Numbers("seeds", [1, 2, 3, 4, 5]), arguments.One("budget", 5_000));
        foreach (var n in arguments.Numbers("dimensions", [10], [.. Enumerable.Range(4, 997)]))
        {
            Figures.Header([$"n = {n}", contenders[0].Name, .. contenders.Skip(1).Select(other => $"{other.Name}, as a part of that")]);
            var rows = new List<(string Kind, double[] Ratios)>();
            foreach (var problem in Collection.Of(n))
            {
                var runs = contenders.Select(contender => seeds.Select(seed => Solve(contender, problem, seed, budget)).ToList())
                    .ToList();
                double[] costs = [.. runs.Select(results => results.Select(result => (double)result.Evaluations).GeometricMean())];
                string Missed(int k) =>
                    runs[k].Count(result => result.Reason.Kind != StopKind.Target) is > 0 and var count ? $" ({count} missed)" : "";
                Figures.Row([problem.Name, .. costs.Select((cost, k) => (k == 0 ? $"{cost:N0}" : $"{cost / costs[0]:F2}") + Missed(k))]);
                rows.Add((problem.Kind, [.. costs.Select(cost => cost / costs[0])]));
            }

            foreach (var kind in rows.GroupBy(row => row.Kind).Concat(rows.GroupBy(_ => "all")))
            {
                Figures.Row([$"**{kind.Key}**", "", .. Enumerable.Range(1, contenders.Count - 1).Select(k => $"{kind.Select(row => row.Ratios[k]).GeometricMean():F2}")]);
            }
        }
    }

    /// <summary>The ellipsoid, and a cigar with a random axis whose variables have scales from 1 to 1,000; from 3 with σ = 1.</summary>
    public static void Large(Arguments arguments)
    {
        arguments.Allowing("strategies", "dimensions", "seeds", "budget");
        var (seeds, budget) = (arguments.Numbers("seeds", [1, 2, 3, 4, 5]), arguments.One("budget", 2_500));
        Figures.Header("search", "n", "ellipsoid: solved, evaluations / n", "scaled cigar");
        foreach (var contender in arguments.Many("strategies", "Auto").Select(Contender.Parse))
        {
            foreach (var n in arguments.Numbers("dimensions", [501, 2_000]))
            {
                string Cell(Func<int, Objective> objective)
                {
                    var strategy = contender.Around(contender.Core(Vec.Filled(n, 3), 1));
                    var solved = Figures.CostsOfSolved(
                        seeds.Select(seed => new Experiment(strategy, new("large", objective(seed)), seed, (long)budget * n)));
                    return $"{solved.Count} of {seeds.Count}" + (
                        solved.Count == 0 ? "" : $", {Figures.WithSpread([.. solved.Select(cost => cost / n)])}");
                }

                Figures.Row(
                    contender.Name, n, Cell(_ => ScaledCigar(Vec.Filled(n, 0), 1)), Cell(seed => ScaledCigar(Axis(n, seed), 1e6)));
            }
        }
    }

    /// <summary>The process's CPU time for each evaluation over a whole budget, with that of the objective, which is below 0.5 µs.</summary>
    public static void Time(Arguments arguments)
    {
        arguments.Allowing("dimensions", "budgets");
        int[] budgets = arguments.Many("budgets", 100, 10_000);
        (string Name, Objective Function)[] problems =
            [("Rosenbrock", Functions.Rosenbrock), ("coupled Rastrigin", Rugged), ("cone", Cone)];
        Array.ForEach(problems, problem => Microseconds(problem.Function, 5, 100_000));
        Figures.Header(["µs an evaluation", "n", .. budgets.Select(budget => $"{budget:N0} n")]);
        foreach (var (n, problem) in arguments.Many("dimensions", 10, 24).SelectMany(n => problems.Select(problem => (n, problem))))
        {
            Figures.Row([problem.Name, n, .. budgets.Select(budget => Figures.Short(Microseconds(problem.Function, n, budget * n)))]);
        }
    }

    private static Result Solve(Contender contender, Classic problem, int seed, int budget) => contender
        .Around(contender.Core(problem.Start, Math.Max(1, problem.Start.Max(Math.Abs)) / 2))
        .Minimize(x => problem.Function(x.ToArray()), Stop.Target(problem.Optimum + Target) | Stop.Evaluations(budget * problem.Start.Count), seed);

    private static Vec Axis(int n, int seed)
    {
        var normals = RandomKey.FromSeed(seed).For("axis").Normals(n);
        return normals / normals.Norm();
    }

    /// <summary>With the axis 0 it is the ellipsoid.</summary>
    private static Objective ScaledCigar(Vec axis, double condition)
    {
        var scales = Vec.Generate(axis.Count, i => Math.Pow(1e3, i / Math.Max(1.0, axis.Count - 1)));
        return x =>
        {
            var (along, across) = (0.0, 0.0);
            for (var i = 0; i < x.Length; i++)
            {
                along += axis[i] * scales[i] * x[i];
            }

            for (var i = 0; i < x.Length; i++)
            {
                var rest = scales[i] * x[i] - along * axis[i];
                across += rest * rest;
            }

            return along * along + condition * across;
        };
    }

    private static double Rugged(ReadOnlySpan<double> x) => Functions.Rastrigin(x) + Square(x[0] - x[^1]);

    private static double Cone(ReadOnlySpan<double> x) => Math.Sqrt(Functions.Rosenbrock(x));

    private static double Square(double x) => x * x;

    private static double Microseconds(Objective objective, int n, int budget)
    {
        static double Now() => Process.GetCurrentProcess().TotalProcessorTime.TotalMicroseconds;
        var (started, runs) = (Now(), Math.Max(1, 10_000 / budget));
        var spent = Enumerable.Range(1, runs)
            .Sum(seed => Cma.Auto(Vec.Filled(n, 3), 2, budget).Minimize(objective, seed: seed).Evaluations);
        return (Now() - started) / spent;
    }
}
