using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmaes.Tool;

/// <summary>
/// Reads numbers with a decimal point or comma. Whether 1,234 is above a thousand is told by the sheet's other cells, or else
/// asked.
/// </summary>
internal sealed partial class CellNumbers
{
    private readonly char? given;
    private readonly char? usual;

    /// <param name="cells">All that should hold numbers.</param>
    /// <param name="separator">Where no cell tells, commas go with decimal points and semicolons with decimal commas.</param>
    /// <param name="given">The decimal mark, if the user has named it.</param>
    public CellNumbers(IEnumerable<Cell> cells, char? separator, char? given)
    {
        this.given = given;
        var texts = cells.Where(cell => cell.Number is null).Select(cell => Plain(cell.Text)).Where(text => !Doubtful().IsMatch(text));
        usual = texts.Select(OnlyMarkOf).OfType<char>().Distinct().ToArray() switch
        {
            [var only] => only,
            [] when separator == ',' => '.',
            [] when separator == ';' => ',',
            _ => null,
        };
    }

    public static double? Infinite(string text) => text.ToUpperInvariant().TrimStart('+') switch
    {
        "INF" or "INFINITY" or "∞" => double.PositiveInfinity,
        "-INF" or "-INFINITY" or "-∞" => double.NegativeInfinity,
        _ => null,
    };

    /// <summary>Null if the cell holds no number.</summary>
    /// <exception cref="FormatException">It may be read in two ways.</exception>
    public double? Read(Cell cell)
    {
        var text = Plain(cell.Text);
        if (cell.Number is not null || given is not null)
        {
            return cell.Number ?? Parse(text, given!.Value);
        }

        if (Doubtful().IsMatch(text))
        {
            var mark = text[^4];
            return mark == usual
                ? Parse(text, mark)
                : throw new FormatException(
                    $"In '{cell.Text}', '{mark}' may mark decimals or thousands. Add --decimal point or --decimal comma.");
        }

        return Parse(text, '.') ?? Parse(text, ',');
    }

    private static char? OnlyMarkOf(string text) => (Parse(text, '.'), Parse(text, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    private static double? Parse(string text, char decimalMark)
    {
        var pointed = decimalMark == '.' ? text : string.Concat(text.Select(sign => sign switch { '.' => ',', ',' => '.', _ => sign }));
        return WithPoint().IsMatch(pointed)
            ? double.Parse(Grouping().Replace(pointed, ""), NumberStyles.Float, CultureInfo.InvariantCulture)
            : Infinite(text);
    }

    private static string Plain(string text) => string.Concat(text.Select(sign => sign switch
    {
        '\u2212' or '\u2013' => '-',
        >= '\uFF0B' and <= '\uFF19' => (char)(sign - '\uFF10' + '0'),
        _ => sign,
    }));

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+]?(([0-9]+|[1-9][0-9]{0,2}([, '\u00A0\u202F\u2019][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"[, '\u00A0\u202F\u2019]")]
    private static partial Regex Grouping();
}
