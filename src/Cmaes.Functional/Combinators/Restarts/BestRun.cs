namespace Cmaes.Functional;

/// <summary>Compares runs by their last samples, as under noise their best values are luck. Among equals the earliest is best.</summary>
internal static class BestRun
{
    public static Run? BestFinishedRun(this State state) => state.FinishedRuns().MinBy(run => Standing(run, state));

    public static Vec BestRunMean(this State state)
    {
        var current = state;
        while (current is CombinatorState { Inner: var inner } && current.FinishedRuns().Count > 0)
        {
            current = inner;
        }

        var standing = (Violation(current.Tally.Best), state.Innermost.Tally.History.Level);
        return state.BestFinishedRun() is { } run && Standing(run, state).CompareTo(standing) <= 0 ? run.Mean : state.Distribution.Mean;
    }

    private static (double Violation, double Level) Standing(Run run, State state) =>
        (Violation(run.Winner), run.Level ?? (state.SeeksHighValues ? -run.Winner?.Value : run.Winner?.Value) ?? double.PositiveInfinity);

    private static double Violation(Candidate? best) => best?.Violation ?? double.PositiveInfinity;
}
