using System.Text.Json.Nodes;

namespace Cmaes.Tool;

/// <summary>The front of several objectives. Its knee stands in for the best.</summary>
internal sealed class FrontFinding(StudyFile study, ParetoResult found, IReadOnlyList<Finished> trials) : IFinding
{
    private readonly ILookup<Vec, Finished> trialsAt = trials.ToLookup(trial => trial.Point);

    public bool IsUsable => found.Front.Count > 0;

    private ParetoPoint? Knee => found.Knee.Case as ParetoPoint;

    private IEnumerable<string> Names => study.Objectives.Select(aim => aim.Name);

    public IEnumerable<string> Lines()
    {
        if (!IsUsable)
        {
            return ["No trial is on the front yet."];
        }

        string[] header = ["trial", .. Names, .. study.Variables.Select(variable => variable.Name), ""];
        string[] Cells(ParetoPoint member) =>
        [
            $"{NumberOf(member)}",
            .. member.Values.Select(value => $"{value:G7}"),
            .. study.Space.Decode(member.Point).Select(value => $"{value:G7}"),
            member == Knee ? "knee" : "",
        ];
        return [$"The front, with the hypervolume {found.Hypervolume:G7}:", .. Wording.Table([header, .. found.Front.Select(Cells)])];
    }

    public JsonObject ToJson() => new()
    {
        ["best"] = Knee is null ? null : Json.Settings(study, Knee.Point),
        ["value"] = Knee is null ? null : Json.Number(Knee.Values[0]),
        ["trial"] = Knee is null ? null : NumberOf(Knee),
        ["front"] = new JsonArray([.. found.Front.Select(Member)]),
        ["hypervolume"] = Json.Number(found.Hypervolume),
    };

    private JsonObject Member(ParetoPoint member) => new()
    {
        ["trial"] = NumberOf(member),
        ["settings"] = Json.Settings(study, member.Point),
        ["values"] = Json.Numbers(Names, member.Values),
    };

    private long? NumberOf(ParetoPoint member) => trialsAt[member.Point].FirstOrDefault(trial => trial.Value == member.Values[0])?.Number;
}
