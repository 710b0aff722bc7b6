using System.Globalization;
using System.Text;
using HarfBuzzSharp;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace Cmaes.Functional;

/// <summary>Sets a line that the built-in font cannot: it finds a font for each letter, orders the words, and has HarfBuzz join the letters.</summary>
/// <param name="given">The user's font, which goes before the installed ones. It is disposed with this.</param>
internal sealed class Typesetter(SKTypeface? given) : IDisposable
{
    private readonly Dictionary<SKTypeface, SKShaper> shapers = [];

    public static bool IsNeededFor(string text) => !Lettering.Typeface.ContainsGlyphs(text) || Letters(text).Length < text.Length;

    public static SKFont Font(SKTypeface typeface, float size) => new(typeface, size) { Subpixel = true, Hinting = SKFontHinting.None };

    public float Measure(string text, float size) => Set(text, size).Sum(stretch => stretch.Width);

    /// <summary>The text, or as much of its start as fits before an ellipsis.</summary>
    public string Fit(string text, float size, float most)
    {
        if (Measure(text, size) <= most)
        {
            return text;
        }

        var letters = Letters(text);
        string Start(int count) => string.Concat(letters[..count]) + "…";
        var (fits, overflows) = (0, letters.Length);
        while (overflows - fits > 1)
        {
            var middle = (fits + overflows) / 2;
            (fits, overflows) = Measure(Start(middle), size) <= most ? (middle, overflows) : (fits, middle);
        }

        return Start(fits);
    }

    public void Draw(SKCanvas canvas, string text, float size, SKPoint left, SKPaint paint)
    {
        foreach (var stretch in Set(text, size))
        {
            using var font = Font(stretch.Typeface, size);
            using var builder = new SKTextBlobBuilder();
            builder.AddPositionedRun(stretch.Glyphs, font, stretch.Places);
            using var blob = builder.Build();
            if (blob is not null)
            {
                canvas.DrawText(blob, left.X, left.Y, paint);
            }

            left.X += stretch.Width;
        }
    }

    /// <summary>The stretches of one font, script and direction, from the left.</summary>
    public List<Stretch> Set(string text, float size)
    {
        var letters = Letters(text);
        var levels = ReadingOrder.Levels(letters);
        var fonts = FontsFor(text);
        SKTypeface?[] chosen = [.. letters.Select(letter => Array.Find(fonts, font => Has(font, letter)))];

        var stretches = new List<Stretch>();
        for (int start = 0, end = 1; end <= letters.Length; end++)
        {
            if (end == letters.Length || chosen[end] != chosen[start] || levels[end] != levels[start] || MixesScripts(letters[start..(end + 1)]))
            {
                stretches.Add(chosen[start] is { } font
                    ? Shape(string.Concat(letters[start..end]), font, levels[start], size)
                    : Boxes(letters[start..end], levels[start], size));
                start = end;
            }
        }

        ReadingOrder.Arrange(stretches, stretch => stretch.Level);
        return stretches;
    }

    public void Dispose()
    {
        Array.ForEach([.. shapers.Values], shaper => shaper.Dispose());
        given?.Dispose();
    }

    /// <summary>Each letter with its accents.</summary>
    private static string[] Letters(string text)
    {
        int[] starts = [.. StringInfo.ParseCombiningCharacters(text), text.Length];
        return [.. starts.Zip(starts.Skip(1), (start, end) => text[start..end])];
    }

    // Joiners, marks of direction and variation selectors steer the shaping, and need no glyph.
    private static IEnumerable<int> Visible(string text) => text.EnumerateRunes()
        .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format && rune.Value is not (>= 0xFE00 and <= 0xFE0F))
        .Select(rune => rune.Value);

    // Spaces, digits and signs belong to whichever script they stand in.
    private static bool MixesScripts(string[] letters) => letters
        .Select(letter => UnicodeFunctions.Default.GetScript(Rune.GetRuneAt(letter, 0).Value))
        .Where(script => !script.Equals(Script.Common) && !script.Equals(Script.Inherited))
        .Distinct().Skip(1).Any();

    private static bool Has(SKTypeface font, string text) => Visible(text).All(font.ContainsGlyph);

    /// <summary>Boxes for letters that no font here has. They are as wide as such letters, which the viewer of an SVG may well have.</summary>
    private static Stretch Boxes(string[] letters, int level, float size)
    {
        const char FirstSquareLetter = '\u2E80';
        var pitch = size * (letters.Any(letter => letter[0] >= FirstSquareLetter) ? 1 : 0.65f);
        return new(Lettering.Typeface, level, new ushort[letters.Length], [.. letters.Select((_, k) => new SKPoint(k * pitch, 0))], letters.Length * pitch);
    }

    /// <summary>In the order of preference. A word looks best in one font, so one that has the whole text goes before the built-in one.</summary>
    private SKTypeface[] FontsFor(string text)
    {
        int[] missing = [.. Visible(text).Distinct().Where(letter => !Lettering.Typeface.ContainsGlyph(letter))];
        SKTypeface[] own = given is not null && missing.Any(given.ContainsGlyph) ? [given] : [];
        var installed = missing.Where(letter => given?.ContainsGlyph(letter) is not true).SelectMany(Lettering.Installed)
            .CountBy(font => font).OrderByDescending(font => font.Value).Select(font => font.Key);
        SKTypeface[] others = [.. own, .. installed];
        return (own.Length > 0 ? own : others).FirstOrDefault(font => Has(font, text)) is { } whole ? [whole] : [Lettering.Typeface, .. others];
    }

    private Stretch Shape(string text, SKTypeface typeface, int level, float size)
    {
        if (!shapers.TryGetValue(typeface, out var shaper))
        {
            shaper = shapers[typeface] = new(typeface);
        }

        using var buffer = new HarfBuzzSharp.Buffer();
        buffer.AddUtf16(text);
        buffer.Direction = level % 2 == 1 ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.GuessSegmentProperties();
        using var font = Font(typeface, size);
        var shaped = shaper.Shape(buffer, font);
        return new(typeface, level, [.. shaped.Codepoints.Select(glyph => (ushort)glyph)], shaped.Points, shaped.Width);
    }

    internal sealed record Stretch(SKTypeface Typeface, int Level, ushort[] Glyphs, SKPoint[] Places, float Width);
}
