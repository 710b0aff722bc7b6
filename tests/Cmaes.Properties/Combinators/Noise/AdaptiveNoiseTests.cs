using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Combinators.Noise.Noises;

namespace Cmaes.Properties.Combinators.Noise;

public class AdaptiveNoiseTests
{
    private static readonly Objective Bowl = Troubles.SphereAt(1);

    public static TheoryData<string, double> Rows => new()
    {
        { "sphere + N", 0.0038 }, { "ellipsoid + N", 0.005 }, { "Rosenbrock + N", 3 }, { "ellipsoid × exp N", 1e-12 }, { "sphere + Cauchy", 0.0074 },
    };

    [Theory]
    [MemberData(nameof(Rows))]
    public void It_is_within_twice_the_best_of_the_fixed_methods_on_each_kind_of_noise(string row, double most)
    {
        Objective f = row[0] switch { 's' => Problems.Sphere, 'e' => Problems.Ellipsoid(10), _ => Problems.Rosenbrock };
        Objective Noisy(int seed) => row.EndsWith("+ N", StringComparison.Ordinal) ? Added(f, seed) : row[^1] == 'N' ? Factor(f, seed) : Cauchy(f, seed);
        var search = Cma.Recommended(Vec.Filled(10, 3), 2).Noisy(NoiseHandling.Adaptive);

        Assert.InRange(MedianOf(9, seed => f(search.Minimize(Noisy(seed), Stop.Evaluations(100_000), seed).Recommendation)), 0, most);
    }

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void Every_strategy_gets_far_below_the_noise(string name)
    {
        var search = Trouble.Make(name, Vec.Filled(6, 3), 2).Noisy(NoiseHandling.Adaptive);

        Assert.InRange(MedianOf(3, seed => Bowl(search.Minimize(Rounded(Bowl, seed), Stop.Evaluations(15_000), seed).Recommendation)), 0, 0.02);
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 5)]
    public void Without_noise_it_makes_the_same_run_for_one_more_evaluation_in_eight_rounds(Trouble trouble) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var plain = strategy.Start(trouble.Seed).Step(Problems.Rugged, 40);
            var noisy = strategy.Noisy(NoiseHandling.Adaptive).Start(trouble.Seed).Step(Problems.Rugged, 40);

            Assert.Equal((plain.Distribution, plain.Evaluations + 5), (noisy.Distribution, noisy.Evaluations));
            Assert.True(noisy.Estimate.IsNone);
        });

    [Fact]
    public void It_leaves_a_local_optimum_and_recommends_the_old_one_until_it_has_a_better()
    {
        var search = Cma.Recommended(Vec.Filled(6, 3), 2).Noisy(NoiseHandling.Adaptive);
        List<double> Recommended(int seed) =>
        [
            .. search.Start(seed).Evolve(Added(Problems.Rastrigin, seed)).SkipWhile(state => state.Evaluations < 3_000)
                .TakeWhile(state => state.Evaluations < 40_000).Select(state => Problems.Rastrigin(state.Estimate.Required().Point)),
        ];

        var runs = Enumerable.Range(1, 7).Select(Recommended).ToList();

        Assert.InRange(runs.Select(run => run[0]).Median(), 0.9, double.MaxValue);
        Assert.InRange(runs.Select(run => run[^1]).Median(), 0, 0.1);
        Assert.InRange(runs.Select(run => run.Max() - run[0]).Median(), 0, 1);
    }

    [Fact]
    public void A_success_rate_is_raised_from_one_in_twenty()
    {
        var search = Cma.Recommended(Vec.Filled(5, 0), 1).Noisy(NoiseHandling.Adaptive).Ipop();

        Assert.InRange(MedianOf(9, seed => Bowl(search.Maximize(Success(x => 4 * Bowl(x), seed), Stop.Evaluations(20_000), seed).Recommendation)), 0, 0.02);
    }

    [Fact]
    public void Auto_uses_it()
    {
        var search = Cma.Auto(Vec.Filled(10, 3), 2, budget: 30_000).Noisy();

        Assert.InRange(MedianOf(3, seed => Bowl(search.Minimize(Cauchy(Bowl, seed), seed: seed).Recommendation)), 0, 0.05);
    }

    [Fact]
    public void Mild_noise_costs_little()
    {
        var f = Problems.Ellipsoid(10);
        double Evaluations(Strategy search) => MedianOf(9, seed => search.Start(seed).Evolve(Factor(f, seed, strength: 0.01))
            .First(state => f(state.Distribution.Mean) < 1e-8).Evaluations);
        var plain = Cma.Recommended(Vec.Filled(10, 3), 2);

        Assert.InRange(Evaluations(plain.Noisy(NoiseHandling.Adaptive)) / Evaluations(plain), 0, 1.1);
    }

    [Fact]
    public void Noise_grows_the_population_and_slows_the_covariance_and_both_return_when_it_ceases()
    {
        var plain = Cma.Full(Vec.Filled(8, 3), 2);

        var noisy = plain.Noisy(NoiseHandling.Adaptive).Start(1).Step(Added(Bowl, 1), 120);
        var quiet = noisy.Step(Bowl, 80);

        var tuned = ((CmaState)noisy.Innermost).Parameters;
        Assert.InRange(tuned.PopulationSize, 4 * plain.Parameters.PopulationSize, 1_000);
        Assert.InRange(tuned.CMu, 0, plain.WithPopulationSize(tuned.PopulationSize).Start().Innermost is CmaState usual ? usual.Parameters.CMu / 2 : 0);
        Assert.Equal(plain.Parameters, ((CmaState)quiet.Innermost).Parameters);
    }

    [Fact]
    public void A_strategy_whose_population_cannot_grow_is_given_repeats()
    {
        var search = new Truncation(new Setup(Vec.Filled(4, 3), 1)).Noisy(NoiseHandling.Adaptive);

        var results = Enumerable.Range(1, 5).Select(seed => search.Minimize(Added(Bowl, seed), Stop.Evaluations(20_000), seed)).ToList();

        Assert.All(results, result => Assert.InRange(result.State.Ask().Count, 5 * result.State.Innermost.Ask().Count, int.MaxValue));
        Assert.InRange(results.Select(result => Bowl(result.Recommendation)).Median(), 0, 0.02);
    }

    [Fact]
    public void Every_state_survives_a_checkpoint()
    {
        var search = Cma.Recommended(Vec.Filled(4, 3), 1).Within([3, -9, -9, -9], [3, 9, 9, 9]).Noisy(NoiseHandling.Adaptive).Ipop();

        Assert.All(search.Start(2).Evolve(Rounded(Problems.Rastrigin, 2)).Take(150), state =>
        {
            var restored = search.Restore(state.ToSnapshot());
            Assert.Equal((state, state.Step(Bowl)), (restored, restored.Step(Bowl)));
        });
    }

    [Theory]
    [InlineData(BoundHandling.Transformation)]
    [InlineData(BoundHandling.Repair)]
    [InlineData(BoundHandling.DeathPenalty)]
    public void The_points_and_the_recommendation_keep_to_bounds_integers_and_constraints_when_maximizing(BoundHandling handling)
    {
        var search = Cma.Recommended([3, 3, 3, 3], 2).Noisy(NoiseHandling.Adaptive)
            .Within([1, -9, -9, -9], [9, 9, 9, 9], handling).WithIntegers(1).SubjectTo(x => 1 - x[2]).Ipop();
        double Score(ReadOnlySpan<double> x) => x[0] >= 1 && double.IsInteger(x[1]) ? -Problems.Sphere(x) : throw new InvalidOperationException("Outside.");

        var points = Enumerable.Range(1, 5).Select(seed => search.Maximize(Added(Score, seed), Stop.Evaluations(20_000), seed).Recommendation).ToList();

        Assert.All(points, x => Assert.True(x[0] >= 1 && x[1] == 0 && x[2] >= 1, x.ToString()));
        Assert.InRange(points.Select(x => Problems.Sphere(x)).Median(), 2, 2.7);
    }

    [Fact]
    public void Failures_at_random_do_not_disturb_it()
    {
        var search = Cma.Recommended(Vec.Filled(5, 3), 1).Noisy(NoiseHandling.Adaptive);
        Objective Failing(int seed) => With(Added(Bowl, seed), -seed, (value, u) => u < 0.3 ? double.NaN : value);

        Assert.InRange(MedianOf(5, seed => Bowl(search.Minimize(Failing(seed), Stop.Evaluations(15_000), seed).Recommendation)), 0, 0.02);
    }

    [Fact]
    public void Without_a_budget_it_ends_and_names_the_noise() =>
        Cma.Full([3, 3], 1).Noisy(NoiseHandling.Adaptive).Minimize(Added(Bowl, 1))
            .Must(r => r.Reason.Kind == StopKind.Noise && r.Evaluations is > 40_000 and < 400_000 && Bowl(r.Recommendation) < 0.005);

    [Fact]
    public void Outliers_do_not_keep_a_converged_run_from_ending() =>
        Cma.Recommended(Vec.Filled(5, 3), 1).Noisy(NoiseHandling.Adaptive)
            .Minimize(With(Bowl, 1, (value, u) => 100 + value + (u < 0.2 ? Math.Tan(Math.PI * (5 * u - 0.5)) : 0)))
            .Must(r => r.Evaluations < 15_000 && Bowl(r.Recommendation) < 1e-9);

    [Fact]
    public void The_later_handling_replaces_the_earlier()
    {
        var plain = Cma.Full([0, 0], 1).Ipop();

        Assert.Equal("Full.AdaptiveNoisy.Ipop", plain.Noisy().Noisy(NoiseHandling.Adaptive).Description);
        Assert.Equal(plain.Noisy(), plain.Noisy(NoiseHandling.Adaptive).Noisy());
        Assert.Equal(plain.Noisy().Start(1).ToSnapshot(), plain.Noisy(NoiseHandling.Adaptive).Noisy(NoiseHandling.Repeats).Start(1).ToSnapshot());
        Assert.Equal("handling", Assert.Throws<ArgumentException>(() => plain.Noisy((NoiseHandling)7)).ParamName);
    }

    /// <summary>A user's strategy: the mean moves to that of the better half, and σ is left to the noise handling.</summary>
    private sealed record Truncation(Setup Given) : Strategy
    {
        public override string Name => "Truncation";

        public override Setup Setup => Given;

        public override Strategy WithSetup(Setup setup) => new Truncation(setup);

        public override State Start(RandomKey random) => new TruncationState(this, random);
    }

    private sealed record TruncationState : DistributionState
    {
        public TruncationState(Strategy strategy, RandomKey random)
            : base(strategy, random, new(strategy.Setup))
        {
        }

        protected override Samples Sample() => Current.Sample(Random.For(Generation), 8);

        protected override State Update(Population population) =>
            WithMean(population.Ranked().Take(4).Select(parent => parent.Point).Aggregate((a, b) => a + b) / 4);
    }
}
