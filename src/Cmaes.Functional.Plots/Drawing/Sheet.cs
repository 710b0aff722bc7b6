using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>The canvas under the panels, for the text and marks that lie outside their data areas.</summary>
internal sealed class Sheet(SKCanvas canvas, double scale) : IDisposable
{
    public const float TextSize = 13;

    private const int MostLetters = 300;

    private readonly SKPaint paint = new() { IsAntialias = true };

    public SKCanvas Canvas => canvas;

    /// <summary>Pixels for each point.</summary>
    public double Scale => scale;

    public static float Measure(string text, float size = TextSize, float most = float.PositiveInfinity)
    {
        using var font = Font(Printable(text), size);
        return Math.Min(font.MeasureText(Printable(text)), most);
    }

    /// <summary>Writes one line with its middle at the height y, cut short if it is wider than <paramref name="most"/>, and returns its width.</summary>
    public float Write(
        string text, float x, float y, Color color, SKTextAlign align = SKTextAlign.Left, float size = TextSize, float most = float.PositiveInfinity)
    {
        var line = Printable(text);
        using var font = Font(line, size);
        if (font.MeasureText(line) > most)
        {
            line = Printable(line[..font.BreakText(line, Math.Max(most - font.MeasureText("…"), 0))]) + "…";
        }

        paint.Color = color.ToSKColor();
        canvas.DrawText(line, x, y + 0.36f * size, align, font, paint);
        return font.MeasureText(line);
    }

    public void Fill(SKRect area, Color color)
    {
        using var crisp = new SKPaint { Color = color.ToSKColor() };
        canvas.DrawRect(area, crisp);
    }

    public void Line(SKPoint from, SKPoint to, Color color, float width = 1)
    {
        (paint.Color, paint.StrokeWidth) = (color.ToSKColor(), width);
        canvas.DrawLine(from, to, paint);
    }

    public void Dispose() => paint.Dispose();

    private static SKFont Font(string text, float size) => new(Lettering.For(text), size) { Subpixel = true, Hinting = SKFontHinting.None };

    // Control characters and broken surrogates have no place on a line, nor in XML.
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Take(MostLetters).Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune));
}
