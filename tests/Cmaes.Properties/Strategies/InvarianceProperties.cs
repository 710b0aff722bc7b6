using Cmaes.Properties.Support;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies;

/// <summary>
/// "From the seed" means that two runs with one seed correspond sample by sample. "When told" means that they correspond once the second is told
/// the images of the first one's samples. As those images have the distribution that the second would draw from, that is invariance in distribution.
/// </summary>
[Properties(Arbitrary = [typeof(Cases)])]
public class InvarianceProperties
{
    private const int Generations = 25;

    private static readonly StepSizeRule[] Rules = [StepSizeRule.TwoPoint, StepSizeRule.MedianSuccess, StepSizeRule.PopulationSuccess()];

    private static readonly Law Swapping = Laws.InvarianceUnder(
        "Invariance to swapping and mirroring", c => CreateMatrix.Dense(c.N, c.N, (i, j) => j != (i + 1) % c.N ? 0.0 : i % 2 == 0 ? 1 : -1));

    [SeededProperty(MaxTest = 25)]
    public void A_strictly_increasing_transformation_of_f_changes_no_bit(Case c)
    {
        Assert.All(Cases.PlainNames, name => Laws.RankInvariance.Require(Plain(name), c));
        Assert.All(Rules, rule => Laws.RankInvariance.Require((mean, sigma) => Cma.Full(mean, sigma).WithStepSizeRule(rule), c));
    }

    [SeededProperty(MaxTest = 25)]
    public void The_order_of_telling_changes_no_bit_even_for_foreign_points(Case c)
    {
        var f = c.Objective;
        foreach (var name in Cases.PlainNames)
        {
            var state = Cases.Plain(name, c.Start, 1).Start(c.Seed).Step(f, 5);
            var random = RandomKey.FromSeed(c.Seed);
            var points = state.Ask().Select((x, k) => k % 3 == 0 ? x : x + 0.1 * random.For(k).Normals(c.N)).ToList();
            var shuffled = points.Index().OrderBy(point => random.Uniform(point.Index)).Select(point => point.Item).ToList();

            Assert.Equal(state.Tell(Population.From(points, points.Select(x => f(x)))), state.Tell(Population.From(shuffled, shuffled.Select(x => f(x)))));
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void Translation_and_scaling_move_the_whole_trajectory_from_the_seed(Case c)
    {
        var (f, shift, factor) = (c.Objective, 5 * RandomKey.FromSeed(c.Seed).Normals(c.N), Math.Pow(10, c.Seed % 13 - 6));
        foreach (var name in Cases.PlainNames)
        {
            var (plain, moved) = (Cases.Plain(name, c.Start, 1).Start(c.Seed), Cases.Plain(name, factor * (c.Start + shift), factor).Start(c.Seed));
            for (var g = 0; g < Generations; g++)
            {
                (plain, moved) = (plain.Step(f), moved.Step(x => f(Vec.Of(x) / factor - shift)));
                Near.Equal(factor * (plain.Distribution.Mean + shift), moved.Distribution.Mean, 1e-9);
                Near.Equal(factor * factor * plain.Distribution.Spread(), moved.Distribution.Spread(), 1e-9);
            }
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void A_diagonal_map_with_matching_scales_moves_the_whole_trajectory_from_the_seed(Case c)
    {
        var (f, scales) = (c.Objective, RandomKey.FromSeed(c.Seed).Normals(c.N).Map(z => Math.Pow(10, 4 * z)));
        var unscale = CreateMatrix.DenseOfDiagonalArray(scales.Map(s => 1 / s).ToArray());
        foreach (var name in Cases.PlainNames)
        {
            var plain = Cases.Plain(name, c.Start, 1).Start(c.Seed).Step(f, Generations);
            var scaled = Cases.Plain(name, c.Start.Times(scales), 1).WithScales(scales).Start(c.Seed).Step(f.After(unscale), Generations);

            Assert.InRange((scaled.Distribution.Mean.Over(scales) - plain.Distribution.Mean).Norm(), 0, 1e-9);
            Near.Equal(plain.Distribution.Spread(), unscale * scaled.Distribution.Spread() * unscale, 1e-9);
            Near.Equal(plain.Distribution.StandardDeviations(), scaled.Distribution.StandardDeviations().Over(scales), 1e-9);
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void Told_the_samples_of_another_seed_a_search_follows_that_one(Case c)
    {
        var f = c.Objective;
        foreach (var name in Cases.PlainNames)
        {
            var (leader, follower) = (Cases.Plain(name, c.Start, 1).Start(c.Seed), Cases.Plain(name, c.Start, 1).Start(c.Seed + 1));
            for (var g = 0; g < Generations; g++)
            {
                var told = leader.Ask().Evaluate(f);
                (leader, follower) = (leader.Tell(told), follower.Tell(Population.From(told.Points, told.Values)));
                var spread = leader.Distribution.Spread();
                Assert.InRange((leader.Distribution.Mean - follower.Distribution.Mean).Norm() / Math.Sqrt(spread.Trace()), 0, 1e-7);
                Near.Equal(spread, follower.Distribution.Spread(), 1e-7);
            }
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void Rotation_and_reflection_move_the_whole_trajectory_when_told(Case c) => Assert.All(
        Cases.PlainNames.Except(["Separable", "Cholesky", "DiagonalDecoding", "Recommended", "LowRank"]),
        name => Laws.RotationInvariance.Require(Plain(name), c));

    [SeededProperty(MaxTest = 25)]
    public void Any_linear_map_with_the_matching_covariance_moves_the_whole_trajectory_when_told(Case c)
    {
        var law = Laws.InvarianceUnder(
            "Linear invariance",
            s => s.Rotation * CreateMatrix.DenseDiagonal(s.N, s.N, i => Math.Pow(30, (i + 1.0) / s.N)) * Problems.Rotation(s.N, s.Seed + 2L),
            (strategy, map) => ((CmaStrategy)strategy).WithCovariance(map * map.Transpose()));

        law.Require(Cma.CholeskyRankOne, c);

        // p_σ adds up steps whitened by different roots of C, and those roots turn against each other. Without that memory the invariance is exact.
        law.Require((mean, sigma) => Cma.Full(mean, sigma).WithParameters(p => p with { CSigma = 1 }), c);
        law.Require((mean, sigma) => Cma.Cholesky(mean, sigma).WithParameters(p => p with { CSigma = 1 }), c);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Cholesky")]
    public void With_cumulation_a_linear_map_leaves_the_cost_of_a_search_the_same_within_five_percent(string name)
    {
        var (n, start) = (8, Vec.Filled(8, 3));
        var map = Problems.Rotation(n, 1) * CreateMatrix.DenseDiagonal(n, n, i => Math.Pow(1e3, i / (n - 1.0))) * Problems.Rotation(n, 2);
        var mapped = Cases.Plain(name, map * start.ToVector(), 1).WithCovariance(map * map.Transpose());

        Near.Equal(MedianCost(Cases.Plain(name, start, 1), Problems.Sphere), MedianCost(mapped, Problems.After(Problems.Sphere, map.Inverse())), 0.05);
    }

    [SeededProperty(MaxTest = 25)]
    public void Separable_is_invariant_to_swapping_and_mirroring_variables_but_not_to_rotation(Case c)
    {
        Swapping.Require(Cma.Separable, c);
        Assert.True(c.N < 3 || !Laws.RotationInvariance.Check(Cma.Separable, c).Holds);

        // The law is strict, so this shows that the gap is no small one.
        var (f, map) = (c.Objective, c.Rotation);
        var (plain, mapped, gap) = (Cma.Separable(c.Start, 1).Start(c.Seed), Cma.Separable(map * c.Start.ToVector(), 1).Start(c.Seed + 1), 0.0);
        for (var g = 0; g < Generations; g++)
        {
            var told = plain.Ask().Evaluate(f);
            (plain, mapped) = (plain.Tell(told), mapped.Tell(Population.From(told.Points.Select(x => (Vec)(map * x.ToVector())), told.Values)));
            gap = Math.Max(gap, Near.Error(map * plain.Distribution.Spread() * map.Transpose(), mapped.Distribution.Spread()));
        }

        Assert.True(c.N < 3 || gap > 1e-2);
    }

    [SeededProperty(MaxTest = 25)]
    public void Diagonal_decoding_is_invariant_to_swapping_and_mirroring_variables(Case c)
    {
        Swapping.Require(Cma.DiagonalDecoding, c);
        Swapping.Require(Cma.Recommended, c);
    }

    [Fact]
    public void Separable_solves_the_plain_ellipsoid_and_with_ten_times_the_budget_not_the_rotated_one()
    {
        var (strategy, f) = (Cma.Separable(Vec.Filled(10, 3), 1), Problems.Ellipsoid(10));
        var plain = strategy.Minimize(f, Stop.Target(1e-10));

        Assert.Equal(StopKind.Target, plain.Reason.Kind);
        Assert.True(strategy.Minimize(f.After(Problems.Rotation(10, 0)), Stop.Evaluations(10 * plain.Evaluations)).Best.Value > 1e-4);
    }

    private static double MedianCost(Strategy strategy, Objective f) =>
        Enumerable.Range(0, 101).Select(seed => (double)strategy.Minimize(f, Stop.Target(1e-10), seed).Evaluations).Median();

    private static Func<Vec, double, Strategy> Plain(string name) => (mean, sigma) => Cases.Plain(name, mean, sigma);
}
