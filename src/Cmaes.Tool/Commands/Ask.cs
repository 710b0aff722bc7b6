using System.CommandLine;
using System.Text.Json.Nodes;

namespace Cmaes.Tool;

internal sealed class Ask : Verb
{
    private readonly Option<int?> count;
    private readonly Option<string?> file;
    private readonly Option<bool> waiting;
    private readonly Option<char?> decimalMark;

    public Ask()
        : base("ask", "Write the next trials as a CSV sheet, to measure by hand")
    {
        count = AddCount("--count", "How many; by default the study's workers", Limits.TrialsAsked);
        count.Aliases.Add("-n");
        file = AddOption<string?>("--out", "A new file for the sheet, in place of the output", "file");
        waiting = AddOption<bool>("--waiting", "Write the trials that wait for a value again, and no new ones");
        decimalMark = AddDecimalMark("The sheet's decimal mark; a comma comes with semicolons between the cells");
    }

    public override string[] Examples =>
    [
        "cmaes ask study.toml --count 8 --out monday.csv",
        "cmaes ask study.toml --count 8 --decimal comma --out montag.csv",
        "cmaes ask study.toml --waiting",
    ];

    public override Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var study = ReadStudy(given);
        var path = given.GetValue(file);
        if (path is not null && Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLS")
        {
            throw new Refusal(
                $"'ask' writes CSV, so end '{path}' in .csv. A spreadsheet opens that, and 'tell' also reads it saved as .xlsx.");
        }

        using var open = study.Open();
        var log = study.Resume(open);
        using var sheet = path is null ? null : SheetWriter.Create(path);
        var trials = given.GetValue(waiting) ? log.Trials.UnderWay : Next(log, study, given.GetValue(count) ?? study.Workers, terminal);
        if (sheet is not null || !terminal.WantsJson)
        {
            new SheetWriter(study, given.GetValue(decimalMark) ?? '.').WriteAsked(sheet ?? terminal.Output, trials);
            sheet?.Flush();
        }

        if (sheet is not null || terminal.WantsJson)
        {
            var listed =
                trials.Select(trial => new JsonObject { ["trial"] = trial.Number, ["settings"] = Json.Settings(study, trial.Point) });
            terminal.Answer(
                $"Wrote {Wording.Count(trials.Count, "trial")} to {path}. Fill in {string.Join(", ", study.Measured)}, and use 'cmaes tell'.",
                new() { ["trials"] = new JsonArray([.. listed]) });
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static List<Trial> Next(TrialLog log, StudyFile study, int wanted, Terminal terminal)
    {
        var before = log.Trials.UnderWay;
        var room = study.Budget - log.Trials.State.Evaluations - before.Count;
        var isAtTarget = study.Target is { } target && Stop.Target(target).Check(log.Trials.State).IsSome;
        List<Trial> asked = [];
        while (!isAtTarget && asked.Count < Math.Min(wanted, room) && log.Ask().Case is Trial trial)
        {
            asked.Add(trial);
        }

        HashSet<Vec> taken = [.. study.ReadTrials().Select(trial => trial.Point), .. log.Trials.UnderWay.Select(trial => trial.Point)];
        var isOver = isAtTarget || log.Trials.State.Ended.IsSome;
        while (!isOver && asked.Count < Math.Min(wanted, room) && Fillers.Draw(study, log.Trials, taken) is { } point)
        {
            asked.Add(log.Ask(point));
        }

        if (asked.Count == wanted)
        {
            return asked;
        }

        var why = isAtTarget ? "The target is reached."
            : asked.Count >= room ? $"The budget of {study.Budget} allows no more. Raise it to search on."
            : log.Trials.State.Ended.Case is StopReason ended ? ended.Message
            : "No further settings were found that are neither tried nor waiting.";
        terminal.Note($"{Wording.Count(asked.Count, "new trial")} of {wanted}. {why}");
        if (asked.Count > 0 || before.Count == 0 || isAtTarget)
        {
            return asked;
        }

        terminal.Note("Here are trials that still wait. Write skip as the value of one that you will not measure.");
        return [.. before.Take(wanted)];
    }
}
