using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class NoiseProperties
{
    [Fact]
    public void On_a_sphere_with_unit_noise_the_recommendation_is_ten_times_better()
    {
        double Median(Strategy strategy) => Enumerable.Range(1, 31)
            .Select(seed => Problems.Sphere(strategy.Minimize(WithNoise(Problems.Sphere, seed), Stop.Evaluations(100_000), seed).Recommendation))
            .Median();

        var strategy = Cma.Full(Vec.Filled(10, 3), 2);

        Assert.InRange(Median(strategy) / Median(strategy.Noisy()), 10, double.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void Every_strategy_gets_far_below_the_noise_and_recommends_its_mean(string name)
    {
        var results = Enumerable.Range(0, 5)
            .Select(seed => Trouble.Make(name, Vec.Filled(4, 3), 2).Noisy().Minimize(WithNoise(Problems.Sphere, seed), Stop.Evaluations(30_000), seed))
            .ToList();

        Assert.All(results, result => Assert.Equal(result.Mean, result.Recommendation));
        Assert.InRange(results.Select(result => Problems.Sphere(result.Mean)).Median(), 0, 0.15);
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 5)]
    public void Without_noise_it_makes_the_same_run_for_two_more_evaluations_a_round(Trouble trouble) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var (plain, noisy) = (strategy.Start(trouble.Seed).Step(Problems.Rugged, 50), strategy.Noisy().Start(trouble.Seed).Step(Problems.Rugged, 50));

            Assert.Equal((plain.Distribution, plain.Evaluations + 2 * 50), (noisy.Distribution, noisy.Evaluations));
        });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(100)]
    public void Pure_noise_raises_the_repeats_to_their_limit_at_any_population_size(int size)
    {
        var first = Cma.Full([0, 0], 1).WithPopulationSize(size).EndingWhen(Stop.Never).Noisy(mostRepeats: 7).Start();

        Assert.Equal(7 * first.Ask().Count, first.Evolve(WithNoise(_ => 0, 1)).Take(200).Max(state => state.Ask().Count));
    }

    [Fact]
    public void Just_after_a_restart_the_recommendation_is_the_best_finished_runs_mean() =>
        Assert.All(Enumerable.Range(0, 5), seed =>
        {
            var search = Cma.Full([3, 3], 1).EndingWhen(Stop.Generations(30))
                .Restart(runs => new RunPlan { Start = [1e4 * runs.Count, 0], Sigma = 1e-3 }).Noisy();

            var result = search.Minimize(WithNoise(Problems.Sphere, seed), Stop.Generations(62), seed);

            Assert.Equal(2, result.State.Restarts);
            Assert.Equal(result.State.FinishedRuns()[0].Mean, result.Recommendation);
        });

    [Fact]
    public void The_recommendation_keeps_to_bounds_integers_and_constraints_when_maximizing()
    {
        var search = Cma.Full([3, 3, 3, 3], 2).Noisy().Within([1, -9, -9, -9], [9, 9, 9, 9]).WithIntegers(1).SubjectTo(x => 1 - x[2]);

        var points = Enumerable.Range(0, 9)
            .Select(seed => search.Maximize(WithNoise(x => -Problems.Sphere(x), seed), Stop.Evaluations(50_000), seed).Recommendation).ToList();

        Assert.All(points, x => Assert.True(x[0] >= 1 && x[1] == 0, x.ToString()));
        Assert.InRange(points.Select(x => x[2]).Median(), 1, 1.3);
        Assert.InRange(points.Select(x => Problems.Sphere(x)).Median(), 2, 2.7);
    }

    [Fact]
    public void The_recommendation_is_feasible_and_better_than_the_luckiest_point()
    {
        var (core, sphere) = (Cma.Recommended([3, 3, 3], 1).Noisy(), Troubles.SphereAt(1));
        (Strategy Search, Func<Vec, bool> Holds)[] problems =
        [
            (core.SubjectToEquality(x => x[0] + x[1] - 4, 1e-3), x => Math.Abs(x[0] + x[1] - 4) <= 1e-3),
            (core.SubjectTo(x => 2 - x[0], x => 2 - x[1]).Ipop(), x => x[0] >= 2 && x[1] >= 2),
            (core.Within(1, 9).WithIntegers(2).SubjectToEquality(x => x[0] * x[1] - 4, 1e-3), x => Math.Abs(x[0] * x[1] - 4) <= 1e-3 && double.IsInteger(x[2])),
        ];

        Assert.All(problems, problem =>
        {
            var results = Enumerable.Range(0, 15).Select(seed => problem.Search.Minimize(WithNoise(sphere, seed), Stop.Evaluations(8_000), seed)).ToList();

            Assert.All(results, result => Assert.True(problem.Holds(result.Recommendation), result.Recommendation.ToString()));
            Assert.All(results, result => Assert.True(result.State.Restarts > 0 || Math.Abs(result.Recommendation[2] - result.Mean[2]) < 0.5));
            Assert.InRange(results.Select(r => sphere(r.Recommendation)).Median(), 1.99, results.Select(r => sphere(r.Best.Point)).Median());
        });
    }

    [Fact]
    public void With_told_constraints_the_recommendation_is_a_point_known_to_be_feasible()
    {
        var f = WithNoise(Problems.Sphere, 0);

        var result = Cma.Full([3, 3], 1).Noisy().SubjectToOutcomes(1).Minimize(Evaluator.Serial(x => new Outcome(f(x), [1 - x[0]])), Stop.Evaluations(2_000));

        Assert.Equal((true, result.Best.Point), (result.Best.IsFeasible, result.Recommendation));
    }

    [Fact]
    public void Without_the_combinator_the_recommendation_is_the_best_point()
    {
        var result = Cma.Full([3, 3], 1).Ipop().Minimize(Problems.Rugged, Stop.Evaluations(300));

        Assert.Equal(result.Best.Point, result.Recommendation);
    }

    /// <summary>Adds standard normal noise.</summary>
    internal static Objective WithNoise(Objective f, int seed)
    {
        var (random, calls) = (RandomKey.FromSeed(seed).For("noise"), 0L);
        return x => f(x) + Functional.Numerics.PortableMath.NormalQuantile(random.Uniform(calls++));
    }
}
