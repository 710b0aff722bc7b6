using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>From a told population to the weighted sums of its steps. Only the ranks of the values matter.</summary>
internal static class Selecting
{
    // Longer steps would overflow in C. A told point that far out has no bearing on the distribution anyway.
    private const double LongestToldStep = 1e50;

    public static Selection From(Draw asked, Population population, Distribution distribution, CmaStrategy strategy)
    {
        var replaced = population.Points.Replacements;
        var draw = replaced.Count == 0 ? asked : Redrawn(asked, replaced, distribution, strategy.Setup.Threads);
        var pairwise = strategy is { Mirrored: true, Model.SelectsPairwise: true, StepSizeRule.ReadsPath: true };
        var ranking = pairwise ? WinnersFirst(population.Ranking, draw.Variates) : population.Ranking;

        var (weights, byRank, withheld) = (new double[ranking.Length], strategy.Parameters.Weights, 0.0);
        for (var rank = 0; rank < ranking.Length; rank++)
        {
            weights[ranking[rank]] = byRank[rank];
        }

        foreach (var (index, _, injected) in replaced.AsSpan())
        {
            if (injected && weights[index] < 0)
            {
                (withheld, weights[index]) = (withheld + weights[index], 0);
            }
        }

        var selection = draw.Select(Vec.Own(weights), strategy.KeepsSigmaPath);
        return withheld == 0 ? selection : selection with { WithheldWeight = withheld };
    }

    /// <summary>The draw that would have given the told points.</summary>
    private static Draw Redrawn(Draw asked, ValueList<Replacement> replaced, Distribution distribution, int threads) =>
        distribution.Shape.Draw(distribution, asked.Variates.Giving(replaced.Select(r => (r.Index, VariateOf(r, distribution)))), threads);

    /// <summary>B.5: an injected step is shortened to the Mahalanobis length √n + 2n/(n + 2).</summary>
    private static Vec VariateOf(Replacement replacement, Distribution d)
    {
        double n = d.Mean.Count;
        var longest = replacement.Injected ? Math.Sqrt(n) + 2 * n / (n + 2) : LongestToldStep;

        // Size and direction are kept apart, as the step from a collapsed distribution to a far point overflows.
        var offset = VecAlgebra.Blend(0.5, replacement.Point, -0.5, d.Mean);
        var size = Vectors.MaxAbs(offset);
        if (size == 0)
        {
            return offset;
        }

        var direction = d.Shape.Whiten(d.Scaling.Remove(offset / size));
        return direction.Scaled(Math.Min(size / d.Sigma * 2, longest / direction.Norm()));
    }

    /// <summary>Pairwise selection (Auger, Brockhoff and Hansen 2011): the worse of each mirrored pair ranks behind all the others.</summary>
    private static int[] WinnersFirst(int[] ranking, Variates variates)
    {
        var (seen, order, winners, losers) = (new bool[ranking.Length + 1], new int[ranking.Length], 0, new List<int>(ranking.Length / 2));
        foreach (var k in ranking)
        {
            if (seen[k ^ 1] && variates.IsMirror(k | 1))
            {
                losers.Add(k);
            }
            else
            {
                (seen[k], order[winners++]) = (true, k);
            }
        }

        losers.CopyTo(order, winners);
        return order;
    }
}
