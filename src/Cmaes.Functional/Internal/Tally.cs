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

    /// <summary>Only their count is saved, so a run and its checkpoint are the same whether its objective throws or returns NaN.</summary>
    public Uncompared<Failures> Failures { get; private init; } = new(Functional.Failures.None);

    /// <summary>Every trial, where the variables have names; otherwise null.</summary>
    public TrialRecord? Trials { get; init; }

    /// <summary>The non-dominated points, where there are several objectives.</summary>
    public Frontier Frontier { get; private init; } = Frontier.Empty;

    public static Tally For(Strategy strategy) => strategy.Variables.Count > 0 ? Empty with { Trials = TrialRecord.Empty } : Empty;

    public static Tally Restore(Snapshot saved, int dimension) => new(
        saved.GetInteger("evaluations", least: 0),
        saved.GetOptional("best", best => Candidate.Restore(best, dimension)),
        History.Restore(saved.GetChild("history")))
    {
        Failures = new(Functional.Failures.Unexplained(saved.Has("failures") ? saved.GetInteger("failures", least: 0) : 0)),
        Trials = saved.Has("trials") ? TrialRecord.Restore(saved.GetChild("trials"), dimension) : null,
        Frontier = saved.Has("frontier") ? Frontier.Restore(saved.GetList("frontier"), dimension) : Frontier.Empty,
    };

    public Tally After(Population told, State state) =>
        Adding(told, state, numbers: null, ReferenceEquals(state.Innermost, state) ? History.After(told, state.Distribution) : History, new(told.Values));

    /// <summary>With evaluations counted that made no update.</summary>
    public Tally Counting(Population finished, State state, IEnumerable<long>? numbers = null) => Adding(finished, state, numbers, History, Latest);

    public Tally WithCountsOf(Tally other) =>
        this with { Evaluations = other.Evaluations, Best = other.Best, Failures = other.Failures, Trials = other.Trials, Frontier = other.Frontier };

    public Snapshot Save()
    {
        var saved = Snapshot.Empty.With("evaluations", Evaluations).WithOptional("best", Best?.Save()).With("history", History.Save());
        var charted = Frontier.Count == 0 ? saved : saved.With("frontier", Frontier.Save());
        var listed = Trials is null ? charted : charted.With("trials", Trials.Save());
        return Failures.Value.Count == 0 ? listed : listed.With("failures", Failures.Value.Count);
    }

    public bool IsImprovedBy(Population told, State state) => Winner(told, state) >= 0;

    private static IEnumerable<TrialRow> Rows(Population told, State state, IEnumerable<long>? numbers) =>
        from place in (numbers ?? Enumerable.Range(0, told.Count).Select(told.Points.NumberOf)).Index()
        where IsAllowed(told.Points, place.Index, state)
        let point = told.Points.Dimension > TrialRecord.LongestPoint ? default : told.Points[place.Index]
        select new TrialRow(place.Item, point, told.OutcomeAt(place.Index), told.ViolationAt(place.Index));

    // Only a point that the user put in can lie outside the bounds or off the integers.
    public static bool IsAllowed(Samples points, int index, State state)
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

    private Tally Adding(Population finished, State state, IEnumerable<long>? numbers, History history, Uncompared<Vec> latest) => this with
    {
        Evaluations = Evaluations + finished.Count,
        Best = Winner(finished, state) is >= 0 and var winner ? finished[winner] : Best,
        History = history,
        Latest = latest,
        Failures = new(Failures.Value.After(finished)),
        Trials = Trials?.Adding(Rows(finished, state, numbers)),
        Frontier = Advanced(finished, state),
    };

    private Frontier Advanced(Population told, State state) =>
        state.Strategy.Goals is { } goals ? Frontier.With(new Harvest(told, state, Frontier).NotCoveredBy(Frontier)).Bounded(goals) : Frontier;

    /// <summary>The index of a new best point; −1 if there is none.</summary>
    private int Winner(Population told, State state)
    {
        var sign = state.Strategy.PrefersHighValues ? -1.0 : 1;
        var (winner, violation, cost) = (-1, Best?.Violation ?? double.PositiveInfinity, sign * Best?.Value ?? double.PositiveInfinity);
        ReadOnlySpan<double> values = told.Values, violations = told.Violations;
        for (var k = 0; k < values.Length; k++)
        {
            // Feasibility comes in random order, so the rare case is found without a branch on it.
            var (v, c) = (violations.IsEmpty ? 0 : violations[k], sign * values[k]);
            var isBetter = v < violation | (v == violation & c < cost);
            if (isBetter && c < double.PositiveInfinity && IsAllowed(told.Points, k, state))
            {
                (winner, violation, cost) = (k, v, c);
            }
        }

        return winner;
    }
}
