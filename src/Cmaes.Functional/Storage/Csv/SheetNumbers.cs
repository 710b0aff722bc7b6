using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>Reads numbers with a decimal point or a decimal comma. Whether 1,234 is above a thousand is told from the sheet's other cells.</summary>
internal sealed partial class SheetNumbers
{
    private readonly char? decimalMark;

    /// <param name="cells">All cells that hold numbers.</param>
    /// <param name="separator">The sheet's. Where no cell tells, semicolons go with decimal commas.</param>
    public SheetNumbers(IEnumerable<string> cells, char separator) =>
        decimalMark = cells.Where(cell => !Grouped().IsMatch(cell)).Select(LastMark).OfType<char>().Distinct().ToArray() switch
        {
            [] => separator == ';' ? ',' : '.',
            [var only] => only,
            _ => null,
        };

    public double Number(SheetRow row, int column)
    {
        var cell = row[column];
        var mark = LastMark(cell);
        if (Grouped().IsMatch(cell) && mark != decimalMark)
        {
            throw row.Fault(
                Invariant($"has '{cell}' in column {column + 1}, where '{mark}' may mark decimals or thousands. Save the numbers without grouping"));
        }

        return Parsed(row, column, GroupedWithDecimals().IsMatch(cell) ? cell.Replace(mark == '.' ? "," : ".", "", StringComparison.Ordinal) : cell);
    }

    public long Count(SheetRow row, int column, long most = long.MaxValue)
    {
        var cell = row[column];
        var isGrouped = Grouped().IsMatch(cell) && LastMark(cell) != decimalMark;
        if (long.TryParse(isGrouped ? string.Concat(cell.Split(',', '.')) : cell, CultureInfo.InvariantCulture, out var exact) && exact >= 0 && exact <= most)
        {
            return exact;
        }

        var number = Number(row, column);
        return double.IsInteger(number) && number >= 0 && number <= most ? (long)number : throw Invalid(row, column);
    }

    private static double Parsed(SheetRow row, int column, string cell)
    {
        var plain = Infinity().Replace(GroupingSpace().Replace(cell, ""), "Infinity").Replace(',', '.').Replace('\u2212', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : throw Invalid(row, column);
    }

    private static char? LastMark(string cell) => cell.AsSpan().ContainsAny('.', ',') ? cell[cell.AsSpan().LastIndexOfAny('.', ',')] : null;

    private static StorageException Invalid(SheetRow row, int column) =>
        row.Fault(Invariant($"has no valid number in column {column + 1}: '{row[column]}'. Give it the General format; counts are whole"));

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+\u2212]?[0-9]{1,3}([.,])[0-9]{3}(\1[0-9]{3})*(?!\1)[.,][0-9]+$")]
    private static partial Regex GroupedWithDecimals();

    [GeneratedRegex(@"(?<=[0-9])[ '\u00A0\u202F\u2019](?=[0-9]{3})")]
    private static partial Regex GroupingSpace();

    [GeneratedRegex("∞|[iI][nN][fF]$")]
    private static partial Regex Infinity();
}
