using System.Globalization;

namespace Cmaes.Functional;

/// <summary>The stored form of a <see cref="RunHistory"/>. Every later release must read it: see docs/formats.md before changing a column.</summary>
internal static class HistoryCsv
{
    public const int Format = 1;

    public static ValueList<string> FixedColumns { get; } =
        ["format", "goal", "dimension", "generation", "evaluations", "restarts", "best_so_far", "violation", "best", "median", "worst", "sigma", "axis_ratio"];

    public static void Write(TextWriter writer, HistoryLayout? layout, IEnumerable<RunHistoryRow> rows)
    {
        WriteLine(writer, Header(layout));
        foreach (var row in rows)
        {
            WriteLine(writer, Line(layout!, row));
        }
    }

    /// <summary>A name never begins a cell, so a spreadsheet takes none for a formula, a number or a date.</summary>
    public static IEnumerable<string> Header(HistoryLayout? layout) => layout is null ? FixedColumns :
    [
        .. FixedColumns,
        .. layout.Variables.Select((index, k) => Invariant($"mean[{index}] {Cells.Escaped(layout.Names[k])}")),
        .. layout.Variables.Select((index, k) => Invariant($"std[{index}] {Cells.Escaped(layout.Names[k])}")),
        .. layout.Variables.Where(_ => layout.HasRanges).Select((index, k) => Invariant($"position[{index}] {Cells.Escaped(layout.Names[k])}")),
        .. RowMaker.Spread(layout.Dimension).Select(rank => Invariant($"axis[{rank}]")),
    ];

    private static IEnumerable<string> Line(HistoryLayout layout, RunHistoryRow row) =>
    [
        Text(Format), layout.Maximizes ? "max" : "min", Text(layout.Dimension), Text(row.Generation), Text(row.Evaluations), Text(row.Restarts),
        Text(row.BestSoFar), Text(row.Violation), Text(row.Best), Text(row.Median), Text(row.Worst), Text(row.Sigma), Text(row.AxisRatio),
        .. row.Mean.Select(Text),
        .. row.StandardDeviations.Select(Text),
        .. row.Positions.Where(_ => layout.HasRanges).Select(Text),
        .. row.AxisLengths.Select(Text),
        .. Enumerable.Repeat("", Math.Min(layout.Dimension, RowMaker.MostColumns) - row.AxisLengths.Count),
    ];

    // The shortest digits that give the same bits back.
    private static string Text<T>(T number)
        where T : IFormattable => number.ToString(null, CultureInfo.InvariantCulture);

    private static void WriteLine(TextWriter writer, IEnumerable<string> cells) => writer.Write(Cells.Join(cells) + "\n");
}
