namespace Cmaes.Functional;

/// <summary>What to do when the values give little or no order (B.4).</summary>
internal static class Plateau
{
    // While no value is finite, σ swings ever wider around its initial value, as it may be too large or too small: 30 times each way.
    private const int SwingGenerations = 61;
    private const double LogSwing = 0.55;

    /// <summary>Whether all values are the same, or all failed. Learning from such ranks would only move the mean and C at random.</summary>
    public static bool SaysNothing(Population population) => population.CostAtRank(0) == population.CostAtRank(population.Count - 1);

    /// <summary>The tutorial's extra growth of ln σ in a flat generation.</summary>
    public static double LogGrowth(Population population, Parameters p) => History.IsFlat(population) ? 0.2 + p.CSigma / p.DSigma : 0;

    public static Distribution Explore(Distribution d, Population population, Tally tally, Parameters p) =>
        !History.HasFailed(population) ? d.Rescale(LogGrowth(population, p))
        : tally.Best is { } known ? d.WithMean(known.Point).Rescale(-LogSwing)
        : d.Rescale(LogSwing * (Swing(tally.History.FailedStreak + 1) - Swing(tally.History.FailedStreak)));

    /// <summary>0, 1, −1, 2, −2, …</summary>
    private static long Swing(long failures) => failures % SwingGenerations is var k && k % 2 == 1 ? (k + 1) / 2 : -k / 2;
}
