using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>Draws a trail over a landscape, with a key below.</summary>
internal sealed class EllipseMap(Trail trail, Landscape landscape, Window window)
{
    public const int Width = 860;

    private const int MostEllipses = 30;
    private const float Top = 14;
    private const float Right = 20;
    private const float Below = 66;

    public int Height => (int)Math.Round(Top + Below + window.Shape * (Width - Right - Panel.RoomFor(window.Y, 500) - 8));

    public void Draw(Sheet sheet, SKRect page)
    {
        var left = page.Left + 8 + Panel.RoomFor(window.Y, page.Height - Top - Below);
        var area = Fitted(new(left, page.Top + Top, page.Right - Right, page.Bottom - Below));
        using var panel = new Panel(area, window.X, window.Y);
        var shown = Visible(panel);
        var (first, last) = (shown[0].Generation, shown[^1].Generation);

        using var pixels = Ground(area, sheet.Scale);
        using var ground = new Image(pixels);
        panel.Plot.Add.ImageRect(ground, new(0, 1, 0, 1)).AntiAlias = false;
        foreach (var ellipse in shown)
        {
            var outline = panel.Plot.Add.Polygon([.. ellipse.Outline().Select(panel.Place)]);
            (outline.LineColor, outline.LineWidth, outline.FillColor) = (ColorOf(ellipse), 1.6f, ColorOf(ellipse).WithAlpha(0.03));
        }

        foreach (var run in trail.Ellipses.GroupBy(ellipse => ellipse.Run))
        {
            panel.Line(run.Select(ellipse => (ellipse.X, ellipse.Y)), Ink.Text.WithAlpha(0.7), 0.9f);
        }

        foreach (var ellipse in shown)
        {
            panel.Plot.Add.Marker(panel.Place((ellipse.X, ellipse.Y)), MarkerShape.FilledCircle, 5, ColorOf(ellipse));
        }

        if (trail.Best is { } best)
        {
            panel.Plot.Add.Marker(panel.Place((best.Point[0], best.Point[1])), MarkerShape.FilledDiamond, 15, Ink.Paper);
            panel.Plot.Add.Marker(panel.Place((best.Point[0], best.Point[1])), MarkerShape.FilledDiamond, 10, Ink.Text);
        }

        panel.Draw(sheet, grid: false);
        DrawKey(sheet, new(Math.Min(area.Left, left + 40), area.Bottom + 44), page.Right - Right, first, last);

        Color ColorOf(Ellipse ellipse) => Ink.Time((double)(ellipse.Generation - first) / Math.Max(last - first, 1));
    }

    /// <summary>The largest rectangle of the window's shape, so that a circle stays round whatever the figure's size.</summary>
    private SKRect Fitted(SKRect room) => SKRectI.Round(room.AspectFit(new(1, (float)window.Shape)));

    /// <summary>An even choice of the ellipses that are more than a dot.</summary>
    private Ellipse[] Visible(Panel panel)
    {
        bool IsLarge(Ellipse e) => Math.Max(panel.X(e.X + e.SpreadX) - panel.X(e.X), panel.Y(e.Y) - panel.Y(e.Y + e.SpreadY)) >= 4;
        var large = trail.Ellipses.Where(IsLarge).DefaultIfEmpty(trail.Ellipses[0]).ToArray();
        var stride = (large.Length + MostEllipses - 1) / MostEllipses;
        return [.. large.Where((ellipse, k) => k % stride == 0 || (ellipse.Run != large[k - 1].Run && ellipse.Run < MostEllipses))];
    }

    private SKBitmap Ground(SKRect area, double scale)
    {
        var fineness = Math.Min(scale, 3000 / Math.Max(area.Width, area.Height));
        var (width, height) = ((int)Math.Round(area.Width * fineness), (int)Math.Round(area.Height * fineness));
        SKColor[] tints = [.. Enumerable.Range(0, 101).Select(k => Ink.Ground(k / 100.0).ToSKColor())];
        var failed = Ink.Failed.ToSKColor();
        return new(width, height, isOpaque: true)
        {
            Pixels = Array.ConvertAll(landscape.Shades(width, height, 0.9 * fineness), shade => float.IsNaN(shade) ? failed : tints[(int)(100 * shade)]),
        };
    }

    private void DrawKey(Sheet sheet, SKPoint at, float right, long first, long last)
    {
        const int Steps = 40;
        var x = at.X + sheet.Write(Invariant($"generation {first}"), at.X, at.Y, Ink.Muted) + 8;
        for (var k = 0; k < Steps; k++, x += 3)
        {
            sheet.Fill(SKRect.Create(x, at.Y - 4, 4, 8), Ink.Time(k / (Steps - 1.0)));
        }

        x += 9 + sheet.Write(Invariant($"{last}"), x + 9, at.Y, Ink.Muted) + 28;
        var best = trail.Best is { } found ? $"; ◆ best found, f = {Ruler.Number(found.Value, 4)}" : "";
        sheet.Write($"one standard deviation around the mean{best}", x, at.Y, Ink.Muted, most: right - x);
    }
}
