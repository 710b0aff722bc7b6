using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>A ScottPlot plot whose data area is a given rectangle, and spans the places 0 to 1 of two rulers.</summary>
internal sealed class Panel(SKRect area, Ruler x, Ruler y) : IDisposable
{
    public const float TickSize = 12;

    public Plot Plot { get; } = new();

    public SKRect Area => area;

    /// <summary>The room that the tick labels of a vertical axis need.</summary>
    public static float RoomFor(Ruler ruler, float height) =>
        Vertical(ruler, height).Select(tick => Sheet.Measure(tick.Label, TickSize)).DefaultIfEmpty().Max() + 12;

    public float X(double value) => area.Left + (float)x.Place(value) * area.Width;

    public float Y(double value) => area.Bottom - (float)y.Place(value) * area.Height;

    public Coordinates Place((double X, double Y) point) =>
        new Coordinates(x.Place(point.X), y.Place(point.Y)) is { AreReal: true } place ? place : Coordinates.NaN;

    /// <summary>A line that breaks at points that are not finite. A point between two breaks becomes a dot.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, Color color, float width)
    {
        Coordinates[] places = [.. points.Select(Place)];
        bool Drawn(int k) => k >= 0 && k < places.Length && places[k].AreReal;
        var line = Plot.Add.ScatterLine(places, color);
        line.LineWidth = width;
        Coordinates[] lone = [.. places.Where((_, k) => Drawn(k) && !Drawn(k - 1) && !Drawn(k + 1))];
        Plot.Add.Markers(lone, MarkerShape.FilledCircle, places.Length > 3 ? 2 * width : 6, color);
    }

    public void Draw(Sheet sheet, bool grid = true)
    {
        var widest = x.Ticks(area.Width / 90).Select(tick => Sheet.Measure(tick.Label, TickSize)).DefaultIfEmpty().Max();
        Style(Plot.Axes.Bottom, x.Ticks(area.Width / Math.Max(90, 1.7 * widest)));
        Style(Plot.Axes.Left, Vertical(y, area.Height));
        Plot.Axes.Color(Ink.Frame);
        Plot.Axes.Left.TickLabelStyle.ForeColor = Plot.Axes.Bottom.TickLabelStyle.ForeColor = Ink.Muted;
        Plot.Axes.SetLimits(0, 1, 0, 1);
        (Plot.Grid.IsVisible, Plot.Grid.MajorLineColor, Plot.Legend.IsVisible) = (grid, Ink.Grid, false);
        (Plot.FigureBackground.Color, Plot.RenderManager.ClearCanvasBeforeEachRender) = (Colors.Transparent, false);

        // ScottPlot draws again whenever the limits differ from the last time, which would double every translucent stroke.
        Plot.Layout.Fixed(new PixelPadding(area.Left, 1, 40, area.Top));
        var whole = new PixelRect(0, area.Right + 1, area.Bottom + 40, 0);
        using var nowhere = new SKNoDrawCanvas(1, 1);
        Plot.Render(nowhere, whole);
        Plot.Render(sheet.Canvas, whole);
    }

    public void Dispose() => Plot.Dispose();

    private static (double Place, string Label)[] Vertical(Ruler ruler, float height) => ruler.Ticks(Math.Min(height / 48, 8));

    private static void Style(IAxis axis, (double Place, string Label)[] ticks)
    {
        axis.TickGenerator = new NumericManual([.. ticks.Select(tick => new Tick(tick.Place, tick.Label))]);
        (axis.TickLabelStyle.Font, axis.TickLabelStyle.FontSize) = (Lettering.Typeface, TickSize);
    }
}
