using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What to do when the values give little or no order (B.4).</summary>
internal static class Plateau
{
    // While no value is finite, σ swings ever wider around its initial value, as it may be too large or too small: 30 times each way.
    private const int SwingGenerations = 61;
    private const double LogSwing = 0.55;
    private const int RecentGenerations = 30;

    /// <summary>
    /// Whether all values are the same, all failed, or the best are back on a plateau that the search had just left.
    /// Learning from such ranks would only move the mean and C at random.
    /// </summary>
    public static bool SaysNothing(Population population, Tally tally) =>
        population.CostAtRank(0) == population.CostAtRank(1) && (population.CostAtRank(0) == population.CostAtRank(population.Count - 1) || HasRelapsed(population, tally));

    /// <summary>The tutorial's extra growth of ln σ in a flat generation.</summary>
    public static double LogGrowth(Population population, Parameters p) => History.IsFlat(population) ? 0.2 + p.CSigma / p.DSigma : 0;

    /// <summary>Widens the search, unless it has just lost a better point than these: then it goes back there and narrows.</summary>
    public static Distribution Explore(Distribution d, Population population, Tally tally, Parameters p) =>
        tally.Best is { } known && (History.HasFailed(population) || HasRelapsed(population, tally)) ? d.WithMean(known.Point).Rescale(-LogSwing)
        : !History.HasFailed(population) ? d.Rescale(LogGrowth(population, p))
        : d.Rescale(LogSwing * (Swing(tally.History.FailedStreak + 1) - Swing(tally.History.FailedStreak)));

    private static Distribution Rescale(this Distribution d, double logFactor) => d.At(d.Mean, d.Sigma * PortableMath.Exp(logFactor));

    // Only a recent find counts, as an older value may no longer hold under noise or a changing penalty.
    private static bool HasRelapsed(Population population, Tally tally) =>
        tally.Best is { Value: var found } && population.CostAtRank(0) is var level && found < level
        && Enumerable.Range(0, (int)Math.Min(tally.History.Count, RecentGenerations)).Select(tally.History.Best).SkipWhile(best => best != found).Count(best => best == level) > 1;

    /// <summary>0, 1, −1, 2, −2, …</summary>
    private static long Swing(long failures) => failures % SwingGenerations is var k && k % 2 == 1 ? (k + 1) / 2 : -k / 2;
}
