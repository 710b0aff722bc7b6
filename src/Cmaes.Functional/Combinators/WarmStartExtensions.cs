using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>Starting from what earlier evaluations say.</summary>
public static class WarmStartExtensions
{
    /// <summary>The share of the strategy's own standard deviations that is kept, as the earlier points may crowd on one spot.</summary>
    private const double Kept = 0.25;

    /// <summary>
    /// Starts from the mean and spread of the best earlier evaluations, of this objective or a similar one (Nomura, Watanabe, Akimoto, Ozaki and
    /// Onishi 2021). A quarter of each variable's own initial deviation is added in quadrature, so set σ and the scales first. A strategy with a
    /// full covariance matrix takes the points' correlations too. The earlier values count neither as evaluations nor for <see cref="State.Best"/>.
    /// </summary>
    /// <param name="strategy">The strategy. For high values, it must be <see cref="Maximization.Maximizing"/> already.</param>
    /// <param name="earlier">Points and values, such as a <see cref="Population"/>. Feasible ones count first, and failed ones not at all.</param>
    /// <param name="share">The share of them to use, above 0 and at most 1.</param>
    /// <exception cref="ArgumentException">No value is finite, a point is not finite or has another dimension, or the share is out of range.</exception>
    public static TStrategy WithWarmStart<TStrategy>(this TStrategy strategy, IEnumerable<Candidate> earlier, double share = 0.1)
        where TStrategy : Strategy
    {
        var (setup, sign) = (Require.NotNull(strategy).Setup, strategy.Maximizes ? -1 : 1);
        Require.That(share, share is > 0 and <= 1, "above 0 and at most 1");
        Vec[] ranked =
        [
            .. Require.NotNull(earlier)
                .Select((candidate, k) => candidate with { Point = Require.Point(candidate.Point, setup.Dimension, Invariant($"earlier[{k}].Point")) })
                .Where(candidate => double.IsFinite(candidate.Value))
                .OrderBy(candidate => (candidate.Violation, sign * candidate.Value))
                .Select(candidate => candidate.Point),
        ];
        var best = ranked.Length > 0
            ? ranked[..(int)Math.Ceiling(share * ranked.Length)]
            : throw new ArgumentException("earlier has no finite value. Give at least one evaluation that succeeded.", nameof(earlier));

        // Offsets from the best point are exact where all agree, so a variable at its bound stays there.
        var mean = best[0] + best.Select(point => (point - best[0]) / best.Length).Aggregate((sum, offset) => sum + offset);
        Vec[] steps = [.. best.Select(point => setup.Scaling.Remove(point - mean) / (setup.Sigma * Math.Sqrt(best.Length)))];
        var factors = steps.Aggregate(Vec.Filled(setup.Dimension, Kept * Kept), (sum, step) => sum + step.Times(step)).Sqrt();
        var moved = strategy.WithSetup(setup with { Mean = mean, Scales = setup.Scaling.Apply(factors) });
        var correlated = moved.Change<CmaStrategy>(plain => plain.Model.IsDense ? plain.WithCovariance(Correlations(steps, factors)) : plain);
        return (TStrategy)(correlated.IfNone(moved) with { PresumesMinimizing = !strategy.Maximizes });
    }

    // Held just off ±1, so that the matrix is well conditioned however widely the points spread along a line.
    private static Matrix<double> Correlations(Vec[] steps, Vec deviations) =>
        CreateMatrix.Dense(
            deviations.Count, deviations.Count, (i, j) => i == j ? 1 : 0.999 * steps.Sum(step => step[i] * step[j]) / (deviations[i] * deviations[j]));
}
