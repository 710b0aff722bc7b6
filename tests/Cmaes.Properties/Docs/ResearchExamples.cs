using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/laws.md and docs/experiments.md.</summary>
public class ResearchExamples
{
    [Fact]
    public void A_refutation_reads_as_the_manual_shows()
    {
        LawVerdict verdict = Laws.RotationInvariance.Check(Cma.Separable);
        AssertShown("docs/laws.md", verdict.ToString());
    }

    [Fact]
    public void Laws_are_chosen_and_tuned()
    {
        Law thorough = Laws.Purity with { Count = 20, Generator = Scenarios.In(dimension: 3) };
        Laws.Check((mean, sigma) => Cma.Full(mean, sigma).Within([-5, -5, -9], [5, 5, 9]), [thorough, Laws.Resuming with { Generator = thorough.Generator }])
            .ThrowIfRefuted();
    }

    [Fact]
    public void A_law_and_a_drift_of_ones_own_hold()
    {
        var counts = new Law("Counting", (strategy, scenario) =>
        {
            State first = strategy(scenario.Start, 1).Start(scenario.Seed);
            State next = first.Tell(first.Ask().Evaluate(scenario.Objective));
            return next.Evaluations == first.Ask().Count ? null : $"It counts {next.Evaluations} evaluations.";
        });
        Law normalPath = Laws.UnbiasedIn(new Drift("p_σ² − 1", (before, after) => after.Plain().Paths.Sigma.Map(p => p * p - 1)));

        Laws.Check(Cma.Isotropic, [counts, normalPath]).ThrowIfRefuted();
    }

    [SeededProperty(Arbitrary = [typeof(Scenarios)], MaxTest = 5)]
    public void The_generators_serve_a_property(Scenario scenario) => Laws.Purity.Check(Cma.Cholesky, scenario).ThrowIfRefuted();

    [Fact]
    public void The_query_gives_the_table_that_the_manual_shows()
    {
        TestProblem[] problems = [new("sphere", Problems.Sphere), new("Rosenbrock", Problems.Rosenbrock)];

        IReadOnlyList<Runtimes> runs = (
            from n in new[] { 4, 8 }
            from strategy in new[] { Cma.Full(Vec.Filled(n, 0.5), 1), Cma.Separable(Vec.Filled(n, 0.5), 1) }
            from problem in problems
            from seed in Enumerable.Range(1, 15)
            select new Experiment(strategy, problem, seed, budget: 1000 * n)).Run();

        string table = runs.ToTable();
        double cost = runs.Where(run => run is { Label: "Full", Problem: "sphere", Dimension: 8 }).ExpectedRunningTime(target: 1e-3);
        double share = runs.Where(run => run.Label == "Separable").ShareOfTargets(evaluationsPerDimension: 100);

        AssertShown("docs/experiments.md", table);
        Assert.InRange(cost, 300, 700);
        Assert.InRange(share, 0.3, 0.7);
    }

    private static void AssertShown(string page, string output) => Assert.True(
        File.ReadAllText(Path.Combine(SharedData.Repository, page)).ReplaceLineEndings().Contains(output, StringComparison.Ordinal),
        $"{page} does not show:\n{output}");
}
