namespace Cmaes.Functional;

/// <summary>Learning-rate adaptation (Nomura, Akimoto and Ono 2023, arXiv 2304.03473).</summary>
public static class LearningRates
{
    /// <summary>
    /// Makes only a part of each update of the mean and the covariance, and adapts that part to keep the updates' signal-to-noise ratio constant.
    /// A single run with the default population then copes with noise, and with many local optima on a global trend. It takes O(n³) time a
    /// generation, and more evaluations on smooth problems. Such a run is slow by design, so among the default criteria
    /// <see cref="Stop.Stagnation"/> waits for generation 500,000: give it a budget.
    /// </summary>
    /// <param name="strategy"><see cref="Cma.Full"/> or <see cref="Cma.Cholesky"/>, with any options.</param>
    /// <exception cref="ArgumentException">The strategy is another one.</exception>
    public static Strategy WithLearningRateAdaptation(this CmaStrategy strategy) =>
        Require.NotNull(strategy).Model is DenseModel and not DecodingModel
            ? new LearningRateStrategy(strategy)
            : throw new ArgumentException($"{strategy.Name} cannot adapt its learning rates. Use Cma.Full or Cma.Cholesky.", nameof(strategy));
}
