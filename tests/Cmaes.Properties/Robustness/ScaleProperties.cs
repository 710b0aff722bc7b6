using Cmaes.Properties.Support;

namespace Cmaes.Properties.Robustness;

/// <summary>The units of f and x, and the sizes of σ, n and λ, do not matter.</summary>
public class ScaleProperties
{
    private static Objective Sphere { get; } = Troubles.SphereAt(1);

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void A_factor_on_f_changes_neither_where_nor_when_the_default_criteria_stop(Trouble trouble) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var plain = strategy.Minimize(Sphere, Troubles.ForEver, trouble.Seed);
            Assert.All([1e-20, 1e20, Math.Pow(10, 40 * trouble.Share - 20)], factor => strategy
                .Minimize(x => factor * Sphere(x), Troubles.ForEver, trouble.Seed)
                .Must(result => Sphere(result.Best.Point) < 1e-18)
                .Must(result => result.Evaluations < 1.2 * plain.Evaluations && result.Reason.Kind != StopKind.Evaluations));
        });

    // Beside 1e6, doubles resolve 1e-10.
    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 8)]
    public void With_an_offset_on_f_the_default_criteria_stop_near_its_resolution(Trouble trouble, bool negative) =>
        Assert.All(trouble.Strategies(), strategy => strategy
            .Minimize(x => Sphere(x) + (negative ? -1e6 : 1e6), Troubles.ForEver, trouble.Seed)
            .Must(result => Sphere(result.Best.Point) < 1e-8 && result.Evaluations < 1500 * (trouble.N + 1))
            .Must(result => result.Reason.Kind is StopKind.TolFun or StopKind.EqualFunValues));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 12)]
    public void The_one_call_search_recovers_from_a_sigma_a_million_times_off(Trouble trouble)
    {
        var ellipsoid = Problems.Ellipsoid(trouble.N, 1e4).After(Problems.Rotation(trouble.N, trouble.Seed));
        Assert.All([1e-6, 1e6], sigma =>
        {
            Cma.Minimize(Sphere, trouble.Start, sigma, seed: trouble.Seed).Must(result => result.Best.Value < 1e-10);
            Cma.Minimize(ellipsoid, trouble.Start, sigma, Stop.Target(1e-10) | Troubles.ForEver, trouble.Seed).Must(result => result.Best.Value <= 1e-10);
        });
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 6)]
    public void Every_strategy_recovers_from_such_a_sigma_in_one_run_with_or_without_bounds(Trouble trouble) =>
        Assert.All(trouble.Strategies(1e-6).Concat(trouble.Strategies(1e6)).SelectMany(strategy => new[] { strategy, strategy.Within(-5, 5) }), strategy =>
            strategy.Minimize(Sphere, Troubles.ForEver, trouble.Seed).Must(result => result.Best.Value < 1e-10));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 6)]
    public void Scales_that_differ_by_1e12_cost_as_many_evaluations_as_none(Trouble trouble) =>
        Assert.All(Trouble.StrategyNames, name => Assert.All([false, true], confined =>
        {
            double Cost(Vec scales) => Enumerable.Range(0, 3).Sum(run =>
            {
                var strategy = Trouble.Make(name, trouble.Start.Times(scales), 1).WithScales(scales);
                return (confined ? strategy.Within(0.5 * scales, 5 * scales).SubjectTo(x => x[0] / scales[0] - 3) : strategy)
                    .Minimize(x => Sphere(Vec.Of(x).Over(scales)), Stop.Target(1e-10) | Troubles.ForEver, trouble.Seed + (long)run)
                    .Must(result => result.Reason.Kind == StopKind.Target).Evaluations;
            });

            Near.Equal(Cost(Vec.Filled(trouble.N, 1)), Cost(Vec.Generate(trouble.N, i => Math.Pow(10, 12.0 * i / Math.Max(1, trouble.N - 1) - 6))), 0.1);
        }));

    [Theory]
    [InlineData("Separable")]
    [InlineData("LimitedMemory")]
    public void A_box_in_1000_dimensions_is_solved_with_the_optimum_on_its_boundary(string name)
    {
        // Half the variables want to be 0.2 below their lower bound.
        var target = Vec.Generate(1000, i => i % 2 == 0 ? -0.2 : 0.5);

        Trouble.Make(name, Vec.Filled(1000, 0.7), 0.25).Within(0, 1)
            .Minimize(x => Problems.Sphere(Vec.Of(x) - target), Stop.Target(500 * 0.04 + 1e-6) | Troubles.ForEver)
            .Must(result => result.Reason.Kind == StopKind.Target);
    }

    [Fact]
    public void Resampling_in_a_corner_of_1000_dimensions_falls_back_on_repair_at_once()
    {
        State Run(BoundHandling handling) => Cma.Separable(Vec.Filled(1000, 0), 0.25).Within(0, 1, handling).Start().Step(Troubles.SphereAt(-1), 50);

        Assert.Equal(Run(BoundHandling.Repair).Distribution, Run(BoundHandling.Resampling).Distribution);
    }

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void One_variable_is_solved_with_each_combinator(string name)
    {
        var strategy = Trouble.Make(name, [4], 1);
        (Strategy Search, double Optimum)[] problems =
        [
            (strategy, 1), (strategy.Noisy(), 1), (strategy.Ipop(), 1), (strategy.Bipop(), 1), (strategy.EvaluatingStart(), 1), (strategy.WithIntegers(0), 1),
            .. Enum.GetValues<BoundHandling>().Select(handling => (strategy.Within(2, 5, handling), 2.0)),
            .. Enum.GetValues<ConstraintHandling>().Select(handling => (strategy.SubjectTo(x => 2 - x[0]).WithConstraintHandling(handling), 2.0)),
            (strategy.SubjectToEquality(x => x[0] - 3), 3),
            (strategy.Within(1.5, 9).WithIntegers(0).SubjectTo(x => 2.5 - x[0]).Noisy().Ipop(), 3),
        ];

        Assert.All(problems, problem => Assert.All(Enumerable.Range(0, 3), seed => problem.Search
            .Minimize(Sphere, Stop.Target(Sphere([problem.Optimum]) + 1e-8) | Troubles.ForEver, seed)
            .Must(result => result.Reason.Kind == StopKind.Target && Math.Abs(result.Best.Point[0] - problem.Optimum) <= 1e-4)));
    }

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void Every_population_size_from_2_to_10000_solves(string name) =>
        Assert.All([(1, 2), (4, 2), (1, 3), (4, 3), (4, 4), (4, 5), (4, 37), (1, 1000), (2, 10_000)], size => Trouble.Make(name, Vec.Filled(size.Item1, 3), 1)
            .WithPopulationSize(size.Item2)
            .Minimize(Sphere, Stop.Target(1e-10) | Stop.Generations(20_000))
            .Must(result => result.Reason.Kind == StopKind.Target));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10_000)]
    public void Every_combinator_solves_at_the_extreme_population_sizes(int size)
    {
        var strategy = Cma.Full([4, 4], 1).WithPopulationSize(size);
        (Strategy Search, double Least)[] problems =
        [
            (strategy.Within(2, 5), 2), (strategy.SubjectTo(x => 2 - x[0]), 1), (strategy.WithIntegers(0), 0),
            (strategy.Noisy(), 0), (strategy.EvaluatingStart(), 0),
        ];

        Assert.All(problems, problem => problem.Search
            .Minimize(Sphere, Stop.Target(problem.Least + 1e-6) | Stop.Generations(20_000))
            .Must(result => result.Reason.Kind == StopKind.Target));
    }
}
