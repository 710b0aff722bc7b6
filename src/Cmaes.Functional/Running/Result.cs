namespace Cmaes.Functional;

/// <summary>How a search came out.</summary>
public sealed record Result
{
    private readonly Tally tally;

    internal Result(State state, StopReason reason, Tally? tally = null)
    {
        State = state;
        this.tally = tally ?? state.Tally;
        Reason = WithCause(Explained(this.tally, WithHintOfNoise(state, reason)));
        Recommendation = state.Estimate.OrNull() is { } estimate ? Feasible(estimate.Point) : Best.Point;
    }

    /// <summary>
    /// The best point that the objective was given, feasible ones first, with the value it returned. If <see cref="HasBest"/> is false,
    /// this is only a stand-in: the final mean, with the worst possible value.
    /// </summary>
    public Candidate Best => tally.Best ?? new(Mean, State.Strategy.Maximizes ? double.NegativeInfinity : double.PositiveInfinity);

    /// <summary>Whether any evaluation succeeded.</summary>
    public bool HasBest => tally.Best is not null;

    /// <summary>The mean of the final distribution. After a restart, that is the current run's.</summary>
    public Vec Mean => State.Distribution.Mean;

    /// <summary>
    /// The final mean of the run whose last samples were best, feasible runs first. Without restarts it is <see cref="Mean"/>.
    /// If the objective turns out to be noisy and the search had no <c>Noisy</c>, it is a better answer than the luckiest point.
    /// </summary>
    public Vec BestRunMean => State.BestRunMean();

    /// <summary>
    /// The point to use. It is that of <see cref="Best"/>, except under <c>Noisy</c>, where the best value is mostly luck: there it is
    /// the mean of the run whose last samples were best on average. It is feasible whenever <see cref="Best"/> is.
    /// </summary>
    /// <remarks>
    /// Under noise, making the result checks the mean against the constraint functions, and moves an infeasible one inside by calling them alone.
    /// Where that fails, or the constraints' values are told, it is the best feasible point; in a space, the feasible trial nearest to the mean.
    /// </remarks>
    public Vec Recommendation { get; }

    /// <summary>The state after the last whole round. A search that stopped on its budget, or was interrupted, can go on from it.</summary>
    public State State { get; }

    /// <summary>How many points were evaluated, including the finished ones of a round that was interrupted. Retries do not count.</summary>
    public long Evaluations => tally.Evaluations;

    /// <summary>How many of those failed, and why.</summary>
    public Failures Failures => tally.Failures.Value;

    /// <summary>Why the search stopped, and what to try.</summary>
    public StopReason Reason { get; }

    internal TrialRecord? Trials => tally.Trials;

    internal Frontier Frontier => tally.Frontier;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{(HasBest ? $"Best {Best.At(State.Strategy.Describe(Best.Point))}" : "No result")} after {Evaluations} evaluations. {Reason}") +
        (Failures.Count == 0 || FailuresAreTheNews(Reason) ? "" : $" {Failures}");

    private bool FailuresAreTheNews(StopReason reason) =>
        Failures.Causes.Any(cause => cause.Message != FailureCause.Unstated)
        && (tally.Best is not { IsFeasible: true } || reason.Kind == StopKind.EvaluationsFailing);

    private StopReason WithCause(StopReason reason) => FailuresAreTheNews(reason) ? reason with { Message = $"{reason.Message} {Failures}" } : reason;

    private Vec Feasible(Vec mean) =>
        State.Strategy.FeasibleNear(mean).IfNone(() => tally.Best is { IsFeasible: true } best ? NearestFeasibleTrial(mean) ?? best.Point : mean);

    // The estimate is for the mean, and the best point may be a lucky one far from it.
    private Vec? NearestFeasibleTrial(Vec mean)
    {
        var variables = State.Strategy.Variables;
        double Gap(Variable variable, double a, double b) =>
            variable.Kind == VariableKind.Choice ? Math.Min(1, Math.Abs(a - b)) : variable.Position(a) - variable.Position(b);
        return tally.Trials?.Rows
            .Where(row => row is { Violation: 0, Point.Count: > 0 } && double.IsFinite(row.Outcome.Value))
            .MinBy(row => Vec.Generate(mean.Count, i => Gap(variables[i], row.Point[i], mean[i])).Norm())?.Point;
    }

    // A limit ends a search with restarts, and would hide that its best run looked noisy.
    private static StopReason WithHintOfNoise(State state, StopReason reason) =>
        reason.Kind is not (StopKind.Target or StopKind.Exhausted) && !reason.PointsToNoise && state.Doubt.IsNone
        && state.BestFinishedRun() is { Reason.PointsToNoise: true } run
            ? reason with { Message = $"{reason.Message} The best run ended by {run.Reason.Name}. {StopReason.NoiseAdvice}" }
            : reason;

    // Whatever limit ended a search without a single finite value, or without a feasible point, that lack is the news.
    private static StopReason Explained(Tally tally, StopReason reason) => tally switch
    {
        _ when reason.Kind is StopKind.Cancelled or StopKind.TimeLimit => reason,
        { Best: null } when reason.Kind == StopKind.NoFiniteValue => reason,
        { Best.IsFeasible: true } when reason.Kind == StopKind.NoFiniteValue => new(
            StopKind.EvaluationsFailing,
            "Every evaluation of the last generations failed; the best point is from before. " +
            "Check that the objective still works, and bound the variables, or the restarts' start region, to where it does."),
        { Best: null, Evaluations: > 0 } =>
            new(StopKind.NoFiniteValue,
                Invariant($"The objective gave no finite value in {tally.Evaluations} evaluations. {NoFiniteValueRule.Advice} ({reason})")),
        { Best: { IsFeasible: false } least } => new(
            StopKind.Infeasible,
            Invariant($"No feasible point was found in {tally.Evaluations} evaluations; the least violation is {least.Violation:G6}. ") +
            "Check that the constraints can hold together, start from a feasible point, or search for longer." +
            (reason.Kind == StopKind.NoFiniteValue ? "" : $" ({reason})")),
        _ => reason,
    };
}
