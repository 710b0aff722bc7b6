namespace Cmaes.Functional;

// The criteria that read the objective's values.

internal sealed record TolFunRule(double Tolerance, bool Relative) : SettlingRule
{
    internal override string Describe() => Invariant($"{(Relative ? "TolFunRelative" : "TolFun")}({Tolerance})");

    protected override bool Holds(State run, History history) =>
        history.Worst - history.Best(0) < Limit(history) && history.BestsSpanAtMost(Limit(history), LookBack(run, 10), including: history.Worst);

    protected override StopReason Reason(State run, History history) => new(
        StopKind.TolFun,
        Invariant($"The run converged: its values changed by less than {Limit(history):G3} in {LookBack(run, 10)} generations. ") +
        "If this optimum may be a local one, use restarts or a larger population.");

    private double Limit(History history) => Relative ? Tolerance * Math.Abs(history.Best(0)) : Tolerance;
}

internal sealed record EqualFunValuesRule : SettlingRule
{
    internal override string Describe() => "EqualFunValues";

    protected override bool SaysConverged => true;

    protected override bool Holds(State run, History history) =>
        history.Count > 1 && history.Best(0) == history.Best(1) && history.BestsSpanAtMost(0, LookBack(run, 10), including: history.Best(0));

    protected override StopReason Reason(State run, History history) => new(
        StopKind.EqualFunValues,
        Invariant($"The best value was the same in each of the last {LookBack(run, 10)} generations. ") +
        (Collapse.Differ(history.Best(0), history.Worst) && !Collapse.IsFine(run)
            ? $"Other samples were worse, so the run sits on a step or at a cap. Restarts may find a better one. {StopReason.NoiseAdvice}"
            : "The run has converged as far as the objective resolves, or sits on a step of it. Restarts may find a better one."));
}

internal sealed record StagnationRule : SettlingRule
{
    /// <summary>The growth of the distribution that is worth naming as the cause.</summary>
    private const double Grown = 100;

    internal override string Describe() => "Stagnation";

    protected override bool Holds(State run, History history)
    {
        var span = Span(run);
        var part = (3 * span + 9) / 10;

        // The medians cost time in proportion to the span, so the gap between tests grows with it.
        var gap = 1 << int.Log2(span / 8);
        return history.Count >= span
            && history.Count % gap == 0
            && history.Count >= LearningTime(run.Strategy.Setup)
            && history.MedianOfBests(0, part) >= history.MedianOfBests(span - part, part)
            && history.MedianOfMedians(0, part) >= history.MedianOfMedians(span - part, part);
    }

    protected override StopReason Reason(State run, History history) => new(
        StopKind.Stagnation,
        Invariant($"Neither the best nor the median value improved in {Span(run)} generations. ") +
        (history.LastReach > Grown * history.UsefulReach && history.Best(0) > history.Median(Span(run) - 1)
            ? Invariant($"The step size σ grew to {run.Distribution.Sigma:G3} while the values got worse. {RunawayRule.Advice}")
            : $"The objective may be rugged at this scale: try a larger population or restarts. {StopReason.NoiseAdvice}"));

    // Values can rise for long while C is first learnt. The tutorial's span alone ends a third of the runs on the 80-D discus.
    private static double LearningTime(Setup setup) => setup.Dimension * Math.Min(8.0 * setup.Dimension / setup.PopulationSize, 100);

    /// <summary>The number of generations over which a run must not have improved.</summary>
    public static int Span(State run) => (int)Math.Clamp(run.Tally.History.Count / 5, LeastSpan(run), History.Capacity);

    public static int LeastSpan(State run) => LookBack(run, 120);
}

internal sealed record FlatFitnessRule(int InARow) : RunRule
{
    internal override string Describe() => Invariant($"FlatFitness({InARow})");

    protected override bool Holds(State run, History history) => history.FlatStreak >= InARow;

    protected override StopReason Reason(State run, History history) => new(
        StopKind.FlatFitness,
        Invariant($"The objective shows flat fitness: most samples had the same value for {history.FlatStreak} generations, while σ grew to {run.Distribution.Sigma:G3}. ") +
        $"Check that it depends on its argument, or give it a slope where it is now constant. {StopReason.NoiseAdvice}");
}

internal sealed record NoFiniteValueRule(int InARow) : RunRule
{
    public const string Advice = "Start from a point where the objective works, or bound the variables to where it does.";

    internal override string Describe() => Invariant($"NoFiniteValue({InARow})");

    protected override bool Holds(State run, History history) => history.FailedStreak >= InARow;

    protected override StopReason Reason(State run, History history) => new(
        StopKind.NoFiniteValue, Invariant($"The objective gave no finite value in {history.FailedStreak} generations, at any step size tried. {Advice}"));
}

internal sealed record UnboundedRule : Stop
{
    /// <summary>The growth of the distribution that no mere misjudgement of σ explains.</summary>
    public const double Divergence = 1e20;

    internal override bool OnlyConverges => true;

    internal override string Describe() => "Unbounded";

    internal override StopReason? Test(State state) =>
        state.Innermost is { Tally.History: { Count: > 0 } history } run
        && state.LowestValue is var lowest
        && (lowest < -1e300 || (lowest < -1e3 * history.FirstMagnitude && Diverges(run.Distribution, history)))
            ? Reason
            : null;

    private static StopReason Reason { get; } = new(
        StopKind.Unbounded,
        "The objective seems unbounded: its values kept improving while the search ran off towards infinity. Check its sign, or add bounds or constraints.");

    // Along an endless ridge the distribution becomes a needle long before it becomes huge.
    private static bool Diverges(Distribution distribution, History history) =>
        distribution.Reach / history.FirstReach is var growth && (growth > Divergence || (growth > 1e4 && distribution.AxisRatio > 1e7));
}
