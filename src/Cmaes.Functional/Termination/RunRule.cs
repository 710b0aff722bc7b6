namespace Cmaes.Functional;

/// <summary>A convergence criterion: a test of the current run, once it has made an update.</summary>
internal abstract record RunRule : Stop
{
    internal sealed override bool OnlyConverges => true;

    /// <summary>Whether its reason is that the run has converged, which is untrue where noise has shrunk σ.</summary>
    protected virtual bool SaysConverged => false;

    private static StopReason Noise { get; } = new(
        StopKind.Noise,
        $"The samples have drawn together, but their values still differ as before, so this need not be an optimum. {StopReason.NoiseAdvice}");

    internal sealed override StopReason? Test(State state) =>
        state.Innermost is { Tally.History: { Count: > 0 } history } run ? Test(run, history) : null;

    internal StopReason? Test(State run, History history) => Holds(run, history) ? Verdict(run, history) : null;

    /// <summary>The span of generations, 30 n/λ plus a constant, over which the tutorial's criteria look back.</summary>
    protected static int LookBack(State run, int constant)
    {
        var setup = run.Strategy.Setup;
        return (int)Math.Min(constant + (30L * setup.Dimension + setup.PopulationSize - 1) / setup.PopulationSize, History.Capacity);
    }

    protected abstract bool Holds(State run, History history);

    protected abstract StopReason Reason(State run, History history);

    protected virtual bool IsOutdated(State run, History history) => false;

    private StopReason? Verdict(State run, History history) =>
        IsOutdated(run, history) ? null : SaysConverged && Collapse.IsFromNoise(history) ? Noise : Reason(run, history);
}

/// <summary>A criterion that the values have stopped changing. They say nothing of a distribution that has since been widened by hand.</summary>
internal abstract record SettlingRule : RunRule
{
    // Far more than any update or combinator widens it in one generation.
    private const double Widened = 100;

    protected sealed override bool IsOutdated(State run, History history) => run.Distribution.Reach > Widened * history.LastReach;
}

/// <summary>Suspends rules while σ is searching for the edge of a plateau, or for any finite value.</summary>
/// <remarks>They count as one rule: while a combinator postpones the first that holds, the run is still making progress.</remarks>
internal sealed record OffPlateau(Stop Rules) : Stop
{
    internal override bool OnlyConverges => Rules.OnlyConverges;

    private const int MostGenerationsAtEdge = 120;

    private readonly ValueList<RunRule> parts = [.. AnyOf.PartsOf(Rules).Cast<RunRule>()];

    // This runs in every generation, so the run is looked up once for all its rules.
    internal override StopReason? Test(State state)
    {
        var run = state.Innermost;
        if (run.Tally.History is not { Count: > 0, FlatStreak: 0, FailedStreak: 0 } history || IsAtEdge(history))
        {
            return null;
        }

        foreach (var part in parts.AsSpan())
        {
            if (part.Test(run, history) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    internal override string Describe() => $"OffPlateau({Rules})";

    // The first samples beyond a plateau that the run began on may be worse ones, which end the flat streak but not the plateau.
    private static bool IsAtEdge(History history) => history.Count is > 1 and <= MostGenerationsAtEdge && history.Best(0) == history.Best((int)history.Count - 1);
}
