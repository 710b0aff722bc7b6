using System.Globalization;

namespace Cmaes.Functional;

/// <summary>A table of trials for spreadsheets and data frames. The library does not read it back.</summary>
internal static class TrialCsv
{
    public static void Write(TextWriter writer, Layout layout, IReadOnlyList<TrialRow> rows)
    {
        var constraints = rows.Select(row => row.Outcome.Constraints.Count).DefaultIfEmpty().Max();
        string[] limits = constraints == 0 ? [] : ["violation", .. Enumerable.Range(0, constraints).Select(k => Invariant($"constraint[{k}]"))];
        string[] own = ["trial", "value", .. limits, "failure"];
        var names = (layout.IsWide ? [] : layout.Variables).Select(variable => variable.Name);

        // A variable may have the name of one of the table's own columns, which then gives way.
        string Free(string column) => layout.PlaceOf(column) is null ? column : Free($"_{column}");
        WriteLine(writer, [.. own[..^1].Select(Free), .. names.Select(Text), Free(own[^1])]);
        foreach (var row in rows)
        {
            double[] numbers = [row.Number, row.Outcome.Value, .. constraints == 0 ? [] : row.Outcome.Constraints.Prepend(row.Violation)];
            WriteLine(writer, [.. numbers.Select(Number), .. Values(layout, row.Point), Text(row.Outcome.Failure ?? "")]);
        }
    }

    private static string[] Values(Layout layout, Vec point)
    {
        string[] cells = [.. Enumerable.Repeat("", point.Count)];
        foreach (var (place, variable, value) in point.Count > 0 ? layout.Existing(point) : [])
        {
            cells[place] = variable.Options.Count > 0 ? Text(variable.Format(value)) : Number(point[place]);
        }

        return cells;
    }

    // A spreadsheet would take "-Infinity" for a formula.
    private static string Number(double value) => double.IsNegativeInfinity(value) ? "-1E+999" : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Text that stays text: one that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    private static string Text(string text)
    {
        var escaped = Cells.Escaped(text);
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
        return !isNumber && escaped.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{escaped}" : escaped;
    }

    private static void WriteLine(TextWriter writer, IEnumerable<string> cells) => writer.Write(Cells.Join(cells) + "\n");
}
