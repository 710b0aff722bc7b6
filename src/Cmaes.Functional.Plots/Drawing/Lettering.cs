using System.Collections.Concurrent;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>
/// The fonts. One is built in, because on a machine without fonts ScottPlot draws no text, and so that every machine draws the same figure.
/// Installed ones serve only for the letters that it lacks.
/// </summary>
internal static class Lettering
{
    private static readonly Lazy<SKTypeface[]> InFolders = new(Scan);
    private static readonly ConcurrentDictionary<int, SKTypeface[]> ByLetter = [];

    public static byte[] FontFile { get; } = Read();

    public static SKTypeface Typeface { get; } = SKTypeface.FromData(SKData.CreateCopy(FontFile));

    /// <summary>The installed fonts that have a letter, the plainest first.</summary>
    public static SKTypeface[] Installed(int letter) => ByLetter.GetOrAdd(letter, _ =>
        SKFontManager.Default.MatchCharacter(letter) is { } matched ? [matched] : [.. InFolders.Value.Where(font => font.ContainsGlyph(letter))]);

    /// <summary>A font from a user's file.</summary>
    public static SKTypeface Open(string path)
    {
        using var data = SKData.CreateCopy(File.ReadAllBytes(path));
        return SKTypeface.FromData(data) ?? throw new InvalidDataException($"'{path}' is no font. Give FontFile a .ttf, .otf or .ttc file.");
    }

    // Skia for Linux comes without fontconfig here, and then matches no letter by itself.
    private static SKTypeface[] Scan()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        string[] folders = ["/usr/share/fonts", "/usr/local/share/fonts", Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts")];
        var within = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 6 };
        return
        [
            .. from folder in folders
               where Directory.Exists(folder)
               from file in Directory.EnumerateFiles(folder, "*", within)
               where Path.GetExtension(file).ToUpperInvariant() is ".TTF" or ".OTF" or ".TTC"
               let font = SKTypeface.FromFile(file)
               where font is not null
               orderby font.IsItalic,
                   Math.Abs(font.FontWeight - (int)SKFontStyleWeight.Normal),
                   font.IsFixedPitch,
                   font.FamilyName.Contains("Sans", StringComparison.Ordinal) descending,
                   file.Length
               select font,
        ];
    }

    private static byte[] Read()
    {
        using var stream = typeof(Lettering).Assembly.GetManifestResourceStream("Inter-Regular.otf")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
