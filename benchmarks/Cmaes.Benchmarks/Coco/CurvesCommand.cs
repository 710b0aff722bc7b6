using ScottPlot;
using ScottPlot.TickGenerators;

namespace Cmaes.Benchmarks.Coco;

/// <summary>Draws what <c>coco --curves</c> wrote for the bbob suite, one panel a dimension, beside pycma's results.</summary>
internal static class CurvesCommand
{
    private const string Usage = "curves --from FILE.csv --to FILE.png, where coco --curves wrote the first";

    // pycma 4.4.0 under the same protocol, by dimension: the better of IPOP and BIPOP at 100 n, 1,000 n and 10,000 n evaluations.
    private static readonly Dictionary<int, double[]> Pycma = new() { [5] = [0.254, 0.687, 0.829], [10] = [0.191, 0.609, 0.758], [20] = [0.172, 0.553, 0.697] };

    private static readonly Color[] Inks = [new("#0b5cad"), new("#e0660f"), new("#009e73"), new("#8b1fa0")];

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("from", "to");
        var curves = arguments.Text("from") is { } from && File.Exists(from) && Curve.Read(from) is [_, ..] read ? read : throw new UsageException(Usage);
        var searches = curves.Select(curve => curve.Search).Distinct().ToList();
        var panels = curves.GroupBy(curve => curve.Dimension).OrderBy(panel => panel.Key).ToList();

        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        figure.AddPlots(panels.Count);
        foreach (var (k, panel) in panels.Index())
        {
            Draw(figure.GetPlot(k), panel.Key, panel, searches, first: k == 0);
        }

        figure.SavePng(arguments.Text("to") ?? throw new UsageException(Usage), 420 * panels.Count, 420);
    }

    private static void Draw(Plot plot, int dimension, IEnumerable<Curve> curves, List<string> searches, bool first)
    {
        foreach (var curve in curves)
        {
            var line = plot.Add.ScatterLine(curve.Points.Select(point => new Coordinates(Math.Log10(point.Budget), point.Share)).ToArray());
            (line.Color, line.LineWidth, line.LegendText) = (Inks[searches.IndexOf(curve.Search) % Inks.Length], 2.5f, curve.Search);
        }

        if (Pycma.TryGetValue(dimension, out var shares))
        {
            plot.Add.Markers([2, 3, 4], shares, MarkerShape.FilledDiamond, 10, Colors.Black).LegendText = "pycma";
        }

        plot.Title($"n = {dimension}");
        plot.XLabel("evaluations / n", 14);
        plot.YLabel(first ? "share of bbob targets reached" : "", 14);
        plot.Axes.Bottom.TickGenerator = new NumericManual([1, 2, 3, 4], ["10", "100", "1,000", "10,000"]);
        plot.Axes.SetLimits(1, 4.15, 0, 1);
        plot.Layout.Fixed(new PixelPadding(60, 12, 55, 40));
        (plot.Legend.IsVisible, plot.Legend.Alignment, plot.Legend.ShadowColor) = (first, Alignment.UpperLeft, Colors.Transparent);
    }
}
