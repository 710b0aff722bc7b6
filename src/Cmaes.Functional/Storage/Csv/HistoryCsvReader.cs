namespace Cmaes.Functional;

/// <summary>
/// Reads what <see cref="HistoryCsv"/> wrote, also after a spreadsheet saved it again. Every fault is a <see cref="StorageException"/> that names its line.
/// </summary>
internal sealed class HistoryCsvReader
{
    private readonly Sheet sheet;
    private readonly HistoryColumns columns;
    private readonly HistoryLayout layout;
    private readonly SheetNumbers numbers;
    private readonly int[] fixedColumns;
    private readonly int[] means;
    private readonly int[] deviations;
    private readonly int[] positions;
    private readonly int[] axes;

    private HistoryCsvReader(Sheet sheet, HistoryColumns columns)
    {
        this.sheet = sheet;
        this.columns = columns;
        var first = sheet.Rows[0];
        numbers = new([], sheet.Separator);
        var format = Count(first, "format");
        if (format > HistoryCsv.Format)
        {
            throw Stored.Newer(format, HistoryCsv.Format);
        }

        layout = columns.Layout((int)Count(first, "dimension", int.MaxValue), Maximizes(first));
        var all = columns.Of(layout);
        var count = layout.Variables.Count;
        fixedColumns = all[..HistoryCsv.FixedColumns.Count];
        means = all[fixedColumns.Length..][..count];
        deviations = all[(fixedColumns.Length + count)..][..count];
        positions = all[(fixedColumns.Length + 2 * count)..][..(layout.HasRanges ? count : 0)];
        axes = all[(fixedColumns.Length + 2 * count + positions.Length)..];
        numbers = new(sheet.Rows.SelectMany(row => all.Select(column => row[column])), sheet.Separator);
    }

    public static RunHistory Read(byte[] file)
    {
        var sheet = Sheet.Read(file, HistoryColumns.IsHeader) ?? throw new StorageException(
            StorageFault.Corrupt, "No line is the header of a history, with 'format', 'goal' and the other columns. Give a CSV file from SaveCsv.");
        return sheet.Rows.Length == 0 ? new(null, []) : new HistoryCsvReader(sheet, new(sheet.Header)).History();
    }

    private RunHistory History()
    {
        RunHistoryRow[] rows = [.. sheet.Rows.Select(Row)];
        var late = Enumerable.Range(1, rows.Length - 1).FirstOrDefault(k => rows[k].Evaluations <= rows[k - 1].Evaluations);
        return late == 0 ? new(layout, rows) : throw sheet.Rows[late].Fault("has no more evaluations than the line before. Sort the rows by evaluations");
    }

    private RunHistoryRow Row(SheetRow row)
    {
        RequireWidth(row);
        if (Count(row, "format") != HistoryCsv.Format || Maximizes(row) != layout.Maximizes || Count(row, "dimension") != layout.Dimension)
        {
            throw row.Fault("has another format, goal or dimension than the rest. Keep one search in a file");
        }

        return new()
        {
            Generation = Count(row, "generation"),
            Evaluations = Count(row, "evaluations"),
            Restarts = (int)Count(row, "restarts", int.MaxValue),
            BestSoFar = Number("best_so_far"),
            Violation = Number("violation"),
            Best = Number("best"),
            Median = Number("median"),
            Worst = Number("worst"),
            Sigma = Number("sigma"),
            AxisRatio = Number("axis_ratio"),
            Mean = Numbers(means),
            Positions = Numbers(positions),
            StandardDeviations = Numbers(deviations),
            AxisLengths = Numbers(axes[..(Array.FindLastIndex(axes, column => row[column].Length > 0) + 1)]),
        };

        double Number(string name) => numbers.Number(row, columns.Of(name));
        Vec Numbers(int[] places) => Vec.From(places.Select(column => numbers.Number(row, column)));
    }

    // Some spreadsheets leave out the empty cells at a row's end, and axes may be empty. A row without its line end may have lost them instead.
    private void RequireWidth(SheetRow row)
    {
        var width = sheet.Header.Cells.Length;
        var needed = fixedColumns.Concat(means).Concat(deviations).Concat(positions).Concat(row.IsEnded ? [] : axes).Max() + 1;
        if (row.Cells.Length < needed || !row.Cells.Skip(width).All(string.IsNullOrWhiteSpace))
        {
            var advice = row.Cells.Length < needed ? "If the file was cut short, delete that line" : "Give each column a name";
            throw row.Fault(Invariant($"has {row.Cells.Length} cells instead of {width}. {advice}"));
        }
    }

    private long Count(SheetRow row, string name, long most = long.MaxValue) => numbers.Count(row, columns.Of(name), most);

    private bool Maximizes(SheetRow row) => row[columns.Of("goal")].ToUpperInvariant() switch
    {
        "MAX" => true,
        "MIN" => false,
        _ => throw row.Fault("has a goal that is neither 'min' nor 'max'"),
    };
}
