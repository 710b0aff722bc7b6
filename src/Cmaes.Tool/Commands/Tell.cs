using System.CommandLine;

namespace Cmaes.Tool;

internal sealed class Tell : Verb
{
    private readonly Argument<string> file = new("sheet") { Description = "A CSV or .xlsx file, or - for standard input" };
    private readonly Option<bool> earlier;
    private readonly Option<char?> decimalMark;
    private readonly Option<string?> encoding;
    private readonly Option<string?> worksheet;

    public Tell()
        : base("tell", "Take in a sheet of measurements, asked for or not", assumesStudy: false)
    {
        Add(file);
        earlier = AddOption<bool>("--earlier", "Ignore the sheet's trial numbers, as they are of another search");
        decimalMark = AddDecimalMark("The decimal mark, where the sheet does not show it");
        encoding = AddOption<string?>("--encoding", "A legacy code page, where the sheet does not show it", "name");
        worksheet = AddOption<string?>("--worksheet", "Which of a workbook's sheets, where several have trials", "name");
    }

    public override string[] Examples =>
        ["cmaes tell study.toml monday.csv", "cmaes tell study.toml last-year.xlsx --earlier", "cmaes tell study.toml montag.txt --decimal comma"];

    public override Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var study = ReadStudy(given);
        var path = given.GetRequiredValue(file);
        var bytes = path == "-"
            ? InputFile.Read(terminal.Input(), path, Limits.SheetBytes)
            : InputFile.Read(path, Limits.SheetBytes, "Give a sheet of measurements.");
        var sheet = TrialSheet.Read(path, bytes, study, new(given.GetValue(encoding), given.GetValue(worksheet)));

        using var open = study.Open();
        var log = study.Resume(open);
        var telling = new Telling(study, sheet, log.Trials, given.GetValue(decimalMark), given.GetValue(earlier));
        telling.WriteTo(log, token);
        if (study.Variables.Where((_, k) => sheet.VariableColumns[k] is null).ToList() is [_, ..] absent && telling.Answered > 0)
        {
            terminal.Note(
                $"The sheet has no column for {string.Join(", ", absent.Select(variable => variable.Name))}, so the asked settings count.");
        }

        var standing = new Standing(study, log.Trials.State) { Waiting = [.. log.Trials.UnderWay.Select(trial => trial.Number)] };
        var json = standing.ToJson();
        json["told"] = telling.Answered + telling.Added;
        json["repeated"] = telling.Repeated;
        json["empty"] = telling.Empty;
        terminal.Answer($"{Summary(telling)}\n{standing}", json);
        return Task.FromResult(ExitCode.Done);
    }

    private static string Summary(Telling telling)
    {
        (int Count, string What)[] details =
        [
            (telling.Changed, "at other settings than asked"),
            (telling.Added, "not asked for"),
            (telling.Repeated, "told before"),
            (telling.Skipped, "skipped"),
            (telling.Empty, "not filled in"),
        ];
        var listed = string.Join(", ", details.Where(detail => detail.Count > 0).Select(detail => $"{detail.Count} {detail.What}"));
        return $"Told {Wording.Count(telling.Answered + telling.Added, "measurement")}.{(listed.Length > 0 ? $" Rows: {listed}." : "")}";
    }
}
