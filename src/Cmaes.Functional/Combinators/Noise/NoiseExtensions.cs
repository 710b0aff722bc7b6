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
        return strategy.NotHiding(Place.Surrogate, nameof(Noisy))
            .Change<NoisyStrategy>(earlier => earlier with { MostRepeats = mostRepeats })
            .IfNone(() => strategy.Wrap(inner => new NoisyStrategy(inner, mostRepeats)));
    }
}
