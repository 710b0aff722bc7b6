using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>The font. It is built in, because on a machine without fonts ScottPlot draws no text, and so that every machine draws the same figure.</summary>
internal static class Lettering
{
    public static byte[] FontFile { get; } = Read();

    public static SKTypeface Typeface { get; } = SKTypeface.FromData(SKData.CreateCopy(FontFile));

    /// <summary>An installed font for a text with a letter that the built-in one lacks, where there is one.</summary>
    public static SKTypeface For(string text) =>
        text.EnumerateRunes().Select(rune => rune.Value).FirstOrDefault(letter => !Typeface.ContainsGlyph(letter)) is > 0 and var missing
            ? SKFontManager.Default.MatchCharacter(missing) ?? Typeface
            : Typeface;

    private static byte[] Read()
    {
        using var stream = typeof(Lettering).Assembly.GetManifestResourceStream("Inter-Regular.otf")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
