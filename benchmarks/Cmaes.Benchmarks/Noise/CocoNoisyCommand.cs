using System.Globalization;
using Cmaes.Benchmarks.Coco;
using MathNet.Numerics.Statistics;

namespace Cmaes.Benchmarks.Noise;

/// <summary>bbob-noisy, started as bbob is. COCO tells the values without noise to its log alone, so the score is read from there.</summary>
internal static class CocoNoisyCommand
{
    private const int FirstFunction = 101;

    private static readonly double[] Targets = [.. Enumerable.Range(0, 51).Select(k => Math.Pow(10, 2 - k / 5.0))];

    private static readonly Group[] Groups =
        [new("moderate noise", 101, 106), new("severe noise", 107, 121), new("severe noise, multimodal", 122, 130), new("all", 101, 130)];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("library", "searches", "dimension", "instances", "seed", "budget");
        var names = arguments.Many("searches", "Auto.Noisy");
        var n = arguments.Numbers("dimension", [10], new Bbob().Dimensions)[0];
        var instances = arguments.Numbers("instances", [1, 2, 3, 4, 5]);
        var budget = arguments.Numbers("budget", [10_000])[0];
        var random = RandomKey.FromSeed(arguments.One("seed", 1));
        Native.Load(arguments.Text("library") ?? throw new UsageException("Give COCO's shared library with --library PATH."));

        int[] budgets = [.. ((int[])[100, 1_000]).Where(shown => shown < budget), budget];
        Figures.Header(["search", "functions", .. budgets.Select(shown => $"{shown:N0} n")]);
        foreach (var name in names)
        {
            var runs = (
                from function in Groups[^1].Functions
                from instance in instances
                select (Function: function, Instance: instance, Log: Logged(name, function, n, instance, (long)budget * n, random))).ToList();
            foreach (var group in Groups)
            {
                var byInstance = runs.Where(run => group.Functions.Contains(run.Function)).ToLookup(run => run.Instance, run => run.Log);
                Figures.Row([name, group.Name, .. budgets.Select(shown => Cell([.. byInstance.Select(logs => logs.Average(log => Share(log, (long)shown * n)))]))]);
            }
        }
    }

    private static double Share(List<(long Evaluations, double Excess)> log, long budget) =>
        Targets.Average(target => log.Exists(line => line.Evaluations <= budget && line.Excess <= target) ? 1 : 0);

    /// <summary>The mean over the instances, and its standard error.</summary>
    private static string Cell(double[] shares) =>
        shares.Length > 1 ? $"{shares.Mean():F3} ± {shares.StandardDeviation() / Math.Sqrt(shares.Length):F3}" : $"{shares[0]:F3}";

    private static List<(long Evaluations, double Excess)> Logged(string name, int function, int n, int instance, long budget, RandomKey seed)
    {
        var random = seed.For(function).For(instance);
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            using (var observer = Observer.Open(folder.FullName, "log"))
            using (var problem = new Problem("bbob-noisy", function, n, instance, observer.Handle, index: function - FirstFunction + 1))
            {
                var search = new Bbob().Pose((mean, sigma) => NoisySearches.Named(name)(mean, sigma, budget), problem, random.For("start"));
                search.Start(random.For("search")).Minimize(problem.Evaluate, Stop.Evaluations(budget));
            }

            return
            [
                .. File.ReadLines(folder.EnumerateFiles("*.dat", SearchOption.AllDirectories).Single().FullName)
                    .Where(line => !line.StartsWith('%'))
                    .Select(line => line.Split(' '))
                    .Select(cells => (long.Parse(cells[0], CultureInfo.InvariantCulture), double.Parse(cells[2], CultureInfo.InvariantCulture))),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
