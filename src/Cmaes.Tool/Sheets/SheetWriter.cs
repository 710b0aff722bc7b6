using System.Globalization;
using System.Text;

namespace Cmaes.Tool;

/// <summary>Writes trials as CSV that <c>tell</c> reads back.</summary>
internal sealed class SheetWriter(StudyFile study, char decimalMark)
{
    private readonly char separator = decimalMark == ',' ? ';' : ',';
    private readonly IReadOnlyList<string> columns = TrialSheet.ColumnsOf(study);

    /// <summary>Opens a file that does not exist yet, as an old sheet may hold measurements that were never told.</summary>
    /// <remarks>It gets a byte-order mark, without which Excel assumes the system's code page.</remarks>
    public static StreamWriter Create(string path) => File.Exists(path)
        ? throw new Refusal($"'{path}' exists, and may hold measurements. Give another name, or delete it.")
        : new(new FileStream(path, FileMode.CreateNew), Encoding.UTF8);

    public void WriteAsked(TextWriter writer, IEnumerable<Trial> trials)
    {
        Write(writer, columns);
        foreach (var trial in trials)
        {
            Write(writer, [trial.Number, .. study.Space.Decode(trial.Point), .. study.Measured.Select(_ => "")]);
        }
    }

    public void WriteFinished(TextWriter writer, IEnumerable<Finished> trials)
    {
        Write(writer, [.. columns, StudyReader.Free("failure", columns)]);
        foreach (var trial in trials)
        {
            Write(writer, [trial.Number, .. trial.Input, .. study.NumbersOf(trial.Outcome).Cast<object>(), trial.Outcome.Failure ?? ""]);
        }
    }

    private void Write(TextWriter writer, IEnumerable<object> cells) =>
        writer.Write(string.Join(separator, cells.Select(Text).Select(Quoted)) + "\n");

    private string Text(object cell) => cell switch
    {
        string text => SheetText.Guarded(text),
        bool flag => flag ? "true" : "false",
        double.NaN => "failed",

        // A spreadsheet would take -Infinity for a formula.
        double.NegativeInfinity => "-1E+999",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!.Replace('.', decimalMark),
    };

    private string Quoted(string text) =>
        text.AsSpan().ContainsAny(separator, '"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
