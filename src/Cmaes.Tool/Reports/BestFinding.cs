using System.Text.Json.Nodes;

namespace Cmaes.Tool;

/// <summary>The best trial for one objective. In a noisy study it is an estimate, which need be no trial's.</summary>
internal sealed class BestFinding : IFinding
{
    private readonly StudyFile study;
    private readonly Candidate? best;
    private readonly Finished? trial;

    public BestFinding(StudyFile study, State state, IReadOnlyList<Finished> trials)
    {
        this.study = study;
        var solution = study.Space.SolutionOf(state.ToResult());
        best = solution.HasBest ? solution.Result.Best with { Point = solution.Result.Recommendation, Value = solution.Value } : null;
        trial = trials.FirstOrDefault(trial => trial.Point == best?.Point && trial.Value == best.Value);
    }

    public bool IsUsable => best is { IsFeasible: true };

    public IEnumerable<string> Lines()
    {
        if (best is null)
        {
            return ["No trial has a value yet."];
        }

        var source = trial is null ? "an estimate, as the study is noisy"
            : study.IsNoisy ? $"in trial {trial.Number}; one reading, which may be luck, until more trials give an estimate"
            : $"in trial {trial.Number}";
        var constraints = study.Constraints.Zip(trial?.Constraints ?? default, (name, value) => new[] { $"({name})", $"{value}" });
        return
        [
            $"Best {study.Objectives[0].Name}: {best.Value}, {source}{(best.IsFeasible ? "" : ", which breaks a constraint")}",
            .. Wording.Table(
                [.. study.Space.Describe(best.Point).Select(setting => new[] { setting.Key, setting.Value }), .. constraints]),
        ];
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["best"] = best is null ? null : Json.Settings(study, best.Point),
            ["value"] = Json.Number(best?.Value ?? double.NaN),
            ["trial"] = trial?.Number,
        };
        if (study.Constraints.Count > 0)
        {
            json["constraints"] = trial is null ? null : Json.Numbers(study.Constraints, trial.Constraints);
        }

        return json;
    }
}
