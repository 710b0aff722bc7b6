namespace Cmaes.Properties.Pareto;

/// <summary>The definitions, computed in the slowest way.</summary>
internal static class Brute
{
    /// <summary>Points between 0 and 1.2, so that some lie beyond a reference point of ones.</summary>
    public static Vec[] Points(long seed, int count, bool three, bool ties) =>
    [
        .. from k in Enumerable.Range(0, count)
           let point = Vec.Generate(three ? 3 : 2, j => 1.2 * RandomKey.FromSeed(seed).For(k).Uniform(j))
           select ties ? point.Map(cost => Math.Floor(4 * cost) / 4) : point,
    ];

    public static bool Dominates(Vec a, Vec b) => a != b && a.Zip(b).All(pair => pair.Item1 <= pair.Item2);

    /// <summary>The volume of those cells of the grid through all points whose lowest corner some point dominates.</summary>
    public static double Hypervolume(IReadOnlyList<Vec> points, Vec reference)
    {
        var lines = Lines(points, reference);
        return Product([.. lines.Select(line => line[..^1])])
            .Where(corner => points.Any(point => point == corner || Dominates(point, corner)))
            .Sum(corner => corner.Select((low, j) => lines[j].First(next => next > low) - low).Aggregate((a, b) => a * b));
    }

    public static IEnumerable<Vec> Corners(IReadOnlyList<Vec> points, Vec reference) => Product(Lines(points, reference));

    private static double[][] Lines(IReadOnlyList<Vec> points, Vec reference) =>
        [.. reference.Select((last, j) => points.Select(point => point[j]).Where(cost => cost < last).Append(last).Distinct().Order().ToArray())];

    private static IEnumerable<Vec> Product(double[][] lines) =>
        lines is [] ? [default] : from first in lines[0] from rest in Product(lines[1..]) select Vec.From(rest.Prepend(first));
}
