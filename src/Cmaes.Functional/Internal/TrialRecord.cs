using System.Collections.Immutable;

namespace Cmaes.Functional;

/// <summary>One evaluation.</summary>
/// <param name="Number">The trial's number.</param>
/// <param name="Point">What the objective was given; empty where points are too long to keep.</param>
/// <param name="Outcome">What it returned, with the values of all constraints.</param>
/// <param name="Violation">How far it is from feasible.</param>
internal sealed record TrialRow(long Number, Vec Point, Outcome Outcome, double Violation)
{
    public static TrialRow Restore(Snapshot saved, int dimension) => new(
        saved.GetInteger("number", least: 0),
        saved.GetVec("point", dimension > TrialRecord.LongestPoint ? 0 : dimension),
        Outcome.Restore(saved),
        saved.GetNumber("violation"));

    public Snapshot Save() => Outcome.Save().With("number", Number).With("point", Point).With("violation", Violation);
}

/// <summary>All trials of a search over named variables. States share it: adding a row copies one path of a tree, and never the rows.</summary>
internal sealed record TrialRecord
{
    /// <summary>Longer points are not kept, as a generation of them may take more memory than the whole state.</summary>
    public const int LongestPoint = 1000;

    public static TrialRecord Empty { get; } = new();

    /// <summary>A number above all that have been given out.</summary>
    public long NextNumber { get; init; }

    /// <summary>The trials that an earlier search handed out and did not finish, by number. The search takes them up first, so any new row clears them.</summary>
    public ValueList<(long Number, Vec Point)> Waiting { get; init; }

    /// <summary>The rows in the order of telling.</summary>
    public IEnumerable<TrialRow> Rows => LatestFirst.Reverse();

    private ImmutableStack<TrialRow> LatestFirst { get; init; } = [];

    private ImmutableDictionary<Vec, TrialRow> ByPoint { get; init; } = ImmutableDictionary<Vec, TrialRow>.Empty;

    public static TrialRecord Restore(Snapshot saved, int dimension) =>
        Empty.Adding(saved.GetList("rows").Select(row => TrialRow.Restore(row, dimension))) with
        {
            NextNumber = saved.GetInteger("nextNumber", least: 0),
            Waiting = saved.Has("waiting")
                ? [.. saved.GetList("waiting").Select(trial => (trial.GetInteger("number", least: 0), trial.GetVec("point", dimension)))]
                : [],
        };

    /// <summary>Whether a search answers from its record when it wants a point again.</summary>
    public static bool IsConsultedBy(Strategy strategy) =>
        strategy.Variables.Count is > 0 and <= LongestPoint && !strategy.Layers().Any(layer => layer is Combinator { Place: Place.Noise });

    public Snapshot Save()
    {
        var saved = Snapshot.Empty.With("nextNumber", NextNumber).With("rows", Rows.Select(row => row.Save()));
        var waiting = Waiting.Select(trial => Snapshot.Empty.With("number", trial.Number).With("point", trial.Point));
        return Waiting.Count == 0 ? saved : saved.With("waiting", waiting);
    }

    public TrialRow? Find(Vec point) => ByPoint.GetValueOrDefault(point);

    public TrialRecord Adding(IEnumerable<TrialRow> rows)
    {
        var (latest, byPoint, next) = (LatestFirst, ByPoint, NextNumber);
        foreach (var row in rows)
        {
            latest = latest.Push(row);
            byPoint = row.Point.Count > 0 ? byPoint.SetItem(row.Point, row) : byPoint;
            next = Math.Max(next, row.Number + 1);
        }

        return new() { LatestFirst = latest, ByPoint = byPoint, NextNumber = next };
    }

    public bool Equals(TrialRecord? other) =>
        other is not null && NextNumber == other.NextNumber && Waiting.Equals(other.Waiting)
        && (LatestFirst == other.LatestFirst || LatestFirst.SequenceEqual(other.LatestFirst));

    public override int GetHashCode() => NextNumber.GetHashCode();
}
