namespace Cmaes.Functional;

/// <summary>
/// The objective threw or timed out and no policy dealt with it, or a constraint function threw. That exception is the
/// <see cref="Exception.InnerException"/>. If a last checkpoint then failed to save, it is an <see cref="AggregateException"/> of both.
/// </summary>
public sealed class EvaluationException : Exception
{
    private const string ObjectiveAdvice = "To search on past such points, return NaN or use an Evaluator's WithRetries or WithFailuresAsNaN.";
    private const string ConstraintAdvice = "Finished holds the round's values. To search on past such points, return NaN, which counts as infeasible.";

    internal EvaluationException(PartialPopulation finished, int index, Exception cause)
        : this(Describe("The objective", finished.Samples, index, cause) + ObjectiveAdvice, finished, index, cause)
    {
    }

    private EvaluationException(string message, PartialPopulation finished, int index, Exception cause)
        : base(message, cause) => (Finished, Index) = (finished, index);

    /// <summary>The point that the function was given; of a batch, the first.</summary>
    public Vec Point => Finished.Samples[Index];

    /// <summary>The point's place in the round's samples.</summary>
    public int Index { get; }

    /// <summary>The last good state: the one that asked for the point. The search can go on from it. Null only for samples that no state asked for.</summary>
    public State? State => Finished.Samples.Asker;

    /// <summary>The evaluations of the round that did finish.</summary>
    public PartialPopulation Finished { get; }

    internal static EvaluationException OfConstraint(PartialPopulation finished, int index, Exception cause) =>
        new(Describe("A constraint function", finished.Samples, index, cause) + ConstraintAdvice, finished, index, cause);

    /// <summary>The same failure, with a later state to go on from.</summary>
    internal EvaluationException From(State state) => new(Message, new(Finished.Samples.AskedBy(state)), Index, InnerException!);

    /// <summary>The same failure, with another that came as the search ended.</summary>
    internal EvaluationException FollowedBy(Exception last) => new(
        $"{Message} Then the last checkpoint or report failed too, with {last.GetType().Name}: {last.Message}",
        Finished,
        Index,
        new AggregateException(InnerException!, last));

    private static string Place(Samples samples, int index) => samples.Asker?.Strategy is { Variables.Count: > 0 } named
        ? Invariant($"{named.Describe(samples[index])} (trial {samples.NumberOf(index)})")
        : Invariant($"{samples[index]} (run {samples.Run}, generation {samples.Generation}, sample {index})");

    private static string Describe(string culprit, Samples samples, int index, Exception cause) =>
        Invariant($"{culprit} failed at {Place(samples, index)} ") +
        $"with {cause.GetType().Name}: {cause.Message} This exception's State is the last good one. ";
}
