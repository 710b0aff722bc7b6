using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>The points of a front as dots, one objective against another.</summary>
internal sealed class FrontChart
{
    /// <summary>
    /// The axes reach this share of the front's range beyond it. Further out, a point that is a hair better in one objective and far worse in
    /// another would squeeze all the rest into a corner.
    /// </summary>
    private const double Overhang = 0.25;

    private readonly ParetoResult result;
    private readonly string[] names;

    public FrontChart(ParetoResult result, string[] names)
    {
        (this.result, this.names) = (result, names);
        var ranges = names.Select((_, j) => (Low: result.Front.Min(p => p.Values[j]), High: result.Front.Max(p => p.Values[j]))).ToArray();
        bool IsNear(double value, (double Low, double High) range) =>
            Math.Max(range.Low - value, value - range.High) <= Overhang * (range.High - range.Low);
        Others = [.. result.NonDominated.Where(point => result.Front.Count == 1 || point.Values.Zip(ranges, IsNear).All(near => near))];
    }

    /// <summary>The non-dominated points that are drawn behind the front.</summary>
    public ParetoPoint[] Others { get; }

    public void Draw(Sheet sheet, SKRect page)
    {
        (int X, int Y)[] pairs = names.Length == 2 ? [(0, 1)] : [(0, 1), (0, 2), (1, 2)];
        var width = page.Width / pairs.Length;
        foreach (var (k, (x, y)) in pairs.Index())
        {
            DrawPair(sheet, SKRect.Create(page.Left + k * width, page.Top + 30, width, page.Height - 30), x, y);
        }

        (string Text, Color Color)[] key =
        [
            (Invariant($"front of {result.Front.Count}"), Ink.Blue),
            ("knee", Ink.Orange),
            (Invariant($"{Others.Length:N0} non-dominated of {result.Evaluations:N0} evaluated"), Ink.Sky),
        ];
        var left = page.Left + 16;
        foreach (var (text, color) in key)
        {
            sheet.Fill(SKRect.Create(left, page.Top + 13, 10, 10), color);
            left += 36 + sheet.Write(text, left + 16, page.Top + 18, Ink.Muted, size: Panel.TickSize, most: Math.Max(page.Right - left - 20, 0));
        }
    }

    private void DrawPair(Sheet sheet, SKRect cell, int x, int y)
    {
        Ruler Along(int objective) => Ruler.Linear(Others.Concat(result.Front).Select(point => point.Values[objective]));
        var (across, up) = (Along(x), Along(y));
        var left = Math.Min(cell.Left + 8 + Panel.RoomFor(up, cell.Height), cell.MidX);
        SKRect area = SKRectI.Round(new(left, cell.Top + 32, cell.Right - 20, cell.Bottom - 52));
        using var panel = new Panel(area, across, up);
        void Dots(IEnumerable<ParetoPoint> points, float size, Color color) =>
            panel.Plot.Add.Markers(points.Select(point => panel.Place((point.Values[x], point.Values[y]))).ToArray(), MarkerShape.FilledCircle, size, color);
        Dots(Others, 3, Ink.Sky.WithAlpha(0.6));
        Dots(result.Front, 9, Ink.Blue);
        Dots(result.Knee, 13, Ink.Orange);
        panel.Draw(sheet);
        sheet.Write(Label(y), area.Left, area.Top - 14, Ink.Text, most: cell.Right - area.Left);
        sheet.Write(Label(x), area.MidX, cell.Bottom - 16, Ink.Text, SKTextAlign.Center, most: area.Width);
    }

    private string Label(int objective) => $"{names[objective]}, {(result.Maximizes[objective] ? "higher" : "lower")} is better";
}
