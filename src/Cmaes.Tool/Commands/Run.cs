using System.CommandLine;

namespace Cmaes.Tool;

internal sealed class Run : Verb
{
    private readonly Option<int?> workers;
    private readonly Option<int?> timeLimit;
    private readonly Option<bool> retryFailed;
    private readonly Option<bool> quiet;

    public Run()
        : base("run", "Search by running the study's command, going on from its journal")
    {
        workers = AddCount("--workers", "How many programs run at a time, in place of the study's number", Limits.Workers);
        timeLimit = AddCount("--time-limit", "Stop after so many seconds", Limits.Seconds);
        retryFailed = AddOption<bool>("--retry-failed", "Run the journal's failed trials again");
        quiet = AddOption<bool>("--quiet", "Show no progress");
    }

    public override string[] Examples =>
        ["cmaes run study.toml", "cmaes run study.toml --json --quiet", "cmaes run study.toml --workers 16 --time-limit 3600"];

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken token)
    {
        var study = ReadStudy(given);
        var program = study.Program
            ?? throw new Refusal($"{study.Path} has no command. Add one, or measure by hand with 'cmaes ask' and 'cmaes tell'.");
        var atOnce = given.GetValue(workers) ?? study.Workers;
        var evaluator = program.EvaluatorFor(study, atOnce);
        if (program.Unused(study) is [var first, ..] unused)
        {
            terminal.Note(
                $"Warning: the program is not given {string.Join(", ", unused)}. Put {{{first}}} in the command or a template.");
        }

        // Where nothing ever worked, the fault lay with the program, and whoever runs it again has mended that.
        var outcomes = study.ReadOutcomes().Values;
        var wasBroken = outcomes.All(outcome => double.IsNaN(outcome.Value)) && outcomes.Count >= Math.Min(program.FailuresInARow, study.Budget);
        var retries = wasBroken || given.GetValue(retryFailed);
        using var open = study.Open(retries);
        var recording = evaluator.WithJournal(open.Journal.Single(), retries);
        var streak = new FailureStreak(program.FailuresInARow);
        var stop = Stop.Evaluations(open.Budget) | streak.Rule | (study.Target is { } target ? Stop.Target(target) : Stop.Never);
        var progress = given.GetValue(quiet) ? null : terminal.Progress();
        var limit = given.GetValue(timeLimit) is { } seconds ? new TimeLimit(TimeSpan.FromSeconds(seconds)) : default(TimeLimit?);
        Result result;
        try
        {
            result = await (study.Maximizes
                ? open.Start.MaximizeStreamingAsync(recording, atOnce, stop, progress, limit, token)
                : open.Start.MinimizeStreamingAsync(recording, atOnce, stop, progress, limit, token));
        }
        catch (EvaluationException failed)
        {
            var cause = failed.InnerException ?? failed;
            throw cause is ProcessFailedException ? program.Command.Mistake(cause.Message) : new Refusal(cause.Message, ExitCode.BadFile);
        }

        var standing = new Standing(study, result.State);
        var (reason, why) = Ending(result.Reason, study, streak);
        var json = standing.ToJson();
        json["reason"] = reason;
        terminal.Answer($"{standing}\n{why}", json);
        return result.Reason.Kind == StopKind.Cancelled ? ExitCode.Interrupted
            : standing.HasResult && !streak.IsReached ? ExitCode.Done
            : ExitCode.NoResult;
    }

    // The library's own advice is for a programmer.
    private static (string Reason, string Why) Ending(StopReason reason, StudyFile study, FailureStreak streak) => reason.Kind switch
    {
        StopKind.Cancelled => ("interrupted", "Interrupted. The same command goes on."),
        _ when streak.IsReached => (
            "failing",
            $"Stopped, as {study.Program!.FailuresInARow} runs in a row failed. Mend the program and add --retry-failed, or raise 'failures_in_a_row'."),
        StopKind.TimeLimit => ("time limit", "The time is up. The same command goes on."),
        StopKind.Evaluations => ("budget", "The budget is spent. Raise it to search on."),
        StopKind.Target => ("target", "The target is reached."),
        StopKind.Exhausted => ("exhausted", "Every combination has been tried."),
        StopKind.NoFiniteValue => ("failing", "No run gave a value. Mend the program, and run the same command again."),
        StopKind.Infeasible => ("infeasible", "No trial met the constraints. Check that they can hold together, or raise the budget."),
        _ => ("ended", reason.Message),
    };

    /// <summary>Ends a run whose program has stopped working, before that spends the budget. It counts this run's trials only.</summary>
    private sealed class FailureStreak(long most)
    {
        private long successes = -1;
        private long failuresBefore;

        public bool IsReached { get; private set; }

        public Stop Rule => Stop.When("failures in a row", state =>
        {
            if (state.Evaluations - state.Failures.Count != successes)
            {
                successes = state.Evaluations - state.Failures.Count;
                failuresBefore = state.Failures.Count;
            }

            return IsReached |= state.Failures.Count - failuresBefore >= most;
        });
    }
}
