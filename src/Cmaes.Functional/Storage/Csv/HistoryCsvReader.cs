using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>Reads what <see cref="HistoryCsv"/> wrote. Every fault is a <see cref="StorageException"/> that names its line.</summary>
internal static partial class HistoryCsvReader
{
    public static RunHistory Read(IEnumerable<string> text)
    {
        Line[] lines =
            [.. text.Select((line, k) => (Text: line, Number: k + 1)).Where(line => line.Text.Length > 0).Select(line => Line.Of(line.Text, line.Number))];
        if (lines is not [{ Cells: ["format", ..] } header, .. var body])
        {
            throw new StorageException(StorageFault.Corrupt, "It does not begin with the column 'format' and a comma. Load the file as SaveCsv wrote it.");
        }

        var layout = body.Length > 0 ? Layout(header, body[0]) : null;
        RunHistoryRow[] rows = [.. body.Select(line => Row(line, layout!, header.Cells.Length))];
        return Enumerable.Range(0, rows.Length).Skip(1).FirstOrDefault(k => rows[k].Evaluations <= rows[k - 1].Evaluations) is > 0 and var late
            ? throw body[late].Fault("has no more evaluations than the line before. Sort the rows by evaluations")
            : new(layout, rows);
    }

    private static HistoryLayout Layout(Line header, Line first)
    {
        if (first.Get<int>(0) is > HistoryCsv.Format and var format)
        {
            throw Stored.Newer(format, HistoryCsv.Format);
        }

        Match[] means = [.. header.Cells.Select(cell => MeanColumn().Match(cell)).Where(match => match.Success)];
        var layout = new HistoryLayout(
            first.Get<int>(2),
            first.Cells[1] == "max",
            [.. means.Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))],
            [.. means.Select(match => Cells.Unescaped(match.Groups[2].Value))]);
        return layout.Dimension > 0 && layout.Variables.All(index => index < layout.Dimension) && HistoryCsv.Header(layout).SequenceEqual(header.Cells)
            ? layout
            : throw header.Fault(Invariant($"does not have the columns of a history in {layout.Dimension} variables. Load the file as SaveCsv wrote it"));
    }

    private static RunHistoryRow Row(Line line, HistoryLayout layout, int columns)
    {
        if (line.Cells.Length != columns)
        {
            throw line.Fault(Invariant($"has {line.Cells.Length} cells instead of {columns}. If the file was cut short, delete that line"));
        }

        if (line.Get<int>(0) != HistoryCsv.Format || line.Cells[1] != (layout.Maximizes ? "max" : "min") || line.Get<int>(2) != layout.Dimension)
        {
            throw line.Fault("has another format, goal or dimension than the rest. Keep one search in a file");
        }

        var (means, count) = (HistoryCsv.FixedColumns.Count, layout.Variables.Count);
        var axes = means + 2 * count;
        return new()
        {
            Generation = line.Get<long>(3),
            Evaluations = line.Get<long>(4),
            Restarts = line.Get<int>(5),
            BestSoFar = line.Get<double>(6),
            Violation = line.Get<double>(7),
            Best = line.Get<double>(8),
            Median = line.Get<double>(9),
            Worst = line.Get<double>(10),
            Sigma = line.Get<double>(11),
            AxisRatio = line.Get<double>(12),
            Mean = line.GetVec(means, count),
            StandardDeviations = line.GetVec(means + count, count),
            AxisLengths = line.GetVec(axes, Array.FindLastIndex(line.Cells[axes..], cell => cell.Length > 0) + 1),
        };
    }

    [GeneratedRegex(@"^mean\[([0-9]{1,9})\] (.*)$")]
    private static partial Regex MeanColumn();

    private sealed record Line(string[] Cells, int Number)
    {
        public static Line Of(string text, int number) =>
            new(Functional.Cells.Split(text) ?? throw new Line([], number).Fault("has a quote that is not closed"), number);

        public T Get<T>(int column)
            where T : INumber<T> =>
            T.TryParse(Cells.ElementAtOrDefault(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw Fault(Invariant($"has no valid number in column {column + 1}. Numbers have a decimal point and no grouping, and counts are whole"));

        public Vec GetVec(int first, int count) => Vec.Generate(count, k => Get<double>(first + k));

        public StorageException Fault(string what) => new(StorageFault.Corrupt, Invariant($"Line {Number} {what}."));
    }
}
