using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>A trial as it is drawn. A variable that does not exist in it is NaN.</summary>
internal sealed record Dot(long Number, double Value, bool IsFeasible, double[] Settings);

/// <summary>A grid of panels with one axis of values: over the trials' numbers, and over each variable.</summary>
internal sealed class TrialCharts
{
    /// <summary>With the first panel, they fill six rows of four.</summary>
    public const int MostVariables = 23;

    private const int Shades = 8;

    // Values that span more than this factor would lie flat on a linear axis.
    private const double WidestLinear = 50;

    private readonly Dot[] dots;
    private readonly Variable[] variables;
    private readonly string name;
    private readonly Ruler values;
    private readonly List<Dot> records = [];
    private readonly int columns;
    private readonly int rows;

    public TrialCharts(Dot[] dots, IReadOnlyList<Variable> variables, bool maximize, string name)
    {
        (this.dots, this.name) = (dots, name);
        this.variables = [.. variables.Take(MostVariables)];
        columns = Math.Clamp((int)Math.Ceiling(Math.Sqrt(this.variables.Length + 1)), 2, 4);
        rows = this.variables.Length / columns + 1;

        double[] finite = [.. dots.Select(dot => dot.Value).Where(double.IsFinite)];
        var least = finite.Where(value => value > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        values = !maximize && finite.Min() >= 0 && finite.Max() > WidestLinear * least ? Ruler.Logarithmic(finite) : Ruler.Linear(finite);
        foreach (var dot in dots.Where(dot => dot.IsFeasible && double.IsFinite(dot.Value)))
        {
            if (records is not [.., var best] || (maximize ? dot.Value > best.Value : dot.Value < best.Value))
            {
                records.Add(dot);
            }
        }
    }

    public int Width => 360 * columns;

    public int Height => Math.Max(260 * rows, 400);

    public void Draw(Sheet sheet, SKRect page)
    {
        var width = (page.Width - 8) / columns;
        var height = (page.Height - 8) / rows;
        var ticks = Math.Min(Panel.RoomFor(values, height), 0.4f * width);
        for (var k = 0; k <= variables.Length; k++)
        {
            var left = page.Left + 8 + k % columns * width;
            var top = page.Top + k / columns * height;
            SKRect area = SKRectI.Round(new(left + ticks, top + 0.13f * height, left + width - 20, top + 0.89f * height));
            if (k == 0)
            {
                DrawCourse(sheet, area);
            }
            else
            {
                DrawVariable(sheet, area, k - 1);
            }

            var title = k == 0 ? $"{name} by trial" : variables[k - 1].Name;
            sheet.Write(title, area.Left, area.Top - 13, Ink.Text, size: 15, most: area.Width);
        }
    }

    private void DrawCourse(Sheet sheet, SKRect area)
    {
        var numbers = Ruler.Linear([dots[0].Number, dots[^1].Number]);
        using var panel = new Panel(area, numbers, values);
        double End(int k) => (k + 1 < records.Count ? records[k + 1] : dots[^1]).Number;
        panel.Line(records.SelectMany((best, k) => new[] { (best.Number, best.Value), (End(k), best.Value) }), Ink.Blue, 2);
        Scatter(panel, dot => dot.Number);
        Coordinates[] failures =
            [.. dots.Where(dot => double.IsNaN(dot.Value)).Select(dot => new Coordinates(numbers.Place(dot.Number), 0.985))];
        panel.Plot.Add.Markers(failures, MarkerShape.VerticalBar, 6, Ink.Red);
        panel.Draw(sheet);
        if (failures.Length > 0)
        {
            sheet.Write("failures", area.Right - 4, area.Top + 15, Ink.Red, SKTextAlign.Right, size: 11);
        }
    }

    private void DrawVariable(Sheet sheet, SKRect area, int index)
    {
        const float LeastLabelWidth = 48;
        var variable = variables[index];
        var labels = variable.Labels;
        var ruler = labels.Count > 0 ? new(-0.5, labels.Count - 0.5) { IsBare = true }
            : variable.IsLogarithmic ? Ruler.Logarithmic([variable.Lower, variable.Upper])
            : Ruler.Linear([variable.Lower, variable.Upper]);
        using var panel = new Panel(area, ruler, values);
        Scatter(panel, dot => dot.Settings[index]);
        panel.Draw(sheet);

        var stride = (int)Math.Ceiling(LeastLabelWidth * labels.Count / area.Width);
        for (var k = 0; k < labels.Count; k += stride)
        {
            var room = stride * area.Width / labels.Count - 4;
            sheet.Write(labels[k], panel.X(k), area.Bottom + 14, Ink.Muted, SKTextAlign.Center, Panel.TickSize, room);
        }
    }

    private void Scatter(Panel panel, Func<Dot, double> across)
    {
        Coordinates[] Places(IEnumerable<Dot> some) =>
            [.. some.Select(dot => panel.Place((across(dot), dot.Value))).Where(place => place.AreReal)];
        var size = dots.Length > 500 ? 3 : 5;
        panel.Plot.Add.Markers(Places(dots.Where(dot => !dot.IsFeasible)), MarkerShape.FilledCircle, size, Ink.Failed);
        foreach (var (shade, period) in dots.Chunk(dots.Length / Shades + 1).Index())
        {
            panel.Plot.Add.Markers(
                Places(period.Where(dot => dot.IsFeasible)), MarkerShape.FilledCircle, size, Ink.Time(shade / (Shades - 1.0)));
        }

        panel.Plot.Add.Markers(Places(records.TakeLast(1)), MarkerShape.OpenCircle, 12, Ink.Text);
    }
}
