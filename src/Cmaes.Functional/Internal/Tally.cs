namespace Cmaes.Functional;

/// <summary>
/// What a state has been told. Every layer keeps its own, so the outermost one holds exactly what the user's objective was given and
/// returned, whatever the combinators do inside. Only the innermost one keeps a history.
/// </summary>
internal sealed record Tally(long Evaluations, Candidate? Best, History History)
{
    public static Tally Empty { get; } = new(0, null, History.Empty);

    /// <summary>The values told last, for those who watch a run. They shape nothing, so they are neither compared nor saved.</summary>
    public Uncompared<Vec> Latest { get; private init; }

    public static Tally Restore(Snapshot saved, int dimension) => new(
        saved.GetInteger("evaluations", least: 0),
        saved.GetOptional("best", best => Candidate.Restore(best, dimension)),
        History.Restore(saved.GetChild("history")));

    public Tally After(Population told, State state) => new(
        Evaluations + told.Count,
        Winner(told, state) is >= 0 and var winner ? told[winner] : Best,
        ReferenceEquals(state.Innermost, state) ? History.After(told, state.Distribution) : History)
    {
        Latest = new(told.Values),
    };

    public Snapshot Save() => Snapshot.Empty.With("evaluations", Evaluations).WithOptional("best", Best?.Save()).With("history", History.Save());

    public bool IsImprovedBy(Population told, State state) => Winner(told, state) >= 0;

    // Only a point that the user put in can lie outside the bounds or off the integers.
    private static bool IsAllowed(Samples points, int index, State state)
    {
        foreach (var replacement in points.Replacements.AsSpan())
        {
            if (replacement.Index == index)
            {
                return state.Nearest(replacement.Point) == replacement.Point;
            }
        }

        return true;
    }

    /// <summary>The index of a new best point; −1 if there is none.</summary>
    private int Winner(Population told, State state)
    {
        var sign = state.Strategy.Maximizes ? -1.0 : 1;
        var (winner, violation, cost) = (-1, Best?.Violation ?? double.PositiveInfinity, sign * Best?.Value ?? double.PositiveInfinity);
        var values = told.Values.AsSpan();
        for (var k = 0; k < values.Length; k++)
        {
            var (v, c) = (told.ViolationAt(k), sign * values[k]);
            if (c < double.PositiveInfinity && (v < violation || (v == violation && c < cost)) && IsAllowed(told.Points, k, state))
            {
                (winner, violation, cost) = (k, v, c);
            }
        }

        return winner;
    }
}
