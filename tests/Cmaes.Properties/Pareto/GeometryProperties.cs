using Cmaes.Properties.Support;

namespace Cmaes.Properties.Pareto;

/// <summary>Volumes, distances, dominance and subsets against brute force, on points with many ties and on points with none.</summary>
public class GeometryProperties
{
    [SeededProperty(MaxTest = 300)]
    public void The_hypervolume_and_each_gain_agree_with_counting_cells(long seed, bool three, bool ties)
    {
        var (points, yardstick) = (Brute.Points(seed, 12, three, ties), Unit(three));
        var open = yardstick.RegionOf(points[1..]);
        var volume = Brute.Hypervolume(points[1..], yardstick.Reference);

        Assert.Equal(volume, open.Hypervolume, 1e-12);
        Assert.Equal(Brute.Hypervolume(points, yardstick.Reference) - volume, open.Gain(yardstick.Measure(points[0])), 1e-12);
    }

    [SeededProperty(MaxTest = 300)]
    public void A_point_that_adds_nothing_scores_minus_its_distance_to_those_that_would(long seed, bool three, bool ties)
    {
        var (points, yardstick) = (Brute.Points(seed, 8, three, ties), Unit(three));
        var (point, others) = (points[0].Map(cost => cost + 0.25), points[1..]);

        // Just below a corner of the grid lies an open point unless another is strictly better in everything.
        var distance = Brute.Corners(others, yardstick.Reference)
            .Where(corner => !others.Any(other => other.Zip(corner).All(pair => pair.Item1 < pair.Item2)))
            .Min(corner => (point - corner).Map(excess => Math.Max(excess, 0)).Norm());

        Assert.Equal(-distance, Math.Min(0, yardstick.RegionOf(others).Improvement(yardstick.Measure(point))), 1e-12);
    }

    [Fact]
    public void A_tiny_gain_keeps_its_digits()
    {
        var (yardstick, step) = (Unit(three: false), Math.ScaleB(1, -40));

        Assert.Equal(step * step, yardstick.RegionOf([[0.5, 0.5 + step], [0.5 + step, 0.5]]).Gain(yardstick.Measure([0.5, 0.5])));
    }

    [SeededProperty(MaxTest = 200)]
    public void A_frontier_holds_exactly_the_points_that_none_dominates(long seed, bool three, bool ties)
    {
        var points = Brute.Points(seed, 60, three, ties);
        var frontier = points.Chunk(7).Aggregate(Frontier.Empty, (known, more) => known.With(more.Select(costs => new ParetoPoint([0], costs))));

        Assert.Equal(
            points.Distinct().Where(point => !points.Any(other => Brute.Dominates(other, point))).OrderBy(p => (p[0], p[1])),
            frontier.Members.Select(member => member.Values));
    }

    [SeededProperty(MaxTest = 100)]
    public void No_subset_of_a_curve_dominates_more_than_the_chosen_one(long seed, byte size)
    {
        var (count, yardstick, key) = (1 + size % 6, Unit(three: false), RandomKey.FromSeed(seed));
        double[] Drawn(string axis) => [.. Enumerable.Range(0, 9).Select(k => key.For(axis).Uniform(k)).Order()];
        Vec[] curve = [.. Drawn("x").Zip(Drawn("y"), (x, y) => Vec.Of(x, 1 - y))];
        var best = Enumerable.Range(0, 1 << curve.Length)
            .Where(mask => int.PopCount(mask) == count)
            .Max(mask => yardstick.RegionOf(curve.Where((_, k) => (mask >> k & 1) == 1)).Hypervolume);

        var chosen = Subsets.Best(Frontier.Empty.With(curve.Select(costs => new ParetoPoint([0], costs))), yardstick, count, []);

        Assert.Equal(count, chosen.Length);
        Assert.Equal(best, Brute.Hypervolume([.. chosen.Select(member => member.Values)], yardstick.Reference), 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Thinning_keeps_the_bound_the_ends_and_more_volume_than_as_many_random_members(bool three)
    {
        var onPlane = Brute.Points(1, 5000, three, ties: false).Select(point => new ParetoPoint([0], point / point.Sum()));
        var all = Frontier.Empty.With(onPlane);
        var reference = Unit(three).Reference;

        var thinned = all.Bounded(new(11, reference, default));

        Assert.InRange(all.Count, 4990, 5000);
        Assert.Equal(1500, thinned.Count);
        Assert.Equal(all.Ends(default), thinned.Ends(default));
        Assert.InRange(Loss(thinned) / Loss(Frontier.Empty.With(onPlane.Take(thinned.Count))), 0, three ? 0.9 : 0.7);

        double Loss(Frontier fewer) => all.Hypervolume(reference) - fewer.Hypervolume(reference);
    }

    private static Yardstick Unit(bool three) => new(Vec.Filled(three ? 3 : 2, 1), Vec.Filled(three ? 3 : 2, 1));
}
