namespace Cmaes.Functional;

/// <summary>How a search came out.</summary>
public sealed record Result
{
    internal Result(State state, StopReason reason) => (State, Reason) = (state, Explained(state, reason));

    /// <summary>
    /// The best point that the objective was given, feasible ones first, with the value it returned. If <see cref="HasBest"/> is false,
    /// this is only a stand-in: the final mean, with the worst possible value.
    /// </summary>
    public Candidate Best => State.Tally.Best ?? new(Mean, State.Strategy.Maximizes ? double.NegativeInfinity : double.PositiveInfinity);

    /// <summary>Whether any evaluation succeeded.</summary>
    public bool HasBest => State.Tally.Best is not null;

    /// <summary>The mean of the final distribution. After a restart, that is the current run's.</summary>
    public Vec Mean => State.Distribution.Mean;

    /// <summary>The final state. A search that stopped on its budget can go on from it.</summary>
    public State State { get; }

    /// <summary>How many times the objective was evaluated.</summary>
    public long Evaluations => State.Evaluations;

    /// <summary>Why the search stopped, and what to try.</summary>
    public StopReason Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{(HasBest ? $"Best {Best}" : "No result")} after {Evaluations} evaluations. {Reason}");

    // Whatever limit ended a search without a single finite value, that lack is the news.
    private static StopReason Explained(State state, StopReason reason) =>
        state is { Tally.Best: null, Evaluations: > 0 } && reason.Kind is not (StopKind.NoFiniteValue or StopKind.Cancelled or StopKind.TimeLimit)
            ? new(StopKind.NoFiniteValue, Invariant($"The objective gave no finite value in {state.Evaluations} evaluations. {NoFiniteValueRule.Advice} ({reason})"))
            : reason;
}
