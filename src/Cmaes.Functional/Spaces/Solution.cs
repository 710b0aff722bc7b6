namespace Cmaes.Functional;

/// <summary>How the search of a space came out.</summary>
/// <typeparam name="T">What the objective takes.</typeparam>
public sealed class Solution<T>
{
    private readonly Space<T> space;
    private readonly Lazy<TrialTable<T>> trials;

    internal Solution(Space<T> space, Result result, IEnumerable<TrialRow> rows)
    {
        (this.space, Result) = (space, result);
        trials = new(() => new(space, rows));
    }

    /// <summary>
    /// The best value of the space that the objective was given, feasible ones first. In a noisy search it is the <see cref="Result.Recommendation"/>.
    /// If <see cref="HasBest"/> is false, it is only a stand-in.
    /// </summary>
    public T Best => space.Decode(Result.Recommendation);

    /// <summary>What the objective returned for <see cref="Best"/>. In a noisy search, a cautious estimate of its average there.</summary>
    /// <remarks>A noisy search has no estimate before its first rounds, nor just after its space has changed. This is then one trial's value.</remarks>
    public double Value => Result.State.Estimate.OrNull() is { Value: var estimate } && double.IsFinite(estimate) ? estimate : Result.Best.Value;

    /// <summary>Whether any evaluation succeeded.</summary>
    public bool HasBest => Result.HasBest;

    /// <summary>Whether <see cref="Best"/> satisfies every constraint.</summary>
    public bool IsFeasible => HasBest && Result.Best.IsFeasible;

    /// <summary>How many points were evaluated, those of an earlier journal included.</summary>
    public long Evaluations => Result.Evaluations;

    /// <summary>Why the search stopped, and what to try.</summary>
    public StopReason Reason => Result.Reason;

    /// <summary>Every trial.</summary>
    public TrialTable<T> Trials => trials.Value;

    /// <summary>The same in terms of points, with the final state.</summary>
    public Result Result { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        (HasBest ? Invariant($"Best {Value} at {space.Layout.Describe(Result.Recommendation)}") : "No result") +
        (HasBest && !IsFeasible ? Invariant($", infeasible by {Result.Best.Violation},") : "") +
        Invariant($" after {Evaluations} evaluations. {Reason}");
}
