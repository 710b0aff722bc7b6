namespace Cmaes.Functional;

/// <summary>A convergence criterion: a test of the current run, once it has made an update.</summary>
internal abstract record RunRule : Stop
{
    internal sealed override StopReason? Test(State state) =>
        state.Innermost is { Tally.History: { Count: > 0 } history } run && Holds(run, history) ? Reason(run, history) : null;

    /// <summary>The span of generations, 30 n/λ plus a constant, over which the tutorial's criteria look back.</summary>
    protected static int LookBack(State run, int constant)
    {
        var setup = run.Strategy.Setup;
        return (int)Math.Min(constant + (30L * setup.Dimension + setup.PopulationSize - 1) / setup.PopulationSize, History.Capacity);
    }

    protected abstract bool Holds(State run, History history);

    protected abstract StopReason Reason(State run, History history);
}

/// <summary>Suspends rules while σ is searching for the edge of a plateau, or for any finite value.</summary>
internal sealed record OffPlateau(Stop Rules) : Stop
{
    internal override StopReason? Test(State state) => state.Innermost.Tally.History is { FlatStreak: 0, FailedStreak: 0 } ? Rules.Test(state) : null;

    internal override string Describe() => $"OffPlateau({Rules})";
}
