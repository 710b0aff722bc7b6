using System.Text.RegularExpressions;

namespace Cmaes.Tool;

/// <summary>The table of trials in a sheet: its header, the column of each of the study's names, and the rows below.</summary>
internal sealed partial class TrialSheet
{
    private const int MostRowsAboveHeader = 100;

    private readonly string name;
    private readonly Row header;
    private readonly char? separator;
    private readonly int?[] places;
    private readonly int variables;

    private TrialSheet(string name, Header found, int variables)
    {
        (this.name, this.variables) = (name, variables);
        header = found.Row;
        separator = found.Sheet.Separator;
        places = [.. found.Places.Select(columns => columns is [var only] ? only : (int?)null)];

        // Sheets that were joined have their header again.
        var below = found.Sheet.Rows.Where(row => row.Number > header.Number && !places.All(place => row[place] == header[place]));
        Rows = [.. below.Take(Limits.SheetRows + 1)];
        if (Rows.Count > Limits.SheetRows)
        {
            throw new Refusal($"'{name}' is above the limit of {Limits.SheetRows:N0} rows. Tell it in parts.");
        }
    }

    public IReadOnlyList<Row> Rows { get; }

    public int? NumberColumn => places[0];

    public int?[] VariableColumns => places[1..(1 + variables)];

    public int?[] MeasuredColumns => places[(1 + variables)..];

    /// <summary>The trial's number, the variables, the objectives and the constraints.</summary>
    public static IReadOnlyList<string> ColumnsOf(StudyFile study)
    {
        string[] named = [.. study.Variables.Select(variable => variable.Name), .. study.Measured];
        return [StudyReader.Free("trial", named), .. named];
    }

    public static TrialSheet Read(string name, byte[] bytes, StudyFile study, SheetHints hints)
    {
        var columns = ColumnsOf(study);
        var find = SheetText.Finder(columns);
        var headers = SheetFile.Read(name, bytes, hints, columns.Concat(study.Variables.SelectMany(variable => variable.Labels)))
            .Where(sheet => sheet.Separator is not null || hints.Worksheet is null || sheet.Name == hints.Worksheet)
            .Select(sheet =>
                sheet.Rows.Take(MostRowsAboveHeader + 1).Select(row => Header.Of(sheet, row, find, columns.Count)).MaxBy(row => row.Known))
            .OfType<Header>()
            .OrderByDescending(header => header.Known)
            .ToList();
        if (headers is not [{ Known: > 0 }, ..])
        {
            var where = hints.Worksheet is null ? "" : $" in a worksheet {Refusal.Quote(hints.Worksheet)}";
            throw new Refusal($"'{name}' has no header{where}. It needs a row with the names {string.Join(", ", columns.Take(10))}.");
        }

        var count = study.Variables.Count;
        var usable = headers.FindAll(header => header.Missing(count) is null);
        if (usable is [{ Sheet.Separator: null } first, var second, ..])
        {
            throw new Refusal(
                $"'{name}' has trials in the worksheets '{first.Sheet.Name}' and '{second.Sheet.Name}'. Name one with --worksheet.");
        }

        var chosen = usable.FirstOrDefault() ?? headers[0];
        chosen.Require(name, columns, count);
        return new(name, chosen, count);
    }

    public CellNumbers Numbers(StudyFile study, char? decimalMark)
    {
        var texts = VariableColumns.Where((_, k) => !study.Variables[k].Labels.All(RowReader.IsNumber));
        int?[] numeric = [.. places.Except(texts)];
        return new(Rows.SelectMany(row => numeric.Select(column => row[column])), separator, decimalMark);
    }

    public Refusal Fault(Row row, int? column, string what) => new(column is { } index
        ? $"{name}, row {row.Number}, column {Letters(index)} ({header[index].Text}): {what}"
        : $"{name}, row {row.Number}: {what}");

    /// <summary>Refuses a row of a text file whose cells are not where they were meant to be.</summary>
    public void RequireWhole(Row row)
    {
        if (separator is not { } mark)
        {
            return;
        }

        bool IsRow(string line) =>
            line.Count(sign => sign == mark) >= header.Cells.Length - 1 && line.Split(mark).Any(RowReader.IsNumber);
        var swallowing = Array.FindIndex(row.Cells, cell => cell.Text.Split('\n').Skip(1).Any(IsRow));
        if (swallowing >= 0)
        {
            throw Fault(row, swallowing, "A quote is not closed, so the rows below are part of this cell. Close or remove it.");
        }

        // A note after the last value has no header either. From the right, as the typed values stand there.
        var width = header.Cells.Length;
        var isNote = MeasuredColumns.Contains(width - 1) && !RowReader.IsNumber(row[width].Text);
        var maySpill = mark == ',' && row.Cells.Length > width && !isNote;
        for (var column = places.Max() ?? 0; maySpill && column >= 0; column--)
        {
            var joined = $"{row[column].Text},{row[column + 1].Text}";
            if (column != NumberColumn && SplitNumber().IsMatch(joined))
            {
                throw Fault(
                    row, column, $"The row has more cells than the header, so {Refusal.Quote(joined)} may be one number. Use a decimal point.");
            }
        }
    }

    private static string Letters(int column) => (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    [GeneratedRegex(@"^[-+]?[0-9]+,[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex SplitNumber();

    [GeneratedRegex(@"\s*(\([^()]*\)|\[[^\[\]]*\])$")]
    private static partial Regex Unit();

    /// <summary>A row taken as the header.</summary>
    /// <param name="Places">For each of the study's names, the columns that have it.</param>
    private sealed record Header(Worksheet Sheet, Row Row, int[][] Places)
    {
        public int Known => Places.Count(columns => columns.Length > 0);

        public static Header Of(Worksheet sheet, Row row, Func<string, int[]> find, int count)
        {
            ILookup<int, int> Columns(Func<string, string> reading) => row.Cells.Index()
                .SelectMany(cell => find(reading(cell.Item.Text)), (cell, name) => (Name: name, Column: cell.Index))
                .ToLookup(found => found.Name, found => found.Column);

            var named = Columns(text => text);
            var withUnit = Columns(text => find(text).Length > 0 ? "" : Unit().Replace(text, ""));
            return new(
                sheet, row, [.. Enumerable.Range(0, count).Select(name => (named.Contains(name) ? named : withUnit)[name].ToArray())]);
        }

        /// <summary>The first name that needs a column and has none. A trial's number stands in for its settings.</summary>
        public int? Missing(int variables) => Enumerable.Range(0, Places.Length)
            .Skip(1 + (Places[0].Length > 0 ? variables : 0))
            .Cast<int?>()
            .FirstOrDefault(name => Places[name!.Value].Length == 0);

        public void Require(string file, IReadOnlyList<string> names, int variables)
        {
            var at = $"{file}, row {Row.Number}";
            if (Missing(variables) is { } missing)
            {
                var others = Row.Cells.Where((_, column) => !Places.Any(columns => columns.Contains(column))).Select(cell => cell.Text);
                var advice =
                    Spelling.Nearest(names[missing], others) is { } near ? $"If {Refusal.Quote(near)} is meant, rename it." : "Add it.";
                throw new Refusal($"{at}: The header has no column '{names[missing]}'. {advice}");
            }

            if (Places.Index().FirstOrDefault(name => name.Item.Length > 1) is { Item: [var first, var second, ..] } twice)
            {
                throw new Refusal(
                    $"{at}: The columns {Letters(first)} and {Letters(second)} both stand for '{names[twice.Index]}'. Rename one.");
            }

            var uses = Places.SelectMany(columns => columns).CountBy(column => column);
            if (uses.FirstOrDefault(column => column.Value > 1) is { Value: > 1 } shared)
            {
                throw new Refusal($"{at}: Column {Letters(shared.Key)} fits several names. Give it the letter case that the study has.");
            }
        }
    }
}
