namespace Cmaes.Functional;

public static partial class Cma
{
    /// <summary>
    /// The search that chooses for itself, restarts included. It tests whether the variables are independent and the objective
    /// smooth, opens with the local method that suits, and goes on with CMA-ES and restarts of several kinds. It adapts to
    /// <c>Within</c>, <c>WithIntegers</c>, <c>SubjectTo</c>, <c>Noisy</c> and <c>Maximizing</c>.
    /// <see cref="PhaseReports.Phases(Result)"/> tells what ran.
    /// </summary>
    /// <remarks>
    /// Unlike the other strategies it uses the objective's values, and not only their order, and it treats the coordinate axes as
    /// special.
    /// </remarks>
    /// <param name="mean">The first guess.</param>
    /// <param name="sigma">The initial step size, about a quarter of the range in which the optimum is expected.</param>
    /// <param name="budget">
    /// The most evaluations, from 1. The last round is cut to fit, and the search has then ended. To go on, load its checkpoint or
    /// journal with a larger budget, or call <see cref="Portfolios.WithBudget(State, long)"/>.
    /// </param>
    /// <param name="workers">
    /// How many points you evaluate at once, from 1 to 100,000. Every round but the last has at least as many.
    /// </param>
    /// <param name="edition">
    /// Later releases may choose better. An edition keeps its bits for good, and files record it. There is edition 1; the default
    /// is the latest.
    /// </param>
    /// <exception cref="ArgumentException">An argument is outside its range, or the mean is empty or not finite.</exception>
    public static Strategy Auto(Vec mean, double sigma, long budget, int workers = 1, int? edition = null) =>
        new Portfolio(CoreOfAuto(Recommended(mean, sigma).Setup), "Auto", Portfolio.KnownParts)
        {
            Budget = budget,
            Workers = Require.That(workers, workers is >= 1 and <= 100_000, "from 1 to 100,000"),
            Edition = Require.That(
                edition ?? Portfolio.LatestEdition, edition is null or Portfolio.LatestEdition, "1, the only one in this release", nameof(edition)),
        };

    private static Strategy CoreOfAuto(Setup setup) =>
        setup.Dimension <= Recommendation.MostDenseDimension
            ? Recommendation.For(setup)
            : LowRank(setup.Mean, setup.Sigma).WithSetup(setup);
}
