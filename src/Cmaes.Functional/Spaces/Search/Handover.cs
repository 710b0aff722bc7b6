namespace Cmaes.Functional;

/// <summary>What a study's search took over from the parts before it and no later query could work out again. Its journal's header keeps it.</summary>
/// <param name="Waiting">The numbers of the earlier trials that it is to evaluate: unfinished ones, and failed ones that are tried again.</param>
/// <param name="Completed">The earlier trials that lacked one of its variables, with the points that they are taken to have had.</param>
internal sealed record Handover(ValueList<long> Waiting, ValueList<(long Number, Vec Point, ValueList<int> Absent)> Completed)
{
    public static Handover None { get; } = new([], []);

    public static Handover Restore(Snapshot saved, int dimension) => new(
        [.. saved.GetVec("waiting").Select(number => (long)number)],
        [.. saved.GetList("completed").Select(trial => (
            trial.GetInteger("number", least: 0),
            trial.GetVec("point", dimension),
            new ValueList<int>([.. trial.GetVec("absent").Select(place => (int)place)])))]);

    public Snapshot Save() => Snapshot.Empty
        .With("waiting", Vec.From(Waiting.Select(number => (double)number)))
        .With("completed", Completed.Select(trial => Snapshot.Empty
            .With("number", trial.Number)
            .With("point", trial.Point)
            .With("absent", Vec.From(trial.Absent.Select(place => (double)place)))));
}
