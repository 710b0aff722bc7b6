using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>The canvas under the panels, for the text and marks that lie outside their data areas.</summary>
/// <param name="canvas">Where to draw.</param>
/// <param name="scale">Pixels for each point.</param>
/// <param name="typesetter">For the texts that the built-in font cannot set.</param>
/// <param name="keep">Takes such a text in place of the canvas, where the format's viewer sets it.</param>
internal sealed class Sheet(SKCanvas canvas, double scale, Typesetter typesetter, Action<Caption>? keep) : IDisposable
{
    public const float TextSize = 13;

    private const int MostLetters = 300;

    // Room that was made to measure must not fall short by a rounding error.
    private const float Rounding = 0.01f;

    private readonly SKPaint paint = new() { IsAntialias = true };

    public SKCanvas Canvas => canvas;

    /// <summary>Pixels for each point.</summary>
    public double Scale => scale;

    /// <summary>The width of a text in the built-in font, such as a number. A user's text needs <see cref="WidthOf"/>.</summary>
    public static float Measure(string text, float size = TextSize, float most = float.PositiveInfinity)
    {
        using var font = Typesetter.Font(Lettering.Typeface, size);
        return Math.Min(font.MeasureText(Printable(text)), most);
    }

    /// <summary>The width of a text in any script.</summary>
    public float WidthOf(string text, float size = TextSize, float most = float.PositiveInfinity)
    {
        var line = Printable(text);
        return Typesetter.IsNeededFor(line) ? Math.Min(typesetter.Measure(line, size), most) : Measure(line, size, most);
    }

    /// <summary>Writes one line with its middle at the height y, cut short if it is wider than <paramref name="most"/>, and returns its width.</summary>
    public float Write(
        string text, float x, float y, Color color, SKTextAlign align = SKTextAlign.Left, float size = TextSize, float most = float.PositiveInfinity)
    {
        var line = Printable(text);
        var baseline = y + 0.36f * size;
        paint.Color = color.ToSKColor();
        if (Typesetter.IsNeededFor(line))
        {
            return Typeset(typesetter.Fit(line, size, most + Rounding), new(x, baseline), align, size);
        }

        using var font = Typesetter.Font(Lettering.Typeface, size);
        if (font.MeasureText(line) > most)
        {
            line = Printable(line[..font.BreakText(line, Math.Max(most - font.MeasureText("…"), 0))]) + "…";
        }

        canvas.DrawText(line, x, baseline, align, font, paint);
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

    private float Typeset(string line, SKPoint at, SKTextAlign align, float size)
    {
        var width = typesetter.Measure(line, size);
        if (keep is null)
        {
            var shift = align switch { SKTextAlign.Left => 0, SKTextAlign.Center => width / 2, _ => width };
            typesetter.Draw(canvas, line, size, new(at.X - shift, at.Y), paint);
        }
        else
        {
            keep(new(line, at, align, size, paint.Color));
        }

        return width;
    }

    // Control characters, broken surrogates, U+FFFE and U+FFFF have no place on a line, nor in XML.
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Take(MostLetters).Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune));
}
