namespace Cmaes.Functional;

/// <summary>The combinator for an objective that gives another value each time.</summary>
public static class NoiseExtensions
{
    /// <summary>
    /// Uncertainty handling (Hansen, Niederberger, Guzzella and Koumoutsakos 2009). Each round evaluates a few samples twice. While that upsets their
    /// ranks, every sample is evaluated more often and averaged, σ grows, and the mean takes half steps.
    /// Take <see cref="Result.Recommendation"/> as the answer: the best value seen is mostly luck.
    /// It may stand anywhere among the built-in combinators.
    /// </summary>
    /// <param name="strategy">The strategy.</param>
    /// <param name="mostRepeats">The most evaluations that are averaged for one sample. With 1, only σ responds to noise.</param>
    /// <exception cref="ArgumentException">The number of repeats is below 1.</exception>
    public static Strategy Noisy(this Strategy strategy, int mostRepeats = 1000)
    {
        Require.That(mostRepeats, mostRepeats >= 1, "at least 1");
        return Require.NotNull(strategy).NotHiding<SurrogateStrategy>(nameof(Noisy))
            .At(Tier.Noise, part => new NoisyStrategy(part is NoisyStrategy earlier ? earlier.Inner : part, mostRepeats));
    }

    /// <summary>
    /// The most promising mean of a noisy search, with a cautious estimate of its value; null if the search is not noisy or has seen nothing yet.
    /// Runs are compared by their last samples' average, which unlike their best value does not reward luck.
    /// </summary>
    internal static Candidate? Estimate(this State state) => state switch
    {
        NoisyState noisy => noisy.Evaluations == 0 ? null : new(noisy.Distribution.Mean, noisy.Standing),
        ConstrainedState { Standing: var (value, violation) } constrained =>
            constrained.Inner.Estimate() is { } estimate ? estimate with { Value = value, Violation = violation } : null,
        RestartState restarted =>
            restarted.Finished.Select(run => run.Estimate).Append(restarted.Inner.Estimate()).OfType<Candidate>().MinBy(e => (e.Violation, e.Value)),

        // The combinator may change coordinates, and then only its own mean is known in the user's.
        CombinatorState wrapper when wrapper.Inner.Estimate() is { } estimate =>
            wrapper.Distribution.Mean == wrapper.Inner.Distribution.Mean ? estimate : estimate with { Point = wrapper.Distribution.Mean },
        _ => null,
    };
}
