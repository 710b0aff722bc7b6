using System.CommandLine;

namespace Cmaes.Tool;

internal sealed class Show : Verb
{
    private readonly Option<bool> csv;
    private readonly Option<char?> decimalMark;

    public Show()
        : base("show", "Print the best so far, or the front of several objectives; also during a run")
    {
        csv = AddOption<bool>("--csv", "Print the finished trials within the ranges as a sheet");
        decimalMark = AddDecimalMark("The sheet's decimal mark; a comma comes with semicolons between the cells");
    }

    public override string[] Examples =>
        ["cmaes show study.toml", "cmaes show study.toml --json", "cmaes show study.toml --csv > trials.csv"];

    public override Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var study = ReadStudy(given);
        if (!given.GetValue(csv))
        {
            var trials = study.Replay();
            var standing = new Standing(study, trials.State) { Waiting = [.. trials.UnderWay.Select(trial => trial.Number)] };
            terminal.Answer(standing.ToString(), standing.ToJson());
        }
        else if (terminal.WantsJson)
        {
            throw new Refusal("Give either --csv or --json.");
        }
        else
        {
            // Each count comes before its reading, so that a trial which finishes meanwhile is not taken for one outside.
            long finished = study.ReadOutcomes().Count;
            var trials = study.ReadTrials();
            if (finished > trials.Count)
            {
                // Only a replay knows of withdrawn failures.
                finished = study.Replay().State.Evaluations;
                trials = study.ReadTrials();
            }

            new SheetWriter(study, given.GetValue(decimalMark) ?? '.').WriteFinished(terminal.Output, trials);
            if (finished > trials.Count)
            {
                terminal.Note(
                    $"Warning: the sheet lacks {Wording.Count(finished - trials.Count, "trial")} outside the ranges as they are now. " +
                    "Widen those for a sheet of all.");
            }
        }

        return Task.FromResult(ExitCode.Done);
    }
}
