using System.Text;
using System.Text.RegularExpressions;

namespace Cmaes.Tool;

/// <summary>How names and choices go into a sheet, and how they are known again.</summary>
internal static partial class SheetText
{
    /// <summary>
    /// Text that a spreadsheet will not run as a formula, as it has an apostrophe in front. One that splits at another separator than the
    /// sheet's ignores quotes, so text after any separator is guarded too.
    /// </summary>
    public static string Guarded(string text) => FormulaStart().Replace(Control().Replace(text, " "), "'");

    /// <summary>The places of the words that a cell may stand for, under the strictest comparison that finds any.</summary>
    public static Func<string, int[]> Finder(IEnumerable<string> words)
    {
        (int Index, string Item)[] listed = [.. words.Index()];
        var written = listed.ToLookup(word => Guarded(word.Item).Trim(), word => word.Index);
        var plain = listed.ToLookup(word => word.Item.Trim(), word => word.Index);
        var loose = listed
            .SelectMany(word => new[] { word.Item, Guarded(word.Item) }.Select(Loose).Distinct(), (word, form) => (word.Index, form))
            .ToLookup(word => word.form, word => word.Index, StringComparer.OrdinalIgnoreCase);
        return cell => [.. written.Contains(cell) ? written[cell] : plain.Contains(cell) ? plain[cell] : loose[Loose(cell)]];
    }

    // macOS stores accents apart from their letters. Going through runes mends what Normalize would throw at.
    private static string Loose(string text)
    {
        var visible = text.Trim().EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0x200B));
        return string.Concat(visible.Select(rune => Rune.IsWhiteSpace(rune) ? new(' ') : rune)).Normalize();
    }

    [GeneratedRegex("""(?<=^|[;,|])(?=[\s"]*[-=+@'])""")]
    private static partial Regex FormulaStart();

    [GeneratedRegex(@"[\p{Cc}\p{Zl}\p{Zp}]")]
    private static partial Regex Control();
}
