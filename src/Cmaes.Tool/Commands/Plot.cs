using System.CommandLine;

namespace Cmaes.Tool;

internal sealed class Plot : Verb
{
    private readonly Option<string?> file;

    public Plot()
        : base("plot", "Draw the trials, or the front of several objectives; also during a run") =>
        file = AddOption<string?>("--out", "A .png or .svg file; by default a PNG with the study's name", "file");

    public override string[] Examples => ["cmaes plot study.toml", "cmaes plot study.toml --out trials.svg"];

    public override Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var study = ReadStudy(given);
        var figure = (study.Front is null ? OfTrials(study) : OfFront(study))
            ?? throw new Refusal("There is nothing to draw, as no trial has a usable value yet.", ExitCode.NoResult);
        var path = given.GetValue(file) ?? study.Beside(".png");
        (figure with { Title = Path.GetFileName(study.Path) }).Save(path);
        terminal.Answer($"Wrote {path}.", new() { ["file"] = path });
        return Task.FromResult(ExitCode.Done);
    }

    private static Figure? OfTrials(StudyFile study)
    {
        var trials = study.ReadTrials();
        return trials.Any(trial => double.IsFinite(trial.Value))
            ? study.Space.PlotTrials(trials, study.Maximizes, study.Objectives[0].Name)
            : null;
    }

    private static Figure? OfFront(StudyFile study) => study.Replay().State.ToPareto() is { Front.Count: > 0 } found
        ? found.PlotFront([.. study.Objectives.Select(aim => aim.Name)])
        : null;
}
