namespace Cmaes.Functional;

/// <summary>A point and its constraint values. Functions cannot be saved, but a loaded state can ask them again and see whether they still agree.</summary>
internal sealed record Witness(Vec Point, Vec Constraints)
{
    // Lets through the last digits in which another platform's Exp or Sin may differ.
    private const double Agreement = 1e-9;

    public static Witness Restore(Snapshot saved, ConstrainedStrategy strategy) =>
        new(saved.GetVec("point", strategy.Dimension), saved.GetVec("constraints", strategy.Constraints.Count));

    /// <summary>Why a loaded state cannot go on, if its constraint functions no longer give what they gave at its best point and its run's first.</summary>
    public static string? Objection(State state)
    {
        if (state.Strategy.Layers().OfType<ConstrainedStrategy>().FirstOrDefault() is not { } constrained)
        {
            return null;
        }

        var first = Of(state);
        var told = constrained.Constraints.Count(constraint => constraint.Function is null);
        if (state.Tally.Best is { } best && Measured(state.Strategy, best.Point, told) is { Violations: [var violation] })
        {
            // Near a boundary the values are small, but their rounding is not.
            var size = first?.Constraints.Where(double.IsFinite).Sum(Math.Abs) ?? 1;
            var growth = violation - best.Violation;
            if ((told == 0 ? Math.Abs(growth) : growth) > Agreement * (size + Math.Min(violation, best.Violation)))
            {
                return Changed(Invariant($"its best point {best.Point} had the violation {best.Violation}, and now has {violation}"));
            }
        }

        if (first is not null && Measured(constrained, first.Point, told) is { Constraints: [var now] })
        {
            foreach (var (i, was) in first.Constraints.Index().Where(value => constrained.Constraints[value.Index].Function is not null))
            {
                if (Math.Abs(now[i] - was) > Agreement * Math.Abs(was) && !IsRounding(now[i], was))
                {
                    return Changed(Invariant($"constraint {i} was {was} at {first.Point}, and is now {now[i]}"));
                }
            }
        }

        return null;
    }

    public Snapshot Save() => Snapshot.Empty.With("point", Point).With("constraints", Constraints);

    // A start on a boundary gives values that are nothing but rounding.
    private static bool IsRounding(double now, double was) => Math.Max(Math.Abs(now), Math.Abs(was)) < Agreement;

    // Beneath an opaque combinator the points are not those that the functions were given.
    private static Witness? Of(State state) => state switch
    {
        ConstrainedState constrained => constrained.Witness,
        CombinatorState { Strategy: Combinator { Place: not Place.Opaque } } outer => Of(outer.Inner),
        _ => null,
    };

    private static Population? Measured(Strategy strategy, Vec point, int told)
    {
        try
        {
            return strategy.Measure(Samples.From([point]).With([new Outcome(0, Vec.Filled(told, 0))]));
        }
        catch (EvaluationException)
        {
            // A function that fails just now must not lock the file. The search reports it, with the state, if it fails again.
            return null;
        }
    }

    private static string Changed(string evidence) =>
        $"It was saved under other constraints: {evidence}. Give the strategy that made it. " +
        "To go on under new constraints, load it with the old ones and start a new search from its mean.";
}
