using System.Runtime.CompilerServices;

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
    /// <remarks>
    /// With the default number of repeats, <c>Cma.Auto</c> and <c>SharedRestarts</c> use <see cref="NoiseHandling.Adaptive"/> instead.
    /// Name <see cref="NoiseHandling.Repeats"/> to keep this method there.
    /// </remarks>
    /// <param name="strategy">The strategy.</param>
    /// <param name="mostRepeats">The most evaluations that are averaged for one sample. With 1, only σ responds to noise.</param>
    /// <exception cref="ArgumentException">The number of repeats is below 1.</exception>
    public static Strategy Noisy(this Strategy strategy, int mostRepeats = NoisyStrategy.DefaultRepeats)
    {
        Require.That(mostRepeats, mostRepeats >= 1, "at least 1");
        return Handled(strategy, inner => new NoisyStrategy(inner, mostRepeats));
    }

    /// <summary>
    /// Handles noise in the given way, instead of any earlier one. <see cref="NoiseHandling.Adaptive"/> is the one to use.
    /// Take <see cref="Result.Recommendation"/> as the answer. It may stand anywhere among the built-in combinators.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such handling.</exception>
    [OverloadResolutionPriority(-1)]
    public static Strategy Noisy(this Strategy strategy, NoiseHandling handling) => handling switch
    {
        NoiseHandling.Repeats => Handled(strategy, inner => new NoisyStrategy(inner, NoisyStrategy.DefaultRepeats) { IsNamed = true }),
        NoiseHandling.Adaptive => Handled(strategy, inner => new AdaptiveNoiseStrategy(inner)),
        _ => throw new ArgumentException($"handling is {handling}, but must be Repeats or Adaptive.", nameof(handling)),
    };

    private static Strategy Handled(Strategy strategy, Func<Strategy, Combinator> method) =>
        strategy.NotHiding(Place.Surrogate, nameof(Noisy)).Change<NoiseStrategy>(earlier => method(earlier.Inner)).IfNone(() => strategy.Wrap(method));
}
