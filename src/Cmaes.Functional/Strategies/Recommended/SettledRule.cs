namespace Cmaes.Functional;

/// <summary>
/// TolFun with a short look back, for a run that has contracted. Its tolerance is the values' rounding error, or after a restart a small part of
/// the distance to the best earlier run, as more digits of a worse optimum are of no use.
/// </summary>
internal sealed record SettledRule : SettlingRule
{
    private const int Window = 5;
    private const double Rounding = 1e-14;
    private const double PartOfGap = 0.01;
    private const double Contraction = 0.01;

    internal override bool OnlyHastens => true;

    internal override string Describe() => "Settled";

    internal override StopReason? TestAgainst(State state, double record)
    {
        var (run, history) = (state.Innermost, state.Innermost.Tally.History);

        // Penalties can make the values that the run sees differ from the objective's. It must be behind in both.
        return history.Count > 0 && state.Tally.Best is { IsFeasible: true } best
            && IsWithin(PartOfGap * (Math.Min(best.Value, history.Best(0)) - record), run, history)
            ? new(StopKind.TolFun, "The run was converging on a worse optimum than an earlier run had found.")
            : null;
    }

    protected override bool Holds(State run, History history) => IsWithin(Rounding * Math.Abs(history.Best(0)), run, history);

    protected override StopReason Reason(State run, History history) => new(
        StopKind.TolFun,
        Invariant($"The run converged: its values agreed to 14 digits for {Window} generations. ") +
        "If this optimum may be a local one, use restarts or a larger population.");

    // Without the contraction, a run on a gentle slope or with too small a σ would end before it had begun.
    private static bool IsWithin(double range, State run, History history) =>
        history.Worst - history.Best(0) < range
        && history.FlatStreak == 0
        && run.Distribution.Reach < Contraction * history.FirstReach
        && history.BestsSpanAtMost(range, Window, including: history.Worst);
}
