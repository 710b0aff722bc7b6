namespace Cmaes.Functional;

// The rules that the user sets on the whole search, and the ways to join rules.

internal sealed record TargetRule(double Value) : Stop
{
    internal override StopReason? Test(State state)
    {
        if (state.BestInOwnSign is not { IsFeasible: true } best || !IsReachedBy(best.Value, state))
        {
            return null;
        }

        return state.Doubt.IsNone ? Reason(best) : ByEvidence(state, state.Doubt.IfNone(0));
    }

    internal override string Describe() => Invariant($"Target({Value})");

    private StopReason Reason(Candidate best) => new(StopKind.Target, Invariant($"The value {best.Value} reached the target {Value}."));

    private bool IsReachedBy(double value, State state) =>
        state.SeeksHighValues || state.Strategy.PrefersHighValues ? value >= Value : value <= Value;

    private StopReason? ByEvidence(State state, double doubt)
    {
        if ((state.Estimate.OrNull() ?? state.Tally.Best) is not { IsFeasible: true } estimate)
        {
            return null;
        }

        var bound = (state.IsNegated ? -estimate.Value : estimate.Value) + (state.SeeksHighValues ? -doubt : doubt);
        return IsReachedBy(bound, state)
            ? new(StopKind.Target, Invariant($"Despite the noise, the value at the recommendation is {bound:G6} or better, which reaches the target {Value}."))
            : null;
    }
}

internal sealed record EvaluationsRule(long Budget) : Stop
{
    internal override long? EvaluationLimit => Budget;

    internal override StopReason? Test(State state) => state.Evaluations + state.Ask().Count > Budget ? Reason(state) : null;

    internal override string Describe() => Invariant($"Evaluations({Budget})");

    private StopReason Reason(State state) => new(
        StopKind.Evaluations,
        Invariant($"{state.Evaluations} evaluations are spent, and the next {state.Ask().Count} would pass the budget of {Budget}. ") +
        "To search on, continue from the final state with a larger budget.");
}

internal sealed record GenerationsRule(long Count) : Stop
{
    internal override StopReason? Test(State state) =>
        state.Generation >= Count
            ? new(StopKind.Generations, Invariant($"The limit of {Count} generations is reached. To search on, continue from the final state with a higher one."))
            : null;

    internal override string Describe() => Invariant($"Generations({Count})");
}

internal sealed record CustomRule(string Name, Func<State, bool> Predicate) : Stop
{
    internal override StopReason? Test(State state) => Predicate(state) ? new(StopKind.Custom, $"The rule '{Name}' holds.") { Name = Name } : null;

    internal override string Describe() => $"When({Name})";
}

internal sealed record AnyOf(ValueList<Stop> Parts) : Stop
{
    internal override long? EvaluationLimit => Parts.Min(part => part.EvaluationLimit);

    internal override bool OnlyConverges => Parts.Count > 0 && Parts.All(part => part.OnlyConverges);

    public static ValueList<Stop> PartsOf(Stop stop) => stop is AnyOf any ? any.Parts : [stop];

    internal override StopReason? Test(State state)
    {
        foreach (var part in Parts.AsSpan())
        {
            if (part.Test(state) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    // A postponed rule hides none after it, except one that only hastens it.
    internal override StopReason? TestUnlessPostponed(State state)
    {
        var postponed = false;
        foreach (var part in Parts.AsSpan())
        {
            if (!(postponed && part.OnlyHastens) && part.Test(state) is { } reason)
            {
                if (!state.IsPostponed(reason.Criterion))
                {
                    return reason;
                }

                postponed = true;
            }
        }

        return null;
    }

    internal override StopReason? TestAgainst(State state, double record)
    {
        foreach (var part in Parts.AsSpan())
        {
            if (part.TestAgainst(state, record) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    internal override string Describe() => Parts.Count == 0 ? "Never" : string.Join(" | ", Parts);
}

internal sealed record Both(Stop Left, Stop Right) : Stop
{
    internal override StopReason? Test(State state) =>
        Left.Test(state) is { } left && Right.Test(state) is { } right
            ? left with { Name = $"{left.Name} & {right.Name}", Message = $"{left.Message} {right.Message}" }
            : null;

    internal override string Describe() => $"({Left}) & ({Right})";
}
