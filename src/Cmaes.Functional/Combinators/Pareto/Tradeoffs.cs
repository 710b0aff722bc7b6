namespace Cmaes.Functional;

/// <summary>The combinator for two or three objectives.</summary>
public static class Tradeoffs
{
    internal const int MostWorkers = 100_000;

    private const int MostSize = 500;

    /// <summary>
    /// Seeks the <paramref name="size"/> points whose values dominate the most volume, with one run of the strategy for each. It starts with one run
    /// and splits it, so that the covariance is learnt once. Bounds, integers and constraints may come before or after it.
    /// </summary>
    /// <param name="strategy">The strategy of each run, best a plain one such as <c>Cma.Full</c>. Restarts are built in.</param>
    /// <param name="size">The most points of the front, from 1 to 500.</param>
    /// <param name="reference">
    /// The worst value of each objective that is still of interest. Without it, the whole front is sought, and the objectives' units and offsets do not matter.
    /// </param>
    /// <param name="maximize">For each objective, whether high values are the better. Without it, all are minimised.</param>
    /// <param name="workers">How many points you evaluate at once, from 1 to 100,000. Every round has at least as many.</param>
    /// <exception cref="ArgumentException">
    /// An argument is outside its range, there are not two or three objectives, or the strategy is maximizing or has several objectives already.
    /// </exception>
    public static ParetoStrategy Pareto(this Strategy strategy, int size, Vec reference = default, IReadOnlyList<bool>? maximize = null, int workers = 1)
    {
        if (Require.NotNull(strategy).Maximizes || strategy.Goals is not null)
        {
            throw new ArgumentException(
                $"Pareto cannot wrap {strategy.Description}. Apply it once, and give each objective's direction in its argument maximize.", nameof(strategy));
        }

        Require.That(size, size is >= 1 and <= MostSize, "from 1 to 500");
        Require.That(workers, workers is >= 1 and <= MostWorkers, "from 1 to 100,000");
        var signs = maximize is null ? default : Goals.Counted(Vec.From(maximize.Select(high => high ? -1.0 : 1)), nameof(maximize));
        if (reference.Count > 0)
        {
            Require.Each(Goals.Counted(reference, nameof(reference)), double.IsFinite, "a finite number", nameof(reference));
            Require.That(reference, signs.Count == 0 || signs.Count == reference.Count, "as long as maximize, with one value for each objective");
        }

        return new(strategy, new(size, reference, signs), workers);
    }
}
