using Cmaes.Properties.Support;

namespace Cmaes.Properties.ExperimentTests;

public class ExperimentTests
{
    private static readonly Strategy Full = Cma.Full([3, 3], 1);
    private static readonly TestProblem Sphere = new("sphere", Problems.Sphere);

    [Fact]
    public void A_hit_is_the_first_evaluation_within_a_target_of_the_ordinary_search()
    {
        var values = new List<double>();
        var result = Full.Minimize(x => { values.Add(Problems.Sphere(x)); return values[^1]; }, Stop.Target(1e-8), seed: 3);
        var run = new Experiment(Full, Sphere, seed: 3, budget: 10_000).Run();

        Assert.Equal(Enumerable.Range(0, 51).Select(k => 1L + values.FindIndex(value => value <= Math.Pow(10, 2 - k / 5.0))), run.Hits);
        Assert.Equal((true, result.Evaluations), (run.Solved, run.Evaluations));
    }

    [Fact]
    public void The_results_are_in_the_querys_order_and_the_same_on_any_number_of_threads()
    {
        var query =
            from strategy in new[] { Full, Cma.Separable([3, 3], 1).Ipop() }
            from problem in new[] { Sphere, new TestProblem("rugged", Problems.Rugged) }
            from seed in Enumerable.Range(1, 5)
            select new Experiment(strategy, problem, seed, budget: 1000);
        var serial = query.Select(experiment => experiment.Run()).ToList();

        Assert.All([1, 4], threads => Assert.Equal(serial, query.Run(threads)));
        Assert.Equal(20, serial.Distinct().Count());
    }

    [Fact]
    public void Experiments_run_at_the_same_time()
    {
        using var both = new Barrier(2);
        var meeting = new TestProblem("meeting", _ => both.SignalAndWait(TimeSpan.FromMinutes(1)) ? 0 : 1);
        Assert.All(Enumerable.Range(0, 2).Select(seed => new Experiment(Full, meeting, seed, budget: 1)).Run(threads: 2), run => Assert.True(run.Solved));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(15)]
    public void The_budget_is_met_exactly_and_only_whole_rounds_are_told(int budget)
    {
        var (calls, rounds) = (0, 0);
        var run = new Experiment(Full, new("counted", x => ++calls + Problems.Sphere(x)), seed: 0, budget).Run(_ => rounds++);
        Assert.Equal((budget, budget, budget / 6), (calls, (int)run.Evaluations, rounds));
    }

    [Fact]
    public void The_summaries_follow_their_definitions()
    {
        // The targets are 10 and 1. A run that never hits spends its budget of 60.
        Runtimes[] runs = [Scripted(easy: 2, hard: 20), Scripted(easy: 4, hard: 40), Scripted(easy: 9, hard: 99)];

        Assert.Equal((20 + 40 + 60) / 2.0, runs.ExpectedRunningTime());
        Assert.Equal((2 + 4 + 9) / 3.0, runs.ExpectedRunningTime(target: 10));
        Assert.Equal(double.PositiveInfinity, runs[2..].ExpectedRunningTime());
        Assert.Equal([0, 1, 2, 3, 4, 5], new[] { 0.9, 1, 2, 4.5, 10, 1e9 }.Select(budget => Math.Round(6 * runs.ShareOfTargets(budget))));
        Assert.Equal(
            """
            problem   n      Full  two lines
            scripted  2  60 (2/3)    ∞ (0/1)
            """.ReplaceLineEndings(),
            runs.Append(Scripted(99, 99, "two\nlines")).ToTable());
        Assert.Contains("one of those of scripted", Assert.Throws<ArgumentException>("target", () => runs.ExpectedRunningTime(5)).Message);
    }

    [Fact]
    public void A_strategy_that_ends_early_is_charged_what_it_spent() =>
        Assert.Equal(18, new Experiment(Full.EndingWhen(Stop.Generations(3)), Sphere, seed: 0, budget: 1000).Run().Evaluations);

    [Fact]
    public void Maximizing_a_shifted_mirror_image_gives_the_same_hits()
    {
        var peak = new TestProblem("peak", x => 4 - Problems.Sphere(x)) { Optimum = 4 };
        Assert.Equal(new Experiment(Full, Sphere, 1, 5000).Run().Hits, new Experiment(Full.Maximizing(), peak, 1, 5000).Run().Hits);
    }

    [Theory]
    [InlineData(45)]
    [InlineData(20_000)]
    public void Only_feasible_points_hit_whether_constraints_are_functions_or_told(int budget)
    {
        // The search starts among infeasible points that are better than the optimum.
        var start = Cma.Full([0, 0], 0.1);
        var told = new TestProblem("told", Evaluator.Serial(x => new Outcome(Problems.Sphere(x), [1 - x[0]]))) { Optimum = 1 };
        var byFunction = new Experiment(start.SubjectTo(x => 1 - x[0]), Sphere with { Optimum = 1 }, seed: 0, budget).Run();

        Assert.Equal(byFunction.Hits, new Experiment(start.SubjectToOutcomes(1), told, seed: 0, budget).Run().Hits);
        Assert.All(byFunction.Hits, hit => Assert.True(hit > 6));
        Assert.Equal(budget > 45, byFunction.Solved);
    }

    [Fact]
    public void Luck_and_failures_hit_nothing()
    {
        var lucky = new TestProblem("lucky", _ => -5) { TrueValue = _ => 1e3 };
        Assert.All([lucky, new TestProblem("failing", _ => double.NaN)], problem => Assert.Empty(new Experiment(Full, problem, 0, 100).Run().Hits));
    }

    [Fact]
    public void Variants_of_one_description_are_not_pooled_unasked()
    {
        Experiment[] both = [new(Full, Sphere, 1, 100), new(Full.WithPopulationSize(20), Sphere, 1, 100)];

        Assert.Contains("own Label", Assert.Throws<ArgumentException>(() => both.Run()).Message);
        Assert.Equal(["Full", "large"], new[] { both[0], both[1] with { Label = "large" } }.Run().Select(run => run.Label));
    }

    [Fact]
    public void The_first_failure_in_the_querys_order_is_thrown_as_it_is()
    {
        var query = Enumerable.Range(0, 8).Select(seed =>
            new Experiment(Full, seed < 3 ? Sphere : new("broken", (Objective)(_ => throw new InvalidOperationException($"{seed}"))), seed, 100));

        Assert.Equal("3", Assert.Throws<EvaluationException>(() => query.Run(threads: 4)).InnerException!.Message);
    }

    [Fact]
    public void Cancelling_abandons_a_run_under_way()
    {
        using var source = new CancellationTokenSource();
        var cancelling = new TestProblem("cancelling", x => { source.Cancel(); return 1e3 + x[0]; });
        Experiment[] endless = [new(Full.EndingWhen(Stop.Never), cancelling, 0, long.MaxValue)];

        Assert.ThrowsAny<OperationCanceledException>(() => endless.Run(cancellationToken: source.Token));
    }

    [Fact]
    public void Wrong_arguments_are_named()
    {
        Assert.Throws<ArgumentOutOfRangeException>("budget", () => new Experiment(Full, Sphere, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>("threads", () => Array.Empty<Experiment>().Run(threads: 0));
        Assert.Throws<ArgumentOutOfRangeException>("Optimum", () => Sphere with { Optimum = double.NaN });
        Assert.Throws<ArgumentException>("Targets", () => Sphere with { Targets = [] });
        Assert.Throws<ArgumentException>("runs", () => Array.Empty<Runtimes>().ToTable());
    }

    private static Runtimes Scripted(int easy, int hard, string label = "Full")
    {
        var calls = 0;
        var problem = new TestProblem("scripted", _ => ++calls == hard ? 1 : calls == easy ? 10 : 100 + calls) { Targets = [1, 10] };
        return (new Experiment(Full, problem, seed: easy, budget: 60) { Label = label }).Run();
    }
}
