using System.Globalization;
using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Combinators.Noise.Noises;

namespace Cmaes.Properties.Combinators.Noise;

/// <summary>Ties, rounding and luck, which can make a noisy search give a wrong answer without a word.</summary>
public class MisleadingNoiseTests
{
    private static readonly Objective Bowl = Troubles.SphereAt(1);

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void Whole_values_do_not_hide_the_noise(string name)
    {
        var search = Trouble.Make(name, Vec.Filled(5, 0), 1).Within(-2, 2).Noisy();

        Assert.InRange(MedianOf(3, seed => Bowl(search.Minimize(Rounded(Bowl, seed), Stop.Evaluations(30_000), seed).Recommendation)), 0, 0.08);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Successes_and_capped_scores_are_maximized(bool adaptive)
    {
        var search = Cma.Recommended(Vec.Filled(3, 0), 1).Handling(adaptive).Ipop();

        Assert.InRange(MedianOf(5, seed => Bowl(search.Maximize(Success(Bowl, seed), Stop.Evaluations(10_000), seed).Recommendation)), 0, 0.03);
        Assert.InRange(MedianOf(5, seed => Bowl(search.Maximize(Capped(Bowl, seed), Stop.Evaluations(5_000), seed).Recommendation)), 0, 0.2);
    }

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void No_strategy_says_that_it_converged_because_noise_shrank_sigma(string name) => Assert.All(
        from n in new[] { 2, 5, 12 }
        from noise in new Func<Objective, int, Objective>[] { Added, Rounded, Cauchy }
        select Trouble.Make(name, Vec.Filled(n, 0), 1).Minimize(noise(Bowl, n), Troubles.ForEver, seed: n),
        result => result.Must(r => r.Reason.Kind is StopKind.Noise or StopKind.Stagnation && r.Reason.Message.Contains("noisy", StringComparison.Ordinal)));

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void Cliffs_cusps_logarithms_and_rounding_are_not_taken_for_noise(string name) => Assert.All(
        new Objective[]
        {
            x => Bowl(x) + (x[0] < 1.5 ? 1e10 : 0),
            x => Math.Pow(Math.Abs(x[0] - 0.3), 0.2) + Math.Pow(Math.Abs(x[1] - 0.3), 0.2),
            x => Math.Log(Bowl(x) + 1e-300),
            x => Bowl(x) + 1e6,
        },
        f => Assert.All(
            [6, 60],
            size => Trouble.Make(name, [3, 3], 1).WithPopulationSize(size).Minimize(f, Stop.Evaluations(20_000)).Must(r => r.Reason.Kind != StopKind.Noise)));

    [Theory]
    [InlineData(501, false, 0.37)]
    [InlineData(501, true, 0.37)]
    [InlineData(100, false, 0.1)]
    public void A_success_rule_does_not_stop_a_noisy_search(int n, bool adaptive, double most)
    {
        double F(ReadOnlySpan<double> x) => Problems.Sphere(x) / n;

        var result = Cma.LimitedMemory(Vec.Filled(n, 1), 0.3).Handling(adaptive)
            .Minimize(With(F, 1, (value, u) => value + 0.2 * u - 0.1), Stop.Evaluations(30_000), seed: 1);

        Assert.Equal(StopKind.Evaluations, result.Reason.Kind);
        Assert.InRange(F(result.Recommendation), 0, most);
    }

    [Fact]
    public void A_checkpoint_keeps_what_was_learnt_of_ties_and_of_the_success_rule()
    {
        var search = Cma.LimitedMemory(Vec.Filled(6, 0), 1).Noisy();

        Assert.All(search.Start(3).Evolve(Rounded(Bowl, 3)).Take(80), state => Assert.Equal(state, search.Restore(state.ToSnapshot())));
    }

    [Theory]
    [InlineData("G15", false)]
    [InlineData("G4", false)]
    [InlineData("F3", false)]
    [InlineData("G4", true)]
    public void Points_may_come_back_rounded_and_in_any_order(string format, bool adaptive)
    {
        double Rounding(double x) => double.Parse(x.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double Run(int seed)
        {
            var (f, state) = (Added(Bowl, seed), Cma.Full(Vec.Filled(4, 3), 1).Handling(adaptive).Start(seed));
            while (state.Evaluations < 15_000)
            {
                var order = RandomKey.FromSeed(seed).For(state.Generation);
                Vec[] points = [.. state.Ask().Index().OrderBy(point => order.Uniform(point.Index)).Select(point => point.Item.Map(Rounding))];
                state = state.Tell(Population.From(points, [.. points.Select(x => f(x))]));
            }

            return Bowl(state.Estimate.Required().Point);
        }

        Assert.InRange(MedianOf(3, Run), 0, 0.05);
    }

    [Fact]
    public void Rounded_points_take_the_places_of_their_samples_beside_a_foreign_one()
    {
        var state = Cma.Full([3, 3], 1).Noisy().Start(1);
        Vec[] points = [[9, 9], .. state.Ask().Skip(1).Select(x => x.Map(xi => Math.Round(xi, 6)))];
        Vec[] backwards = [.. Enumerable.Reverse(points)];

        var told = Admission.Admit(Population.From(backwards, [.. backwards.Select(x => Bowl(x))]), state);

        Assert.Equal(points.Order(Comparer<Vec>.Create((a, b) => a[0].CompareTo(b[0]))), told.Points.OrderBy(x => x[0]));
        Assert.All(state.Ask().Zip(told.Points).Where(pair => pair.Item2[0] != 9), pair => Assert.InRange((pair.Item1 - pair.Item2).Norm(), 0, 1e-6));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("", true)]
    [InlineData("restarts", false)]
    [InlineData("restarts", true)]
    [InlineData("constraint", false)]
    [InlineData("constraint", true)]
    [InlineData("surrogate", false)]
    [InlineData("maximizing", false)]
    [InlineData("maximizing", true)]
    [InlineData("auto", false)]
    public void A_target_is_reached_by_evidence_and_not_by_luck(string stack, bool adaptive)
    {
        var core = Cma.Recommended(Vec.Filled(3, 3), 1).Handling(adaptive);
        var (search, sign) = stack switch
        {
            "restarts" => (core.EndingWhen(Stop.Generations(40)).Ipop(), 1),
            "constraint" => (core.SubjectTo(x => x[0] - 2), 1),
            "surrogate" => (core.WithSurrogate(), 1),
            "maximizing" => (core.Maximizing(), -1),
            "auto" => (Cma.Auto(Vec.Filled(3, 3), 1, budget: 1_000).Noisy(), 1),
            _ => (core, 1),
        };
        Result Run(int seed, double noise, double target)
        {
            var f = With(Bowl, seed, (value, u) => sign * (value + noise * (2 * u - 1)));
            var stop = Stop.Target(sign * target) | Stop.Evaluations(1_000);
            return sign > 0 ? search.Minimize(f, stop, seed) : search.Maximize(f, stop, seed);
        }

        Assert.All(Enumerable.Range(1, 4), seed =>
        {
            Run(seed, noise: 5, target: 0.01).Must(r => r.Reason.Kind == StopKind.Evaluations);
            Run(seed, noise: 1, target: 1).Must(r => r.Reason.Kind == StopKind.Target && Bowl(r.Recommendation) <= 1);
            Run(seed, noise: 1e-3, target: 0.01).Must(r => r.Reason.Kind == StopKind.Target && Bowl(r.Recommendation) <= 0.01);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_success_is_not_a_success_rate(bool adaptive)
    {
        var search = Cma.Recommended(Vec.Filled(3, 0), 1).Handling(adaptive);

        var reached = Enumerable.Range(1, 20)
            .Select(seed => search.Maximize(Success(Bowl, seed), Stop.Target(0.8) | Stop.Evaluations(20_000), seed))
            .Where(result => result.Reason.Kind == StopKind.Target).ToList();

        // The repeats lose the runs whose first generations see no success, as those look like a plateau.
        Assert.InRange(reached.Count, adaptive ? 20 : 12, 20);
        Assert.All(reached, result => Assert.InRange(1 / (1 + Bowl(result.Recommendation)), 0.8, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_exact_value_reaches_a_target_at_once(bool adaptive)
    {
        var plain = Cma.Full(Vec.Filled(4, 3), 1);

        var (without, with) = (plain.Minimize(Bowl, Stop.Target(1e-6)), plain.Handling(adaptive).Minimize(Bowl, Stop.Target(1e-6)));

        Assert.Equal((StopKind.Target, without.State.Generation), (with.Reason.Kind, with.State.Generation));
    }

    [Fact]
    public void Without_noise_handling_a_capped_score_leaves_the_best_runs_mean_and_a_hint() => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        var restarted = Cma.Recommended(Vec.Filled(4, -1), 1).Ipop().Maximizing();
        var fresh = restarted.Start(seed).Evolve(Capped(Bowl, seed)).First(state => state.Restarts == 3);

        var result = fresh.Maximize(Capped(Bowl, seed), Stop.Evaluations(fresh.Evaluations + 100));

        var score = Capped(Bowl, 0);
        Assert.InRange(Enumerable.Range(0, 200).Average(_ => score(result.BestRunMean)), 190, 200);
        Assert.InRange(Enumerable.Range(0, 200).Average(_ => score(result.Mean)), 0, 170);
        Assert.Contains("noisy", result.Reason.Message, StringComparison.Ordinal);
    });

    [Fact]
    public void The_best_runs_mean_is_the_current_one_once_that_is_ahead()
    {
        var search = Cma.Full([9, 9], 1).Restart(runs => new RunPlan { Start = [1, 1], Sigma = 0.01 }).EndingWhen(Stop.Generations(5));

        var result = search.Minimize(Bowl, Stop.Generations(8));

        Assert.Equal((1, result.Mean), (result.State.Restarts, result.BestRunMean));
    }
}
