using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>The cells of one line of CSV (RFC 4180).</summary>
internal static partial class Cells
{
    public static string Join(IEnumerable<string> cells) => string.Join(',', cells.Select(Quoted));

    /// <summary>The cells, or null if the quotes do not pair up.</summary>
    public static string[]? Split(string line) =>
        !line.Contains('"', StringComparison.Ordinal) ? line.Split(',')
        : Line().Match(line) is { Success: true } match
            ? [.. match.Groups["cell"].Captures.Select(cell => cell.Value.Replace("\"\"", "\"", StringComparison.Ordinal))]
        : null;

    /// <summary>
    /// Text that cannot leave its cell. Quotes are not enough: a spreadsheet that splits at semicolons or tabs ignores them in the middle of a line,
    /// and would run what follows as a formula.
    /// </summary>
    public static string Escaped(string text) => Unsafe().Replace(text, match => Invariant($"\\u{(int)match.ValueSpan[0]:X4}"));

    public static string Unescaped(string text) =>
        Escape().Replace(text, match => ((char)int.Parse(match.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());

    private static string Quoted(string cell) => cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    [GeneratedRegex("""^(?>"(?<cell>(?:[^"]|"")*)"|(?<cell>[^",]*))(?:,(?>"(?<cell>(?:[^"]|"")*)"|(?<cell>[^",]*)))*$""")]
    private static partial Regex Line();

    // Half a surrogate pair has no form in UTF-8.
    [GeneratedRegex(@"[\\;\p{Cc}\p{Zl}\p{Zp}]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\\u[0-9A-F]{4}")]
    private static partial Regex Escape();
}
