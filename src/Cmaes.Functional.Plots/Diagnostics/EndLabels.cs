using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>Names each line where it ends, in its own colour, so that there is no legend to cover the data.</summary>
internal static class EndLabels
{
    private const float Leader = 14;
    private const float Pitch = 14;

    public static float RoomFor(Sheet sheet, Chart chart, float most) =>
        Leader + 4 + chart.Curves.Select(curve => sheet.WidthOf(curve.Label ?? "", Panel.TickSize, most)).DefaultIfEmpty().Max();

    public static void Draw(Sheet sheet, Panel panel, Chart chart, float room)
    {
        var ends = chart.Curves
            .Where(curve => curve.Label is not null && curve.Points.Any(point => double.IsFinite(point.Y)))
            .Select(curve => (Curve: curve, Y: panel.Y(curve.Points.Last(point => double.IsFinite(point.Y)).Y)))
            .OrderBy(end => MathF.Round(end.Y))
            .ToArray();

        // Of more lines than fit, the highest, the lowest and a few between them are named.
        const int Few = 7;
        var count = ends.Length * Pitch <= panel.Area.Height ? ends.Length : Math.Min(Few, ends.Length);
        var named = Enumerable.Range(0, count).Select(k => ends[k * (ends.Length - 1) / Math.Max(count - 1, 1)]).ToArray();
        var heights = Apart([.. named.Select(end => end.Y)], panel.Area.Top + Pitch / 2, panel.Area.Bottom - Pitch / 2);
        for (var k = 0; k < count; k++)
        {
            var (curve, x) = (named[k].Curve, panel.Area.Right);
            sheet.Line(new(x + 2, named[k].Y), new SKPoint(x + Leader, heights[k]), curve.Color.WithAlpha(0.55), 0.8f);
            sheet.Write(curve.Label!, x + Leader + 3, heights[k], curve.Color.Darken(0.1), size: Panel.TickSize, most: room - Leader - 3);
        }
    }

    /// <summary>Heights near the ascending wishes, a line apart: the mean of pushing them all down and pushing them all up, moved within the limits.</summary>
    private static float[] Apart(float[] wishes, float top, float bottom) =>
    [
        .. wishes.Select((_, k) =>
        {
            var down = wishes.Take(k + 1).Select((wish, j) => wish + (k - j) * Pitch).Max();
            var up = wishes.Skip(k).Select((wish, j) => wish - j * Pitch).Min();
            return Math.Min(Math.Max((down + up) / 2, top + k * Pitch), bottom - (wishes.Length - 1 - k) * Pitch);
        }),
    ];
}
