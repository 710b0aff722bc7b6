using System.Globalization;

namespace Cmaes.Benchmarks.Coco;

/// <summary>The share of targets reached against the evaluations per dimension, for one search in one dimension.</summary>
internal sealed record Curve(string Search, int Dimension, IReadOnlyList<(double Budget, double Share)> Points)
{
    private const string Header = "search,dimension,budget,share";
    private const int PointsInDecade = 10;

    public static Curve Of(string search, int dimension, IReadOnlyList<Runtimes> trials, int budget) => new(
        search,
        dimension,
        [
            .. Enumerable.Range(0, 10 * PointsInDecade)
                .Select(k => Math.Pow(10, (double)k / PointsInDecade))
                .TakeWhile(shown => shown <= budget)
                .Select(shown => (shown, trials.ShareOfTargets(shown))),
        ]);

    /// <exception cref="UsageException">The file was not written by <see cref="AppendTo"/>.</exception>
    public static IReadOnlyList<Curve> Read(string file) =>
        File.ReadAllLines(file) is [Header, .. var lines]
        && lines.Select(line => line.Split(',')).ToList() is var rows
        && rows.All(row => row.Length == 4 && row[1..].All(cell => Parse(cell) >= 0))
            ? [.. from row in rows
                  group (Parse(row[2]), Parse(row[3])) by (Search: row[0], Dimension: (int)Parse(row[1])) into points
                  select new Curve(points.Key.Search, points.Key.Dimension, [.. points])]
            : throw new UsageException($"'{file}' does not have the columns {Header}. Write it with coco --curves.");

    public void AppendTo(string file) => File.AppendAllLines(
        file, [.. File.Exists(file) ? [] : new[] { Header }, .. Points.Select(point => $"{Search},{Dimension},{point.Budget:G6},{point.Share:F4}")]);

    private static double Parse(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
