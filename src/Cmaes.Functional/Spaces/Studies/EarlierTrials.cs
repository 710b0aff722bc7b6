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

    public static JournalHeader? HeaderOf(string path)
    {
        using var file = JournalReader.Open(path);
        return JournalReader.Header(file).Header;
    }

    /// <exception cref="StorageException">A journal is not of a space, or its trials mean nothing in this one.</exception>
    public static EarlierTrials Read(SpaceStrategy search, IEnumerable<string> paths)
    {
        List<TrialRow> rows = [];
        var (count, nextNumber) = (0L, 0L);
        foreach (var path in paths)
        {
            if (HeaderOf(path) is not { } header)
            {
                continue;
            }

            var carry = Carrying(VariablesOf(header), search.Layout);

            // A failed trial that was tried again has a later entry.
            var entries = JournalReader.Entries(Path.GetFullPath(path)).GroupBy(entry => entry.Evaluation, (_, events) => events.Last());
            foreach (var entry in entries.OrderBy(entry => entry.Evaluation))
            {
                nextNumber = Math.Max(nextNumber, entry.Evaluation + 1);
                count += entry.IsEvaluation ? 1 : 0;
                if (entry.IsEvaluation && carry(entry.Point) is { } point)
                {
                    var told = search.Measure(Samples.From([point]).With([Fitted(entry.Outcome, search.Layout)]));
                    rows.Add(new(entry.Evaluation, point, told.OutcomeAt(0), told.ViolationAt(0)));
                }
            }
        }

        return new(rows, count, nextNumber);
    }

    /// <summary>The first state of a search that knows these trials, and starts at the best.</summary>
    public State Start(SpaceStrategy search, long seed, bool maximize)
    {
        var layout = search.Layout;
        var sign = maximize ? -1 : 1;
        TrialRow[] ranked = [.. Rows.Where(row => sign * row.Outcome.Value < double.PositiveInfinity).OrderBy(row => (row.Violation, sign * row.Outcome.Value))];
        var inner = ranked.Length == 0 ? search.Inner : Warmed(search.Inner, layout, ranked[..(int)Math.Ceiling(BestShare * ranked.Length)]);
        var knowing = new SpaceStrategy(inner, layout, search.Budget) { CutsRounds = search.CutsRounds, Earlier = Counted(ranked, sign, search) };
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

    private static Variable[] VariablesOf(JournalHeader header)
    {
        try
        {
            for (var layer = header.Search.GetChild("strategy"); layer.Has("inner"); layer = layer.GetChild("inner"))
            {
                if (layer.GetText("description").EndsWith(".Space", StringComparison.Ordinal))
                {
                    return [.. layer.GetChild("settings").GetList(SpaceStrategy.VariablesField).Select(Variable.Restore)];
                }
            }
        }
        catch (InvalidDataException damage)
        {
            throw new StorageException(StorageFault.Corrupt, $"Its list of variables is damaged. {damage.Message}", damage);
        }

        throw Unusable("It is of a search over plain vectors, so its variables have no names. Use another file.");
    }

    /// <summary>Gives an old point's place in the new space, or null if it lies outside. A new variable takes its guess, or else its start.</summary>
    private static Func<Vec, Vec?> Carrying(Variable[] old, Layout layout)
    {
        if (old.FirstOrDefault(variable => layout.PlaceOf(variable.Name) is null) is { } lost)
        {
            throw Unusable(
                $"Its trials depend on '{lost.Name}', which the space no longer has. " +
                "Keep that variable, with equal bounds or a single choice to fix it, or use another file.");
        }

        var places = old.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);
        double? Carried(int place, Variable met, Vec point) => places.TryGetValue(met.Name, out var at)
            ? met.Admitted(Translated(old[at], met, point[at]))
            : met.Admitted(met.Guess ?? double.NaN) ?? layout.Axes[place].Value(met, layout.Start[place]);
        return point =>
        {
            var isInside = point.Count == old.Length;
            var carried = layout.Fill((place, met) =>
            {
                var value = isInside ? Carried(place, met, point) : null;
                isInside = value is not null;
                return value ?? met.Lower;
            });
            return isInside ? carried : null as Vec?;
        };
    }

    // Between two lists only the very same label counts. A number may also move between a list and a range.
    private static double Translated(Variable old, Variable met, double value) => (old.Options.Count, met.Options.Count) switch
    {
        (0, 0) when met.Kind == VariableKind.Periodic && met.Upper - met.Lower != old.Upper - old.Lower =>
            value >= met.Lower && value < met.Upper ? value : double.NaN,
        (0, 0) => value,
        ( > 0, _) when old.Admitted(value) is null => double.NaN,
        ( > 0, > 0) => met.IndexOf(old.Format(value)),
        _ => met.Read(old.Format(value)),
    };

    private static Outcome Fitted(Outcome outcome, Layout layout) =>
        layout.Told is not { } told ? outcome with { Constraints = default }
        : outcome.Constraints.Count == told.Inequalities + told.Equalities || !double.IsFinite(outcome.Value) && outcome.Constraints.Count == 0 ? outcome
        : throw Unusable(Invariant(
            $"Its trials have {outcome.Constraints.Count} constraint values, but the space declares {told.Inequalities + told.Equalities}. Use another file."));

    private static StorageException Unusable(string why) => new(StorageFault.OtherSearch, why);

    private Tally Counted(TrialRow[] ranked, int sign, SpaceStrategy search)
    {
        TrialRow Kept(TrialRow row) =>
            row with { Point = search.Layout.IsWide ? default : row.Point, Outcome = row.Outcome with { Value = sign * row.Outcome.Value } };

        // Rounds number their trials by the count of evaluations, so there a number that was skipped counts as spent.
        return Tally.Empty with
        {
            Evaluations = search.CutsRounds ? NextNumber : Count,
            Best = ranked is [var best, ..] ? new(best.Point, sign * best.Outcome.Value) { Violation = best.Violation } : null,
            Trials = TrialRecord.Empty.Adding(Rows.Select(Kept)) with { NextNumber = NextNumber },
        };
    }
}
