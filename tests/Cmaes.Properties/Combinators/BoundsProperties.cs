using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class BoundsProperties
{
    public static TheoryData<BoundHandling> Handlings => [.. Enum.GetValues<BoundHandling>()];

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 60)]
    public void The_objective_never_sees_a_point_outside_whatever_the_box_and_sigma(Trouble trouble, BoundHandling handling, sbyte exponent)
    {
        (double Lower, double Upper)[] sides =
        [
            (0, 1), (-1e-9, 1e-9), (1e9, 1e9 + 1), (0, double.PositiveInfinity), (double.NegativeInfinity, -3),
            (double.NegativeInfinity, double.PositiveInfinity), (0.1, 0.1), (0.1, Math.BitIncrement(0.1)), (double.MinValue, double.MaxValue), (0, 1e300),
        ];
        var random = RandomKey.FromSeed(trouble.Seed);
        var chosen = Enumerable.Range(0, trouble.N).Select(i => sides[(int)(random.Uniform(i) * sides.Length)]).ToArray();
        var (lower, upper) = (Vec.From(chosen.Select(side => side.Lower)), Vec.From(chosen.Select(side => side.Upper)));
        var witness = new Witness(x => x[0] - x[^1] / 2);

        var state = Cma.Full(Vec.Generate(trouble.N, i => Math.Clamp(0, lower[i], upper[i])), Math.Pow(10, exponent / 10.0))
            .Within(lower, upper, handling).Start(trouble.Seed).Step(witness.Evaluate, 40);

        Assert.All(
            witness.Calls.Select(call => call.Point).Append(state.Distribution.Mean), x => Assert.All(x, (xi, i) => Assert.InRange(xi, lower[i], upper[i])));
        Assert.True(state.IsFinite());
    }

    [Theory]
    [MemberData(nameof(Handlings))]
    public void Every_method_converges_on_a_face_and_from_a_start_in_the_opposite_corner(BoundHandling handling) =>
        Assert.All(Enumerable.Range(0, 5), seed => Cma.Full(Vec.Filled(6, 1), 0.3).Within(0, 1, handling)
            .Minimize(x => Problems.Sphere(Vec.Of(x) - [-1, -1, 0.5, 0.5, 0.5, 0.5]), Stop.Target(2 + 1e-8) | Stop.Evaluations(30_000), seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void The_default_converges_into_a_corner_under_every_strategy(Trouble trouble) =>
        Assert.All(trouble.Strategies(), strategy => strategy.Within(2, 4)
            .Minimize(x => Vec.Of(x).Sum(), Troubles.ForEver, trouble.Seed)
            .Must(result => result.Best.Point.All(xi => xi < 2 + 1e-9) && result.Evaluations < 1000 * (trouble.N + 1)));

    [SeededProperty(MaxTest = 200)]
    public void A_preimage_has_the_image_and_lies_on_the_branch_of_the_mean(short mean, byte place)
    {
        var (fold, near, x) = (new Fold(-1, 3, 0.2), mean / 7.3, -1 + 4 * place / 255.0);

        Assert.Equal(x, fold.Image(fold.Preimage(x, near)), 1e-11);
        Assert.Equal(near, fold.Preimage(fold.Image(near), near), 1e-6);
    }

    [Fact]
    public void Fixed_variables_cost_nothing()
    {
        var f = Problems.Ellipsoid(3);
        var free = Cma.Full([3, 3, 3], 1).WithPopulationSize(8).Minimize(f, seed: 1);

        var padded = Cma.Full([3, 7, 3, -2, 3], 1).WithPopulationSize(8)
            .Within([-1e9, 7, -1e9, -2, -1e9], [1e9, 7, 1e9, -2, 1e9])
            .Minimize(x => f([x[0], x[2], x[4]]), seed: 1);

        Assert.Equal((free.Evaluations, free.Best.Value), (padded.Evaluations, padded.Best.Value));
        Assert.Equal([free.Mean[0], 7, free.Mean[1], -2, free.Mean[2]], padded.Mean);
        Assert.Equal(0, padded.State.Distribution.StandardDeviations()[1]);
    }

    // A start on the bound sends about half the runs into the mirror image of the box, where correlations change sign.
    [Fact]
    public void The_distribution_describes_the_points_that_the_objective_gets() =>
        Assert.All(Enumerable.Range(0, 12), seed =>
        {
            var state = Cma.Full([0, 0, 5], 0.2).Within([0, 0, 5], [1, 1, 5]).Start(seed)
                .Step(x => Problems.Sphere([100 * (x[0] - x[1]), x[0] + x[1] - 1]), 110);
            var (d, c) = (state.Distribution, state.Distribution.Covariance());

            Assert.InRange(c[0, 1] / Math.Sqrt(c[0, 0] * c[1, 1]), 0.9, 1);
            Assert.All(state.Ask().Concat(d.Sample(RandomKey.FromSeed(seed), 5)), x => Assert.InRange(d.Whiten(x).Norm(), 0, 7));
        });

    [Fact]
    public void A_start_a_rounding_error_outside_is_accepted_and_one_further_out_is_refused_by_name()
    {
        Assert.Equal([0.3, 0], Cma.Full([0.1 + 0.2, -1e-17], 0.1).Within(0, 0.3).Setup.Mean);
        Assert.Equal(0.3, Cma.Full([0.3], 0.1).Within(0, 0.3).Start().Distribution.Mean[0], 1e-15);

        Assert.Contains("Variable 1 starts at 0.3001", Assert.Throws<ArgumentException>(() => Cma.Full([0, 0.3001], 0.1).Within(0, 0.3)).Message);
        Assert.Contains("lower[1]", Assert.Throws<ArgumentException>(() => Cma.Full([0, 0], 1).Within([0, 1], [1, -1])).Message);
        Assert.Contains("lower[0] is NaN", Assert.Throws<ArgumentException>(() => Cma.Full([0], 1).Within(double.NaN, 1)).Message);
        Assert.Contains("dimension is 2", Assert.Throws<ArgumentException>(() => Cma.Full([0, 0], 1).Within([0], [1])).Message);
        Assert.Contains("upper[1]", Assert.Throws<ArgumentException>(() => Cma.Within([0, 0], [1, double.PositiveInfinity])).Message);
    }

    [Fact]
    public void A_box_alone_gives_the_start_and_the_restarts_draw_from_all_of_it()
    {
        var search = Cma.Within([0, -1e6], [1e-3, 3e6]);
        Assert.Equal([5e-4, 1e6], search.Setup.Mean);
        Near.Equal([2.5e-4, 1e6], search.Start().Distribution.StandardDeviations(), 1e-12);

        var runs = search.EndingWhen(Stop.Generations(1)).Restart(_ => new RunPlan()).Start().Step(Problems.Sphere, 200).FinishedRuns();

        Assert.InRange(runs.Min(run => run.Start[0]), 0, 1e-4);
        Assert.InRange(runs.Max(run => run.Start[1]), 2.6e6, 3e6);
    }

    [Fact]
    public void The_box_alone_takes_a_handling_too() =>
        Assert.Equal(Cma.Within([0, 0], [1, 2]).Within([0, 0], [1, 2], BoundHandling.Repair), Cma.Within([0, 0], [1, 2], BoundHandling.Repair));

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e30)]
    [InlineData(double.MaxValue)]
    public void A_huge_bound_gives_the_search_of_an_infinite_one(double huge) =>
        Assert.All(Enum.GetValues<BoundHandling>(), handling =>
        {
            (Candidate, Vec, int) Searched(double far) =>
                Cma.Recommended([3, 3, -3], 2).Within([0, -far, -far], [far, far, 0], handling).Ipop().Minimize(Problems.Sphere, Stop.Evaluations(6_000))
                    .Must(result => result.State.Restarts > 0) is var last ? (last.Best, last.Mean, last.State.Restarts) : default;

            Assert.Equal(Searched(double.PositiveInfinity), Searched(huge));
        });

    [Fact]
    public void Restarts_still_draw_from_a_box_that_is_wide_only_beside_sigma_or_is_asked_for()
    {
        static double Furthest(Strategy strategy) =>
            strategy.EndingWhen(Stop.Generations(1)).Ipop(5).Minimize(Problems.Sphere).State.FinishedRuns().Max(run => (run.Start - strategy.Setup.Mean).Norm());

        Assert.InRange(Furthest(Cma.Full([0, 0], 1e-6).Within(-5, 5)), 1, 10);
        Assert.InRange(Furthest(Cma.Full([2e8, 2e8], 1).Within(0, 1e9)), 1e8, 2e9);
        Assert.InRange(Furthest(Cma.Full([0, 0], 1).Within(0, 1e9).WithScales([1e8, 1e8])), 1e8, 2e9);
        Assert.InRange(Furthest(Cma.Full([0, 0], 1).WithStartRegion([0, 0], [1e9, 1e9]).Within(0, 1e30)), 1e8, 2e9);
        Assert.InRange(Furthest(Cma.Full([0, 0], 1).Within(0, 1e30).WithStartRegion([0, 0], [1e9, 1e9])), 1e8, 2e9);
        Assert.Equal(0, Furthest(Cma.Full([0, 0], 1).Within(0, 1e30).Within(0, 1e9)));
        Assert.Contains("give a start point", Assert.Throws<ArgumentException>(() => Cma.Within([0], [double.MaxValue])).Message);
    }

    [Fact]
    public void A_result_with_a_best_point_never_says_that_there_was_no_finite_value()
    {
        var calls = 0;
        Strategy lost = Cma.Full([3, 3], 1).WithStartRegion([1e200, 1e200], [1e201, 1e201]).Ipop(1);
        Result[] results = [lost.Minimize(Problems.Sphere), Cma.Full([3, 3], 1).Minimize(x => calls++ < 50 ? Problems.Sphere(x) : double.NaN)];

        Assert.All(results, result => Assert.Equal((true, StopKind.EvaluationsFailing), (result.HasBest, result.Reason.Kind)));
        Assert.All(results, result => Assert.DoesNotContain("no finite value", result.ToString()));
    }

    [Fact]
    public void The_criteria_of_a_run_see_the_users_coordinates()
    {
        var near = Stop.When("near", state => state.Distribution.Mean[0] is >= 0 and < 1e-6);

        Assert.Equal("near", Cma.Full([0.5], 0.2).EndingWhen(near | Stop.Generations(500)).Within(0, 1).Minimize(x => x[0]).Reason.Name);
    }
}
