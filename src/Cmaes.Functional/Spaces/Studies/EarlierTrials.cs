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

    /// <summary>The trials in the space that were handed out and have no value, by number.</summary>
    private ValueList<(long Number, Vec Point)> Waiting { get; init; }

    /// <param name="search">The search that is to know them.</param>
    /// <param name="paths">All parts of the study.</param>
    /// <param name="count">How many of them lie before that search.</param>
    /// <exception cref="StorageException">A journal is not of a space, or its trials mean nothing in this one.</exception>
    public static EarlierTrials Read(SpaceStrategy search, string[] paths, int count)
    {
        var standing = Standing(search, paths, count);
        List<TrialRow> rows = [];
        List<(long, Vec)> waiting = [];
        foreach (var (entry, carrier) in standing.Where(one => one.Entry.Event != JournalEvent.Withdrawn))
        {
            if (carrier.Carried(entry) is not { } point)
            {
                continue;
            }

            if (entry.IsEvaluation)
            {
                var told = search.Measure(Samples.From([point]).With([Fitted(entry.Outcome, search.Layout)]));
                rows.Add(new(entry.Evaluation, point, told.OutcomeAt(0), told.ViolationAt(0)));
            }
            else
            {
                waiting.Add((entry.Evaluation, point));
            }
        }

        var nextNumber = standing.Length == 0 ? 0 : standing[^1].Entry.Evaluation + 1;
        return new(rows, standing.Count(one => one.Entry.IsEvaluation), nextNumber) { Waiting = [.. waiting] };
    }

    /// <summary>The first state of a search that knows these trials, and starts at the best.</summary>
    public State Start(SpaceStrategy search, long seed, bool maximize)
    {
        var layout = search.Layout;
        var sign = maximize ? -1 : 1;
        TrialRow[] ranked = [.. Rows.Where(row => sign * row.Outcome.Value < double.PositiveInfinity).OrderBy(row => (row.Violation, sign * row.Outcome.Value))];
        var inner = ranked.Length == 0 ? search.Inner : Warmed(search.Inner, layout, ranked[..(int)Math.Ceiling(BestShare * ranked.Length)]);
        var knowing = new SpaceStrategy(inner, layout, search.Budget) { CutsRounds = search.CutsRounds, Retries = search.Retries, Earlier = Counted(ranked, sign, search) };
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

    /// <summary>The last line about each trial, by number. A trial may finish, or be tried again, in a later part than it was handed out in.</summary>
    private static (JournalEntry Entry, Carrier Carrier)[] Standing(SpaceStrategy search, string[] paths, int count)
    {
        SortedDictionary<long, (JournalEntry Entry, Carrier Carrier)> latest = [];
        void ReopenFailures()
        {
            foreach (var (entry, carrier) in latest.Values.Where(one => one.Entry is { HasFailed: true, Injected: false }).ToList())
            {
                latest[entry.Evaluation] = carrier.Carried(entry) is null ? (entry, carrier) : (entry with { Event = JournalEvent.Asked }, carrier);
            }
        }

        StudyPart?[] parts = count == 0 ? [] : [.. paths.Select(StudyPart.Read)];
        foreach (var (k, part) in parts.Take(count).Index().Where(one => one.Item is not null))
        {
            if (part!.Retries)
            {
                ReopenFailures();
            }

            var carrier = new Carrier(part, parts.Skip(k + 1).OfType<StudyPart>(), search.Layout);
            foreach (var entry in JournalReader.Entries(Path.GetFullPath(paths[k])))
            {
                latest[entry.Evaluation] = (entry, carrier);
            }
        }

        if (search.Retries)
        {
            ReopenFailures();
        }

        return [.. latest.Values];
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
