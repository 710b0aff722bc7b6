namespace Cmaes.Functional;

/// <summary>The contents of the four panels.</summary>
internal sealed class Charts(IReadOnlyList<RunHistoryRow> rows, IReadOnlyList<string> names, bool maximizes)
{
    public Chart Values()
    {
        var origin = Origin();
        var note = origin is { } best ? $"f as its distance from the best found, {Ruler.Number(best, 10)}" : "";
        double Shown(double value) => Math.Abs(value - (origin ?? 0));
        return new(
            "Values and step size",
            rows.Any(row => double.IsFinite(row.Best)) ? note : "no finite value",
            [
                new("axis ratio", Ink.Orange, 1.6f, OfDistribution(row => row.AxisRatio)),
                new("σ", Ink.Green, 1.6f, OfDistribution(row => row.Sigma)),
                new("median f", Ink.Sky, 1.3f, OfValues(row => Shown(row.Median))),
                new("best f", Ink.Blue, 1.6f, OfValues(row => Shown(row.Best))),
            ],
            IsLog: true)
        {
            Failures = [.. rows.Where(row => !double.IsFinite(row.Median) || !double.IsFinite(row.Best)).Select(row => (double)row.Evaluations)],
        };
    }

    /// <summary>A space's variables have their own units, and the largest would flatten all others.</summary>
    public Chart Mean() => rows[^1].Positions.Count == 0
        ? new("Mean", "", Family(names.Count, k => names[k], row => row.Mean), IsLog: false)
        : new("Mean", "within each variable's own range, from 0 to 1", Family(names.Count, k => names[k], row => row.Positions), IsLog: false)
        {
            Ruler = Ruler.Linear([0, 1]),
        };

    public Chart AxisLengths()
    {
        var count = rows.Max(row => row.AxisLengths.Count);
        var curves = Family(count, k => k == count - 1 ? "longest" : k == 0 ? "shortest" : null, row => row.AxisLengths);
        return new("Principal axis lengths", count > 0 ? "roots of the eigenvalues of C" : "too costly for a search this short", curves, IsLog: true);
    }

    /// <summary>Without σ, which would pull all lines down together and hide how they differ.</summary>
    public Chart StandardDeviations() =>
        new("Standard deviations", "of each variable, divided by σ", Family(names.Count, k => names[k], row => row.StandardDeviations / row.Sigma),
            IsLog: true);

    /// <summary>What to measure values from, so that a logarithmic axis shows their convergence; null if it does so for the values themselves.</summary>
    public double? Origin()
    {
        var finite = rows.Select(row => row.Best).Where(double.IsFinite).ToArray();
        if (finite.Length == 0)
        {
            return null;
        }

        var best = double.IsFinite(rows[^1].BestSoFar) ? rows[^1].BestSoFar : maximizes ? finite.Max() : finite.Min();
        var levelsOff = best > 1e-8 * Math.Min(finite[0], 1) && rows.Any(row => row.Median < 1.01 * best);
        return maximizes || finite.Min() < 0 || levelsOff ? best : null;
    }

    private Curve[] Family(int count, Func<int, string?> label, Func<RunHistoryRow, Vec> read)
    {
        var vectors = rows.ToDictionary(row => row.Evaluations, read);
        double Element(RunHistoryRow row, int k) => vectors[row.Evaluations] is var vector && k < vector.Count ? vector[k] : double.NaN;
        return [.. Enumerable.Range(0, count)
            .Select(k => new Curve(label(k), Ink.Line(k, count), count > 20 ? 0.8f : 1.3f, OfDistribution(row => Element(row, k))))];
    }

    // The row of a restart has the new run's distribution and the old run's values, so their lines break on either side of it.
    private (double, double)[] OfDistribution(Func<RunHistoryRow, double> read) =>
        [.. rows.SelectMany((row, k) => IsRestart(k) ? [(0, double.NaN), (row.Evaluations, read(row))] : Point(row, read))];

    private (double, double)[] OfValues(Func<RunHistoryRow, double> read) =>
        [.. rows.SelectMany((row, k) => IsRestart(k) ? [(row.Evaluations, read(row)), (0, double.NaN)] : Point(row, read))];

    private static (double, double)[] Point(RunHistoryRow row, Func<RunHistoryRow, double> read) => [(row.Evaluations, read(row))];

    private bool IsRestart(int k) => k > 0 && rows[k].Restarts != rows[k - 1].Restarts;
}
