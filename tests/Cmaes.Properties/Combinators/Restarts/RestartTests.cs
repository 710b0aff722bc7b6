using Cmaes.Properties.Support;
using LanguageExt;

namespace Cmaes.Properties.Combinators.Restarts;

public class RestartTests
{
    private static readonly CmaStrategy Short = Cma.Full(Vec.Filled(3, 3), 2).EndingWhen(Stop.Generations(20));

    [Theory]
    [InlineData("Ipop")]
    [InlineData("Bipop")]
    public void The_rotated_Rastrigin_function_is_solved_in_at_least_14_of_15_seeds(string policy)
    {
        var (plain, stop) = (Cma.Full(Vec.Filled(10, 3), 2), Stop.Target(1e-8) | Stop.Evaluations(500_000));
        var search = policy == "Ipop" ? plain.Ipop() : plain.Bipop();
        bool Solved(int seed) => search.Minimize(Problems.After(Problems.Rastrigin, Problems.Rotation(10, seed)), stop, seed).Reason.Kind == StopKind.Target;

        Assert.InRange(Enumerable.Range(0, 15).Count(Solved), 14, 15);
    }

    [Fact]
    public void Ipop_doubles_the_population_and_its_runs_add_up_to_the_search()
    {
        var result = Short.Ipop(doublings: 3).Minimize(Problems.Rugged, seed: 4);
        var runs = result.State.FinishedRuns();

        Assert.Equal([7, 14, 28, 56], runs.Select(run => run.PopulationSize));
        Assert.Equal((runs.Sum(run => run.Evaluations), 80, 3), (result.Evaluations, result.State.Generation, result.State.Restarts));
        Assert.Equal(runs.Select(run => run.Best.Required()).MinBy(best => best.Value), result.Best);
        Assert.Equal(Short.Minimize(Problems.Rugged, seed: 4).Best, runs[0].Best.Required());
        Assert.Equal(runs[^1].Reason, result.Reason);
    }

    [SeededProperty(MaxTest = 10)]
    public void Bipop_balances_its_regimes_and_keeps_small_runs_small(int seed)
    {
        // Left alone, every run would spend the same, so only its budget can make a small run short.
        var runs = Short.EndingWhen(Stop.Evaluations(600)).Bipop(doublings: 4).Minimize(Problems.Rugged, seed: seed).State.FinishedRuns();
        var (spentSmall, spentLarge, large) = (0L, 0L, runs[0]);
        foreach (var run in runs.Skip(1))
        {
            if (spentSmall < spentLarge)
            {
                Assert.InRange(run.PopulationSize, 7, large.PopulationSize / 2);
                Assert.InRange(run.Sigma, 0.02, 2);
                Assert.InRange(run.Evaluations, large.Evaluations / 2 - run.PopulationSize + 1, large.Evaluations / 2);
                spentSmall += run.Evaluations;
            }
            else
            {
                Assert.Equal((2 * large.PopulationSize, 2), (run.PopulationSize, run.Sigma));
                (spentLarge, large) = (spentLarge + run.Evaluations, run);
            }
        }

        Assert.Equal(7 * 16, large.PopulationSize);
    }

    [Fact]
    public void Bipop_draws_the_population_and_sigma_of_a_small_run_from_two_independent_uniform_numbers()
    {
        // λ = λ₀ (λ_large / 2λ₀)^(u²) and σ = σ₀ 10^(−2v), solved for u and v. λ₀ is large so that rounding λ down hardly shows.
        const int First = 200;
        var search = Cma.Isotropic([3], 2).WithPopulationSize(First).EndingWhen(Stop.Generations(2)).Bipop(doublings: 4);
        var draws = (
            from seed in Enumerable.Range(0, 60)
            let runs = search.Minimize(Problems.Sphere, seed: seed).State.FinishedRuns()
            from run in runs.Index()
            let large = runs.Take(run.Index + 1).Last(earlier => earlier.Budget is null).PopulationSize
            where run.Item.Budget is not null && large > 2 * First
            select (U: Math.Sqrt(Math.Log((double)run.Item.PopulationSize / First, large / (2.0 * First))), V: -Math.Log10(run.Item.Sigma / 2) / 2)).ToList();

        // The Kolmogorov distance of a uniform sample exceeds 2.5/√n once in 130,000.
        void AssertUniform(IEnumerable<double> sample) =>
            Assert.InRange(sample.Order().Select((x, k) => Math.Abs(x - (k + 0.5) / draws.Count)).Max(), 0, 2.5 / Math.Sqrt(draws.Count));
        Assert.InRange(draws.Count, 200, int.MaxValue);
        AssertUniform(draws.Select(draw => draw.U));
        AssertUniform(draws.Select(draw => draw.V));
        AssertUniform(draws.Select(draw => (draw.U - draw.V + 1) % 1));
    }

    [Fact]
    public void A_policy_sets_everything_about_the_next_run_and_may_decline()
    {
        var plan = new RunPlan { PopulationSize = 5, Sigma = 0.25, Start = Vec.Of(1, 2, 3), Budget = 32 };
        var states = Short.Restart(runs => runs.Count < 2 ? plan : Option<RunPlan>.None).Start().Evolve(Problems.Rugged).ToList();
        var restarted = states.First(s => s.Restarts == 1);

        Assert.Equal((Vec.Of(1, 2, 3), 0.25, 5, 1), (restarted.Distribution.Mean, restarted.Distribution.Sigma, restarted.Ask().Count, restarted.Ask().Run));
        Assert.Equal([140, 30], states[^1].FinishedRuns().Select(run => run.Evaluations));
        Assert.Equal(states[^1].Generation + 1, states[^1].Step(Problems.Rugged).Generation);
        Assert.Contains("after a restart", Assert.Throws<ArgumentException>(() => restarted.Tell(states[18].Ask().Evaluate(Problems.Rugged))).Message);
    }

    [Fact]
    public void Start_points_are_drawn_from_the_region()
    {
        var search = Short.WithStartRegion([-1, 10, double.NegativeInfinity], [1, 10, 0]).Restart(runs => runs.Count < 40 ? new RunPlan { Budget = 1 } : Option<RunPlan>.None);
        var starts = search.Minimize(Problems.Rugged).State.FinishedRuns().Skip(1).Select(run => run.Start).ToList();

        Assert.All(starts, start => Assert.True(Math.Abs(start[0]) <= 1 && start[1] == 10 && start[2] == 0));
        Assert.Equal(39, starts.Distinct().Count());
        Assert.True(starts.Any(start => start[0] < -0.5) && starts.Any(start => start[0] > 0.5));
    }

    [Fact]
    public void Nested_restarts_never_repeat_a_run()
    {
        static Option<RunPlan> Thrice(IReadOnlyList<Run> runs) => runs.Count < 3 ? new RunPlan() : Option<RunPlan>.None;
        var states = Short.Restart(Thrice).Restart(Thrice).Start().Evolve(Problems.Rugged).ToList();

        Assert.Equal((8, 180, 3), (states[^1].Restarts, states[^1].Generation, states[^1].FinishedRuns().Count));
        Assert.Equal(states.Count, states.Select(s => s.Ask()[0]).Distinct().Count());
    }

    [Fact]
    public void Finished_runs_keep_the_objectives_sign_when_maximizing()
    {
        var result = Short.Ipop(doublings: 1).Maximize(x => 100 - Problems.Rugged(x));
        Assert.Equal(result.Best.Value, result.State.FinishedRuns().Max(run => run.Best.Required().Value));
    }
}
