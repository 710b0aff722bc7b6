namespace Cmaes.Functional;

/// <summary>
/// An objective on a grid, cut into bands at quantiles of its values. Like the search itself, the picture then depends on their order alone,
/// whatever their sign or size. The bands are narrowest where the values are best.
/// </summary>
internal sealed class Landscape
{
    private const int Bands = 12;
    private const double Largest = 1e300;

    private readonly double[,] costs;
    private readonly double[] levels;

    private Landscape(double[,] costs)
    {
        double[] sorted = [.. costs.Cast<double>().Where(double.IsFinite).Order()];
        var parts = Enumerable.Range(1, sorted.Length > 0 ? Bands - 1 : 0).Select(k => Math.Pow((double)k / Bands, 2.3));
        (this.costs, levels) =
            (costs, [.. parts.Select(part => sorted[(int)(part * sorted.Length)]).Distinct().Select(level => Above(level, sorted)).OfType<double>()]);
    }

    public static Landscape Of(Objective objective, Window window, int resolution, bool maximizes)
    {
        var costs = new double[resolution, resolution];
        for (var row = 0; row < resolution; row++)
        {
            for (var column = 0; column < resolution; column++)
            {
                var value = objective([window.X.At(column / (resolution - 1.0)), window.Y.At(row / (resolution - 1.0))]);
                costs[row, column] = double.IsFinite(value) ? Math.Clamp(maximizes ? -value : value, -Largest, Largest) : double.NaN;
            }
        }

        return new(costs);
    }

    /// <summary>
    /// Pixels, top row first: 0 in the best band, up to 0.9 in the worst, 1 on a contour line, and NaN where the objective is not finite.
    /// ScottPlot's own contours neither fill nor pass over such places.
    /// </summary>
    public float[] Shades(int width, int height, double lineWidth)
    {
        var shades = new float[height * width];
        for (var row = 0; row < height; row++)
        {
            for (var column = 0; column < width; column++)
            {
                var (cost, slope) = At((column + 0.5) / width, 1 - (row + 0.5) / height, width, height);
                shades[row * width + column] = double.IsNaN(cost) ? float.NaN : (float)Shade(cost, slope * lineWidth);
            }
        }

        return shades;
    }

    // Halfway to the next value, so that no level lies on a plateau.
    private static double? Above(double level, double[] sorted) =>
        Array.FindIndex(sorted, value => value > level) is >= 0 and var next ? (level + sorted[next]) / 2 : null;

    private double Shade(double cost, double reach)
    {
        var band = Array.BinarySearch(levels, cost) is var found && found < 0 ? ~found : found;
        var gap = Math.Min(band > 0 ? cost - levels[band - 1] : double.PositiveInfinity, band < levels.Length ? levels[band] - cost : double.PositiveInfinity);
        var fill = levels.Length > 0 ? 0.9 * band / levels.Length : 0.9;

        // Four steps of coverage smooth a line, and keep the file small.
        var line = gap < reach ? Math.Round(4 * (1 - gap / reach)) / 4 : 0;
        return fill + 0.8 * line * (1 - fill);
    }

    /// <summary>The bilinear interpolant at a place, and how much it changes in one pixel.</summary>
    private (double Cost, double Slope) At(double x, double y, int width, int height)
    {
        var cells = costs.GetLength(0) - 1;
        var (column, row) = ((int)(x * cells), (int)(y * cells));
        var (u, v) = (x * cells - column, y * cells - row);
        var (a, b, c, d) = (costs[row, column], costs[row, column + 1], costs[row + 1, column], costs[row + 1, column + 1]);
        var (below, above) = (a + u * (b - a), c + u * (d - c));
        return (below + v * (above - below), cells * double.Hypot((b - a + v * (d - c - b + a)) / width, (above - below) / height));
    }
}
