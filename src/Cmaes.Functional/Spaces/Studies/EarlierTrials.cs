namespace Cmaes.Functional;

/// <summary>The trials of earlier journals, carried over by name into a space that may have changed.</summary>
/// <param name="Rows">Those that lie in the space, with their points.</param>
/// <param name="Count">How many were evaluated. Those outside the space were paid for too.</param>
/// <param name="NextNumber">A number above all that were given out, to unfinished trials too.</param>
internal sealed record EarlierTrials(IReadOnlyList<TrialRow> Rows, long Count, long NextNumber)
{
    /// <summary>The next search starts as wide as this share of the trials, the best ones, lie apart.</summary>
    private const double BestShare = 0.1;

    /// <summary>The share of a fresh search's deviations that it has at least, as the trials may crowd on one spot.</summary>
    private const double LeastWidth = 0.4;

    /// <summary>Whether a trial in the space has failed, and is not among those that the search is to evaluate.</summary>
    public bool HasFailures { get; private init; }

    /// <summary>The trials in the space that the search is to evaluate, by number.</summary>
    private ValueList<(long Number, Vec Point)> Waiting { get; init; }

    private ValueList<(long Number, Vec Point, ValueList<int> Absent)> Completed { get; init; }

    /// <param name="search">The search that is to know them.</param>
    /// <param name="paths">All parts of the study.</param>
    /// <param name="count">How many of them lie before that search.</param>
    /// <exception cref="StorageException">A journal is not of a space, or its trials mean nothing in this one.</exception>
    public static EarlierTrials Read(SpaceStrategy search, string[] paths, int count)
    {
        StudyPart?[] parts = count == 0 ? [] : [.. paths.Select(StudyPart.Read)];
        var standing = StandingTrial.Read(paths[..count], parts, search.Layout);
        var inside = standing.Where(trial => trial.Point.Count > 0).ToArray();

        // A search in rounds evaluates an earlier trial under a new number, which settles the old one.
        var lastAt = inside.Where(trial => trial.IsOfRound).GroupBy(trial => trial.Point).ToDictionary(same => same.Key, same => same.Last().Number);
        var open = inside.Where(trial => trial.IsOpen && lastAt.GetValueOrDefault(trial.Point, -1) <= trial.Number).ToArray();
        var recorded = parts.ElementAtOrDefault(count)?.Handover?.Waiting.ToHashSet();
        var waiting = open.Where(trial => recorded?.Contains(trial.Number) ?? (search.Retries || !trial.Entry.HasFailed)).ToArray();

        // A stream tries a failed trial again under its own number, so the failure no longer counts.
        var reopened = waiting.Where(_ => !search.CutsRounds).Select(trial => trial.Number).ToHashSet();
        bool IsFinished(StandingTrial trial) => trial.Entry.IsEvaluation && !reopened.Contains(trial.Number);
        return new([.. inside.Where(IsFinished).Select(trial => RowOf(trial, search))], standing.Count(IsFinished), (standing.LastOrDefault()?.Number ?? -1) + 1)
        {
            HasFailures = open.Except(waiting).Any(trial => trial.Entry.HasFailed),
            Waiting = [.. waiting.Select(trial => (trial.Number, trial.Point))],
            Completed = [.. inside.Where(trial => trial.IsCompleted).Select(trial => (trial.Number, trial.Point, search.Layout.AbsentAt(trial.Point)))],
        };
    }

    /// <summary>The first state of a search that knows these trials, and starts at the best.</summary>
    public State Start(SpaceStrategy search, long seed, bool maximize)
    {
        var layout = search.Layout;
        var sign = maximize ? -1 : 1;
        TrialRow[] ranked = [.. Rows.Where(row => sign * row.Outcome.Value < double.PositiveInfinity).OrderBy(row => (row.Violation, sign * row.Outcome.Value))];
        var inner = ranked.Length == 0 ? search.Inner : Warmed(search.Inner, layout, ranked[..(int)Math.Ceiling(BestShare * ranked.Length)]);
        var knowing = new SpaceStrategy(inner, layout, search.Budget)
        {
            CutsRounds = search.CutsRounds,
            Handover = new(new([.. Waiting.Select(trial => trial.Number)], Completed)),
            Earlier = Counted(ranked, sign, search),
        };
        return maximize ? knowing.Maximizing().Start(seed) with { Tally = Counted(ranked, 1, search) } : knowing.Start(seed);
    }

    private static Strategy Warmed(Strategy inner, Layout layout, TrialRow[] best)
    {
        var setup = inner.Setup;
        var mean = layout.CoordinatesOf(best[0].Point, setup.Mean);
        var steps = best.Select(row => setup.Scaling.Remove(layout.CoordinatesOf(row.Point, mean) - mean) / setup.Sigma);
        var widths = (steps.Select(step => step.Times(step)).Aggregate((sum, square) => sum + square) / best.Length).Sqrt();
        var scales = setup.Scales.Times(widths.Map(width => Math.Clamp(width, LeastWidth, 1))).Map(scale => Math.Max(scale, Setup.LeastScale));
        return inner.WithSetup(setup with { Mean = mean, Scales = scales });
    }

    private static TrialRow RowOf(StandingTrial trial, SpaceStrategy search)
    {
        var told = search.Measure(Samples.From([trial.Point]).With([Fitted(trial.Entry.Outcome, search.Layout)]));
        return new(trial.Number, trial.Point, told.OutcomeAt(0), told.ViolationAt(0));
    }

    private static Outcome Fitted(Outcome outcome, Layout layout) =>
        layout.Told is not { } told ? outcome with { Constraints = default }
        : outcome.Constraints.Count == told.Inequalities + told.Equalities || !double.IsFinite(outcome.Value) && outcome.Constraints.Count == 0 ? outcome
        : throw new StorageException(StorageFault.OtherSearch, Invariant(
            $"Its trials have {outcome.Constraints.Count} constraint values, but the space declares {told.Inequalities + told.Equalities}. Use another file."));

    private Tally Counted(TrialRow[] ranked, int sign, SpaceStrategy search)
    {
        TrialRow Kept(TrialRow row) =>
            row with { Point = search.Layout.IsWide ? default : row.Point, Outcome = row.Outcome with { Value = sign * row.Outcome.Value } };

        // Rounds number their trials by the count of evaluations, so there a number that was skipped counts as spent.
        return Tally.Empty with
        {
            Evaluations = search.CutsRounds ? NextNumber : Count,
            Best = ranked is [var best, ..] ? new(best.Point, sign * best.Outcome.Value) { Violation = best.Violation } : null,
            Trials = TrialRecord.Empty.Adding(Rows.Select(Kept)) with { NextNumber = NextNumber, Waiting = Waiting },
        };
    }
}
