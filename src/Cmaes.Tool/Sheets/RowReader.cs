using System.Globalization;

namespace Cmaes.Tool;

/// <summary>Reads a row's cells as a trial's number, settings and outcome. Each fault names its row and column.</summary>
internal sealed class RowReader(StudyFile study, TrialSheet sheet, char? decimalMark)
{
    /// <summary>A spreadsheet saves about ten digits of a number that nobody has touched.</summary>
    private const double Untouched = 1e-8;

    private static readonly string[] Failed = ["failed", "fail", "nan"];
    private static readonly string[] Skipped = ["skip", "skipped"];

    private readonly CellNumbers numbers = sheet.Numbers(study, decimalMark);
    private readonly Func<string, int[]>[] finders = [.. study.Variables.Select(variable => SheetText.Finder(variable.Labels))];
    private readonly int?[] settings = sheet.VariableColumns;
    private readonly int?[] measured = sheet.MeasuredColumns;

    public static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public bool IsSkipped(Row row) => Says(row, Skipped);

    public bool IsEmpty(Row row) => Array.TrueForAll(measured, column => row[column].Text.Length == 0);

    public long? Number(Row row) => row[sheet.NumberColumn].Text.Length == 0
        ? null
        : Read(row, sheet.NumberColumn) is >= 0 and < long.MaxValue and var number && double.IsInteger(number)
            ? (long)number
            : throw Wrong(
                row, sheet.NumberColumn, "is no trial's number. Leave the cell empty for a measurement that was not asked for.");

    /// <summary>Null while some of its numbers are not filled in.</summary>
    public Outcome? Outcome(Row row)
    {
        if (Says(row, Failed))
        {
            return Functional.Outcome.Failed("It was told as failed.");
        }

        double?[] found = [.. measured.Select(column => row[column].Text.Length == 0
            ? default(double?)
            : Read(row, column)
                ?? throw Wrong(row, column, "is no number. Give one without a unit, write failed or skip, or leave the cell empty."))];
        return found.Contains(null) ? null : study.OutcomeOf([.. found.OfType<double>()]);
    }

    /// <param name="asked">
    /// The trial's own point, or null. It stands for settings that have no column, are untouched, or are all left empty.
    /// </param>
    public Vec Point(Row row, Vec? asked)
    {
        if (asked is not { } point)
        {
            return Vec.Generate(settings.Length, k => Setting(row, k));
        }

        return Array.TrueForAll(settings, column => row[column].Text.Length == 0) ? point : Vec.Generate(settings.Length, k =>
        {
            var value = settings[k] is null ? point[k] : Setting(row, k);
            return study.Variables[k].Step == 0 && Math.Abs(value - point[k]) <= Untouched * Math.Abs(point[k]) ? point[k] : value;
        });
    }

    private double Setting(Row row, int k)
    {
        var variable = study.Variables[k];
        var cell = row[settings[k]];
        if (settings[k] is not null && finders[k](cell.Text) is [var label])
        {
            return label;
        }

        // A workbook's error cell reads as empty too.
        if (cell.Text.Length == 0)
        {
            throw sheet.Fault(row, settings[k], $"'{variable.Name}' has no value. Fill in what was used.");
        }

        var number = Read(row, settings[k]);
        try
        {
            return variable.Parse(number?.ToString(CultureInfo.InvariantCulture) ?? cell.Text);
        }
        catch (ArgumentException)
        {
            var near = number is null && Spelling.Nearest(cell.Text, variable.Labels) is { } meant ? $" Did you mean '{meant}'?" : "";
            throw Wrong(row, settings[k], $"is not allowed. The study has {variable}.{near}");
        }
    }

    private bool Says(Row row, string[] words) =>
        Array.Exists(measured, column => words.Contains(row[column].Text, StringComparer.OrdinalIgnoreCase));

    private double? Read(Row row, int? column)
    {
        try
        {
            return numbers.Read(row[column]);
        }
        catch (FormatException doubt)
        {
            throw sheet.Fault(row, column, doubt.Message);
        }
    }

    private Refusal Wrong(Row row, int? column, string what) => sheet.Fault(row, column, $"{Refusal.Quote(row[column].Text)} {what}");
}
