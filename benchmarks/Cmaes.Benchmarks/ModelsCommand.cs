using Cmaes.Benchmarks.Coco;

namespace Cmaes.Benchmarks;

/// <summary>Which search suits which kind of function: the evaluations to 1e-10 from the start 3 with σ = 1.</summary>
internal static class ModelsCommand
{
    private static readonly Dictionary<string, Func<int, Objective>> Kinds = new()
    {
        ["sphere"] = Functions.Sphere,
        ["ellipsoid"] = Functions.Ellipsoid,
        ["rotated-cigar"] = RotatedCigar,
        ["rotated-ellipsoid"] = n => Functions.Ellipsoid(n).Rotated(n, seed: 0),
        ["rotated-rastrigin"] = n => Functions.Rotated(Functions.Rastrigin, n, seed: 0),
    };

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("strategies", "functions", "dimensions", "seeds", "budget");
        var contenders = arguments.Many("strategies", "Recommended", "DiagonalDecoding", "Full", "Separable", "LimitedMemory").Select(Contender.Parse).ToList();
        var names = arguments.Many("functions", "sphere", "ellipsoid", "rotated-cigar", "rotated-ellipsoid");
        var (dimensions, seeds, budget) = (arguments.Numbers("dimensions", [10, 100]), arguments.Numbers("seeds", [1, 2, 3]), arguments.One("budget", 5000L));
        if (!names.All(Kinds.ContainsKey) || dimensions.Contains(1) || budget < 10)
        {
            throw new UsageException($"The functions are {string.Join(", ", Kinds.Keys)}, in dimensions from 2. The budget is per dimension, and at least 10.");
        }

        Figures.Header(["n", "function", .. contenders.Select(contender => contender.Name)]);
        foreach (var (n, name) in from n in dimensions from name in names select (n, name))
        {
            var problem = new TestProblem(name, Kinds[name](n)) { Targets = [1e-10] };
            string Measure(Contender contender) => Summary(
                [.. seeds.Select(seed => new Experiment(contender.Around(contender.Core(Vec.Filled(n, 3), 1)), problem, seed, budget * n))]);
            Figures.Row([n, name, .. contenders.Select(Measure)]);
        }
    }

    private static string Summary(List<Experiment> experiments) =>
        Figures.CostsOfSolved(experiments) is [_, ..] solved
            ? $"{Figures.Median(solved):N0}{(solved.Count < experiments.Count ? $" ({solved.Count} of {experiments.Count})" : "")}"
            : "missed";

    /// <summary>The cigar with a random long axis, in O(n) time.</summary>
    private static Objective RotatedCigar(int n)
    {
        var normals = RandomKey.FromSeed(0).Normals(n);
        var axis = normals / normals.Norm();
        return x =>
        {
            var point = Vec.Of(x);
            var along = point.Dot(axis);
            var across = point - along * axis;
            return along * along + 1e6 * across.Dot(across);
        };
    }
}
