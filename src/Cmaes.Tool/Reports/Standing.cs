using System.Text.Json.Nodes;

namespace Cmaes.Tool;

/// <summary>What a search has found: its best trial, or its front.</summary>
internal interface IFinding
{
    /// <summary>Whether there is anything, and that meets the constraints.</summary>
    bool IsUsable { get; }

    IEnumerable<string> Lines();

    JsonObject ToJson();
}

/// <summary>Where a search stands, for a person and for a script.</summary>
internal sealed class Standing
{
    private const int MostWaitingListed = 12;

    private readonly StudyFile study;
    private readonly long evaluations;
    private readonly long outsideRanges;
    private readonly string[] causes;
    private readonly IFinding finding;

    public Standing(StudyFile study, State state)
    {
        this.study = study;
        var trials = study.ReadTrials();
        evaluations = state.Evaluations;
        outsideRanges = evaluations - trials.Count;
        causes = [.. trials.Where(trial => double.IsNaN(trial.Value)).Select(trial => CauseOf(trial.Outcome))];
        finding = study.Front is null ? new BestFinding(study, state, trials) : new FrontFinding(study, state.ToPareto(), trials);
    }

    /// <summary>The numbers of the trials that are handed out and have no value yet.</summary>
    public IReadOnlyList<long> Waiting { get; init; } = [];

    public bool HasResult => finding.IsUsable;

    private KeyValuePair<string, int>? CommonestCause =>
        causes.Length > 0 ? causes.CountBy(cause => cause).MaxBy(cause => cause.Value) : null;

    public JsonObject ToJson()
    {
        var json = finding.ToJson();
        json["evaluations"] = evaluations;
        json["failures"] = causes.Length;
        json["feasible"] = HasResult;
        json["waiting"] = new JsonArray([.. Waiting.Select(number => JsonValue.Create(number))]);
        if (CommonestCause is { } cause)
        {
            json["cause"] = cause.Key;
        }

        return json;
    }

    public override string ToString() => string.Join('\n', [.. finding.Lines(), .. Counts()]);

    // The library puts the exception's type first, which tells a user of the tool nothing.
    private static string CauseOf(Outcome failed) => failed.Failure?.Split(": ", 2) switch
    {
        null => "The value was NaN.",
        [nameof(ProcessFailedException) or nameof(TimeoutException), var message] => message,
        _ => failed.Failure,
    };

    private IEnumerable<string> Counts()
    {
        var listed = string.Join(", ", Waiting.Take(MostWaitingListed)) + (Waiting.Count > MostWaitingListed ? ", .." : "");
        yield return $"{evaluations} of {Wording.Count(study.Budget, "evaluation")} made."
            + (outsideRanges > 0 ? $" Outside the ranges as they are now: {outsideRanges}." : "")
            + (Waiting.Count > 0 ? $" Waiting for a value: {listed}." : "");
        if (CommonestCause is { } cause)
        {
            var share = cause.Value == causes.Length ? "" : $", {cause.Value} of them with";
            yield return $"{causes.Length} failed{share}: {cause.Key}";
        }
    }
}
