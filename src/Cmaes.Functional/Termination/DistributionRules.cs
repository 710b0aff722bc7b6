using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

// The criteria that read the distribution. They run every generation, so each first tries a bound that nearly always settles it.

internal sealed record TolXRule(double Tolerance, bool Relative) : RunRule
{
    internal override string Describe() => Invariant($"{(Relative ? "TolXRelative" : "TolX")}({Tolerance})");

    protected override bool SaysConverged => true;

    protected override bool Holds(State run, History history)
    {
        var (distribution, path) = (run.Distribution, run.CovariancePath);
        for (var i = 0; i < distribution.Mean.Count; i++)
        {
            var limit = (Relative ? Tolerance * history.FirstReach : Tolerance / distribution.Scaling[i]) / distribution.Sigma;
            if (Math.Sqrt(distribution.Shape.Variance(i)) >= limit || (path.Count > 0 && Math.Abs(path[i]) >= limit))
            {
                return false;
            }
        }

        return true;
    }

    protected override StopReason Reason(State run, History history) => new(
        StopKind.TolX,
        Invariant($"The run converged: every standard deviation is below {Tolerance}{(Relative ? " times the initial one" : "")}. ") +
        "If this optimum may be a local one, use restarts or a larger population.");
}

internal sealed record TolXUpRule(double Factor) : RunRule
{
    internal override string Describe() => Invariant($"TolXUp({Factor})");

    protected override bool Holds(State run, History history) => run.Distribution.Reach > Factor * history.FirstReach;

    protected override StopReason Reason(State run, History history) => new(
        StopKind.TolXUp,
        Invariant($"The distribution grew by more than a factor of {Factor}. Either the initial σ was far too small, ") +
        "or the objective is unbounded or improves without end in some direction. Use a larger σ, or add bounds.");
}

/// <summary>
/// σ has grown a millionfold while the values only got worse. A large population does that where the objective is much steeper on one side:
/// the mean backs away from that side in every generation, and its straight path widens the samples again.
/// </summary>
internal sealed record RunawayRule : RunRule
{
    public const string Advice = "Use a smaller population or StepSizeRule.MedianSuccess, or add bounds.";

    /// <summary>Runs come back from 1e4, and still find the optimum.</summary>
    private const double Growth = 1e6;

    /// <summary>The values must have risen in each of two such spans, which the last step off a plateau does not do.</summary>
    private const int Span = 10;

    internal override string Describe() => "Runaway";

    protected override bool Holds(State run, History history) =>
        history.LastReach > Growth * history.UsefulReach
        && history.Count > 2 * Span
        && history.Median(0) > history.Median(Span)
        && history.Median(Span) > history.Median(2 * Span);

    protected override StopReason Reason(State run, History history) => new(
        StopKind.TolXUp,
        Invariant($"The step size σ ran away: it grew to {run.Distribution.Sigma:G3} while the values got worse. ") +
        $"The objective may be much steeper on one side of the optimum. {Advice}");
}

internal sealed record ConditionCovRule(double Limit) : RunRule
{
    internal override string Describe() => Invariant($"ConditionCov({Limit})");

    protected override bool Holds(State run, History history) => run.Distribution.Shape.Condition > Limit;

    protected override StopReason Reason(State run, History history) => new(
        StopKind.ConditionCov,
        Invariant($"The condition number of the covariance matrix passed {Limit:G3}. ") +
        "Give the variables' units with WithScales, and look for variables, or combinations of them, that have no effect.");
}

internal abstract record NoEffectRule : RunRule
{
    protected const string Advice = "The run has converged as far as doubles resolve. For more digits, shift the variables so that the optimum is near 0.";

    protected sealed override bool SaysConverged => true;

    /// <summary>Whether even the shortest axis, spread over all variables, is far above the mean's rounding error.</summary>
    protected static bool FarAboveRounding(Distribution d) =>
        d.Sigma * d.Shape.ShortestAxis * d.Scaling.Least > 1e-14 * Math.Sqrt(d.Mean.Count) * Vectors.MaxAbs(d.Mean);

    protected static bool Moves(Distribution d, int variable, double step) => d.Mean[variable] + d.Sigma * d.Scaling[variable] * step != d.Mean[variable];
}

internal sealed record NoEffectAxisRule : NoEffectRule
{
    internal override string Describe() => "NoEffectAxis";

    protected override bool Holds(State run, History history) =>
        !FarAboveRounding(run.Distribution) && !MovesAlong(run.Distribution, (int)(history.Count % run.Distribution.Mean.Count));

    protected override StopReason Reason(State run, History history) =>
        new(StopKind.NoEffectAxis, $"A step of 0.1 standard deviations along a principal axis no longer changes the mean. {Advice}");

    private static bool MovesAlong(Distribution d, int axis) => Enumerable.Range(0, d.Mean.Count).Any(i => Moves(d, i, 0.1 * d.Shape.Axis(axis, i)));
}

internal sealed record NoEffectCoordRule : NoEffectRule
{
    internal override string Describe() => "NoEffectCoord";

    protected override bool Holds(State run, History history) => !FarAboveRounding(run.Distribution) && Stuck(run.Distribution) >= 0;

    protected override StopReason Reason(State run, History history) =>
        new(StopKind.NoEffectCoord, Invariant($"A step of 0.2 standard deviations no longer changes variable {Stuck(run.Distribution)}. {Advice}"));

    private static int Stuck(Distribution d) => Enumerable.Range(0, d.Mean.Count).FirstOrDefault(i => !Moves(d, i, 0.2 * Math.Sqrt(d.Shape.Variance(i))), -1);
}
