namespace Cmaes.Functional;

/// <summary>The objective threw or timed out, and no policy dealt with it. Its own exception is the <see cref="Exception.InnerException"/>.</summary>
public sealed class EvaluationException : Exception
{
    internal EvaluationException(PartialPopulation finished, int index, Exception cause)
        : base(Describe(finished.Samples, index, cause), cause) => (Finished, Index) = (finished, index);

    /// <summary>The point that the objective was given; of a batch, the first.</summary>
    public Vec Point => Finished.Samples[Index];

    /// <summary>The point's place in the round's samples.</summary>
    public int Index { get; }

    /// <summary>The last good state: the one that asked for the point. The search can go on from it. Null only for samples that no state asked for.</summary>
    public State? State => Finished.Samples.Asker;

    /// <summary>The evaluations of the round that did finish.</summary>
    public PartialPopulation Finished { get; }

    private static string Describe(Samples samples, int index, Exception cause) =>
        Invariant($"The objective failed at {samples[index]} (run {samples.Run}, generation {samples.Generation}, sample {index}) ") +
        $"with {cause.GetType().Name}: {cause.Message} This exception's State is the last good one. " +
        "To search on past such points, return NaN or use an Evaluator's WithRetries or WithFailuresAsNaN.";
}
