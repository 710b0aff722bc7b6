using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>The cells of CSV (RFC 4180).</summary>
internal static partial class Cells
{
    public static string Join(IEnumerable<string> cells) => string.Join(',', cells.Select(Quoted));

    /// <summary>The cells of one record, or null if a quote is still open at its end. Spaces may stand around a quoted cell.</summary>
    public static string[]? Split(string record, char separator)
    {
        List<string> cells = [];
        for (var start = 0; start <= record.Length;)
        {
            var opening = record.Length - record.AsSpan(start).TrimStart(' ').Length;
            var isQuoted = opening < record.Length && record[opening] == '"';
            var closing = isQuoted ? ClosingQuote(record, opening) : start;
            if (closing < 0)
            {
                return null;
            }

            var next = record.IndexOf(separator, closing);
            var end = next < 0 ? record.Length : next;
            cells.Add(isQuoted
                ? record[(opening + 1)..closing].Replace("\"\"", "\"", StringComparison.Ordinal) + record[(closing + 1)..end].Trim()
                : record[start..end]);
            start = end + 1;
        }

        return [.. cells];
    }

    /// <summary>
    /// Text that cannot leave its cell. Quotes are not enough: a spreadsheet that splits at semicolons or tabs ignores them in the middle of a line,
    /// and would run what follows as a formula.
    /// </summary>
    public static string Escaped(string text) => Unsafe().Replace(text, match => Invariant($"\\u{(int)match.ValueSpan[0]:X4}"));

    public static string Unescaped(string text) =>
        Escape().Replace(text, match => ((char)int.Parse(match.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());

    private static int ClosingQuote(string record, int opening)
    {
        var quote = record.IndexOf('"', opening + 1);
        while (quote >= 0 && record.AsSpan(quote).StartsWith("\"\""))
        {
            quote = record.IndexOf('"', quote + 2);
        }

        return quote;
    }

    private static string Quoted(string cell) => cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    // Half a surrogate pair has no form in UTF-8.
    [GeneratedRegex(@"[\\;\p{Cc}\p{Zl}\p{Zp}]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\\[uU][0-9A-Fa-f]{4}")]
    private static partial Regex Escape();
}
