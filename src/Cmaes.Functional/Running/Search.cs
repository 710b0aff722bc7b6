namespace Cmaes.Functional;

/// <summary>Running a search: as a lazy sequence of states, or to its result.</summary>
public static class Search
{
    /// <summary>
    /// The states after each round of evaluations, up to and including the first that has <see cref="State.Ended"/>; none if this one has.
    /// The sequence is lazy, and evaluates again each time it is enumerated.
    /// </summary>
    public static IEnumerable<TState> Evolve<TState>(this TState state, Objective objective)
        where TState : State
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new Evolution<TState>(Require.NotNull(state), samples => samples.Evaluate(objective));
    }

    /// <summary>The states up to and including the first at which the rule holds. Directly after <c>Evolve</c>, there are none if it holds at the start.</summary>
    /// <exception cref="ArgumentException">The budget is below the first round of a new search.</exception>
    public static IEnumerable<TState> Until<TState>(this IEnumerable<TState> states, Stop stop)
        where TState : State
    {
        ArgumentNullException.ThrowIfNull(stop);
        return Require.NotNull(states) is Evolution<TState> evolution && HoldsAtStart(evolution.Origin, stop) ? [] : Through();

        IEnumerable<TState> Through()
        {
            foreach (var state in states)
            {
                yield return state;
                if (stop.Test(state) is not null)
                {
                    yield break;
                }
            }
        }
    }

    /// <summary>Runs through the states until the rule holds or they end, and gives the last as a result.</summary>
    /// <exception cref="ArgumentException">There is no state, or the budget is below the first round of a new search.</exception>
    public static Result ToResult<TState>(this IEnumerable<TState> states, Stop? stop = null)
        where TState : State
    {
        var rule = stop ?? Stop.Never;
        var last = states.Until(rule).LastOrDefault()
            ?? (states as Evolution<TState>)?.Origin
            ?? throw new ArgumentException("states is empty, so there is no result.", nameof(states));
        return new(last, rule.Test(last) ?? last.Ended.OrNull() ?? new(StopKind.Custom, "The sequence of states ended. Pass the rule to ToResult to learn why."));
    }

    /// <summary>Searches for the lowest value until the strategy has ended or <paramref name="stop"/> holds.</summary>
    /// <exception cref="ArgumentException">The budget is below one generation, or the strategy is maximizing.</exception>
    public static Result Minimize(this Strategy strategy, Objective objective, Stop? stop = null, long seed = 0) =>
        Require.NotNull(strategy).Start(seed).Minimize(objective, stop);

    /// <summary>Goes on from a state. A budget counts from the beginning of the whole search.</summary>
    /// <exception cref="ArgumentException">The budget is below the first generation of a new search, or the state is maximizing.</exception>
    public static Result Minimize(this State state, Objective objective, Stop? stop = null) =>
        Facing(state, maximizing: false).Evolve(objective).ToResult(stop);

    /// <summary>Searches for the highest value. The result and <see cref="Stop.Target"/> keep the objective's own sign.</summary>
    /// <exception cref="ArgumentException">The budget is below one generation.</exception>
    public static Result Maximize(this Strategy strategy, Objective objective, Stop? stop = null, long seed = 0) =>
        strategy.Maximizing().Start(seed).Maximize(objective, stop);

    /// <summary>Goes on from a state of a <see cref="Maximization.Maximizing"/> strategy.</summary>
    /// <exception cref="ArgumentException">The budget is below the first generation of a new search, or the state is minimizing.</exception>
    public static Result Maximize(this State state, Objective objective, Stop? stop = null) =>
        Facing(state, maximizing: true).Evolve(objective).ToResult(stop);

    private static State Facing(State state, bool maximizing) =>
        Require.NotNull(state).Strategy.Maximizes == maximizing
            ? state
            : throw new ArgumentException(
                maximizing ? "This state is minimizing. Start it from strategy.Maximizing(), or call Minimize." : "This search is maximizing. Call Maximize.",
                nameof(state));

    private static bool HoldsAtStart(State origin, Stop stop) =>
        origin.Evaluations == 0 && stop.EvaluationLimit < origin.Ask().Count
            ? throw new ArgumentException(
                Invariant($"The budget of {stop.EvaluationLimit} evaluations is below one generation of {origin.Ask().Count}. ") +
                "Raise it, or lower the population size with WithPopulationSize.",
                nameof(stop))
            : stop.Test(origin) is not null;
}
