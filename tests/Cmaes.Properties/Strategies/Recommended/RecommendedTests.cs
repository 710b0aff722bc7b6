using Cmaes.Properties.Support;

namespace Cmaes.Properties.Strategies.Recommended;

public class RecommendedTests
{
    [Theory]
    [InlineData("ellipsoid", 0.6)]
    [InlineData("rotated ellipsoid", 0.8)]
    [InlineData("Rosenbrock", 0.85)]
    public void It_needs_fewer_evaluations_than_Full(string name, double most)
    {
        var (start, f) = name switch
        {
            "ellipsoid" => (Vec.Filled(10, 3), Problems.Ellipsoid(10)),
            "rotated ellipsoid" => (Vec.Filled(10, 3), Problems.Ellipsoid(10).After(Problems.Rotation(10, 0))),
            _ => (Vec.Filled(10, 0), Problems.Rosenbrock),
        };
        Assert.InRange(Cma.Recommended(start, 0.5).MedianCost(f, 21) / Cma.Full(start, 0.5).MedianCost(f, 21), 0.1, most);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 6)]
    [InlineData(2, 3)]
    [InlineData(5, 2)]
    [InlineData(5, 3)]
    [InlineData(5, 4)]
    [InlineData(20, 5)]
    [InlineData(2, 1001)]
    [InlineData(3, 10_000)]
    public void Any_population_size_solves_a_rotated_ellipsoid(int n, int lambda) => Assert.InRange(
        Cma.Recommended(Vec.Filled(n, 3), 1).WithPopulationSize(lambda).MedianCost(Problems.Ellipsoid(n, 100).After(Problems.Rotation(n, 0)), 3), 1, 2e6);

    [Theory]
    [InlineData(500, "Recommended")]
    [InlineData(501, "LimitedMemory")]
    [InlineData(100_000, "LimitedMemory")]
    public void The_dimension_alone_decides_whether_a_matrix_is_kept(int n, string name)
    {
        var start = Cma.Recommended(Vec.Filled(n, 3), 1).Start();

        Assert.Equal(name, start.Strategy.Name);
        Assert.True(start.Step(x => x[0], 3).Distribution.Mean[0] < 3);
    }

    [Theory]
    [InlineData(1e-20, 0, 1)]
    [InlineData(1e20, 0, 1)]
    [InlineData(1, 1e6, 1)]
    [InlineData(1, 1e6, 1e-9)]
    [InlineData(1, 0, 1e6)]
    public void Its_criteria_do_not_depend_on_the_units_of_f_or_on_a_good_sigma(double factor, double offset, double sigma)
    {
        var f = Problems.Ellipsoid(6).After(Problems.Rotation(6, 0));
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var result = Cma.Recommended(Vec.Filled(6, 3), sigma).Minimize(x => factor * f(x) + offset, seed: seed);
            Assert.InRange(f(result.Best.Point), 0, 1e-8);
            Assert.InRange(result.Evaluations, 1, 20_000);
        });
    }

    [Fact]
    public void A_restarted_run_is_cut_short_only_when_it_settles_above_the_best()
    {
        var strategy = Cma.Recommended(Vec.Filled(4, 3), 1).WithStartRegion(Vec.Filled(4, -4), Vec.Filled(4, 4));
        static IReadOnlyList<Run> Runs(Strategy each, Objective f) =>
            each.Restart(finished => finished.Count < 30 ? new RunPlan() : default(LanguageExt.Option<RunPlan>)).Minimize(f).State.FinishedRuns();
        static double Value(Run run) => run.Best.Required().Value;

        // With the same seeds, the runs are the same up to where they end.
        var (cut, whole) = (Runs(strategy, Problems.Rastrigin), Runs(strategy.EndingWhen(Stop.Default), Problems.Rastrigin));

        Assert.InRange(cut.Sum(run => run.Evaluations), 0, 0.7 * whole.Sum(run => run.Evaluations));
        Assert.Equal(whole.Min(Value), cut.Min(Value), 1e-12);
        Assert.Equal(cut.Select(run => run.Evaluations), Runs(strategy, x => 0.125 * Problems.Rastrigin(x)).Select(run => run.Evaluations));
    }

    [Fact]
    public void A_restarted_run_may_cross_a_gentle_slope_far_above_the_best()
    {
        // The first run begins in a pit of depth 10. The others begin on a slope of 1e-6, which leads to one of depth 20.
        static double Pits(ReadOnlySpan<double> x) =>
            Math.Min(Problems.Sphere(x) - 10, Math.Abs(x[0] - 1000) + Math.Abs(x[1]) is var distance && distance < 1 ? 20 * (distance - 1) : 1e-6 * distance);
        var search = Cma.Recommended([0, 0], 1)
            .Restart(finished => finished.Count < 2 ? new RunPlan { Start = [500, 0] } : default(LanguageExt.Option<RunPlan>));

        Assert.InRange(search.Minimize(Pits).Best.Value, -20, -19.99);
    }

    [Fact]
    public void Without_a_region_restarts_begin_at_samples_of_the_initial_distribution()
    {
        var search = Cma.Recommended([10, -10], 2).WithScales([1, 100]).EndingWhen(Stop.Generations(1))
            .Restart(finished => finished.Count <= 400 ? new RunPlan() : default(LanguageExt.Option<RunPlan>));
        var starts = search.Minimize(Problems.Sphere).State.FinishedRuns().Select(run => (run.Start - [10, -10]).Over([2, 200])).ToList();

        Assert.Equal([0, 0], starts[0]);
        Assert.All(Enumerable.Range(0, 2), i => Assert.InRange(starts.Skip(1).Average(z => z[i] * z[i]), 0.7, 1.4));
    }
}
