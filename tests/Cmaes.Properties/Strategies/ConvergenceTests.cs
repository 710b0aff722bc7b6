using Cmaes.Properties.Support;
using CurveFit;

namespace Cmaes.Properties.Strategies;

public class ConvergenceTests
{
    public static TheoryData<string> PlainNames => [.. Cases.PlainNames];

    /// <summary>The medians of pycma 4.4.0 at n = 10. The benchmark command "counts" has n = 40 too.</summary>
    [Theory]
    [InlineData("sphere", 1780)]
    [InlineData("ellipsoid", 4400)]
    [InlineData("cigar", 4300)]
    [InlineData("discus", 3360)]
    [InlineData("rosenbrock", 5460)]
    public void Full_and_Cholesky_need_at_most_five_percent_more_evaluations_than_pycma(string function, int pycma)
    {
        var (f, start, sigma) = function switch
        {
            "sphere" => (Problems.Sphere, 3, 1),
            "ellipsoid" => (Problems.Ellipsoid(10), 3, 1),
            "cigar" => (Problems.Cigar(10), 3, 1),
            "discus" => (Problems.Discus(10), 3, 1),
            _ => ((Objective)Problems.Rosenbrock, 0.0, 0.5),
        };
        foreach (var strategy in new[] { Cma.Full(Vec.Filled(10, start), sigma), Cma.Cholesky(Vec.Filled(10, start), sigma) })
        {
            var solved = Enumerable.Range(0, 101).Select(seed => strategy.Minimize(f, Stop.Target(1e-10), seed)).Where(r => r.Reason.Kind == StopKind.Target).ToList();

            Assert.InRange(solved.Count, function == "rosenbrock" ? 85 : 101, 101);
            Assert.InRange(solved.Select(r => (double)r.Evaluations).Median(), 0, 1.05 * pycma);
        }
    }

    [Theory]
    [MemberData(nameof(PlainNames))]
    public void Every_strategy_solves_the_sphere_in_small_dimensions_and_with_any_population(string name)
    {
        foreach (var (n, lambda, seed) in from n in new[] { 1, 2, 3, 25 } from lambda in new int?[] { null, 60 } from seed in Enumerable.Range(0, 3) select (n, lambda, seed))
        {
            var plain = Cases.Plain(name, Vec.Filled(n, 3), 1);
            var result = plain.WithPopulationSize(lambda ?? plain.Setup.PopulationSize).Minimize(Problems.Sphere, Stop.Target(1e-10), seed);
            Assert.True(result.Reason.Kind == StopKind.Target, $"n = {n}, λ = {lambda}: {result}");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(10)]
    public void Two_samples_a_generation_are_enough(int n) =>
        Assert.All(
            Enumerable.Range(0, 10).Select(seed => Cma.Full(Vec.Filled(n, 3), 1).WithPopulationSize(2).Minimize(Problems.Sphere, Stop.Target(1e-10), seed)),
            result => Assert.True(result.Reason.Kind == StopKind.Target, $"{result}"));

    [Theory]
    [MemberData(nameof(PlainNames))]
    public void Every_step_size_rule_works_in_every_strategy_with_and_without_mirroring(string name)
    {
        StepSizeRule[] rules = [StepSizeRule.Cumulative, StepSizeRule.TwoPoint, StepSizeRule.MedianSuccess, StepSizeRule.PopulationSuccess()];
        foreach (var (rule, mirrored) in from rule in rules from mirrored in new[] { false, true } select (rule, mirrored))
        {
            // σ starts far too small, so the rule must raise it and then lower it.
            var strategy = Cases.Plain(name, Vec.Filled(24, 3), 1e-4).WithStepSizeRule(rule).WithMirroredSampling(mirrored);
            var result = strategy.Minimize(Problems.Sphere, Stop.Target(1e-10) | Stop.Evaluations(30_000));
            Assert.True(result.Reason.Kind == StopKind.Target, $"{rule}, mirrored {mirrored}: {result}");
        }
    }

    [Theory]
    [InlineData("CholeskyRankOne")]
    [InlineData("LimitedMemory")]
    [InlineData("LimitedMemory2014")]
    public void The_path_only_strategies_learn_a_rotated_cigar(string name)
    {
        var result = Cases.Plain(name, Vec.Filled(30, 3), 1).Minimize(Problems.Cigar(30).After(Problems.Rotation(30, 1)), Stop.Target(1e-10) | Stop.Evaluations(40_000));

        Assert.Equal(StopKind.Target, result.Reason.Kind);
        Assert.InRange(result.State.Distribution.AxisRatio, 100, 10_000);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.001)]
    public void A_told_point_from_far_outside_the_distribution_does_not_wreck_the_run(double sigma)
    {
        var state = Cma.Full([3, 3], sigma).Start();
        Vec[] points = [[0.5, 0.5], .. state.Ask().Skip(1)];
        var told = state.Tell(Population.From(points, points.Select(x => Problems.Sphere(x))));

        Near.Equal(Math.E * sigma, told.Distribution.Sigma, 1e-15);
        Assert.Equal(StopKind.Target, told.Minimize(Problems.Sphere, Stop.Target(1e-10)).Reason.Kind);
    }

    [Fact]
    public void The_one_call_search_restarts_nine_times_only_under_a_limit()
    {
        static int Restarts(Stop? stop, TimeLimit? limit = null) => Cma.Minimize(Evaluator.Serial(Problems.Sphere), [3], 1, stop, timeLimit: limit).State.Restarts;
        Assert.Equal([3, 3, 9, 9], [Restarts(null), Restarts(Stop.Default), Restarts(Stop.Target(-1)), Restarts(null, Timeout.InfiniteTimeSpan)]);
    }

    [Fact]
    public void Success_makes_sigma_grow_and_ties_count_for_neither_side()
    {
        var state = Cma.Isotropic([0, 0], 1).WithPopulationSize(4).WithStepSizeRule(StepSizeRule.PopulationSuccess(0.25)).Start();
        var first = state.Tell(state.Ask().With([1, 2, 3, 4]));
        double Change(params double[] values) => Math.Log(first.Tell(first.Ask().With(values)).Distribution.Sigma / first.Distribution.Sigma);

        Assert.Equal(0.3 * (1 - 0.25), Change(-1, -2, -3, -4), 1e-12);
        Assert.Equal(0.3 * (0 - 0.25), Change(4, 3, 2, 1), 1e-12);
        Assert.Equal(0.3 * (-1 - 0.25), Change(5, 6, 7, double.NaN), 1e-12);
    }

    [NistTheory]
    [InlineData("Thurber")]
    [InlineData("Gauss1")]
    public void Curve_fits_reach_the_certified_residuals_from_both_starts(string name)
    {
        var data = NistDataset.Read(Path.Combine(SharedData.Nist, name + ".dat"));
        foreach (var start in data.Starts)
        {
            var fit = Cma.Full(start, 0.3).WithScales(start.Map(Math.Abs)).Ipop().Minimize(data.ResidualSumOfSquares, Stop.Target(data.Target) | Stop.Evaluations(200_000));
            Near.Equal(data.CertifiedResidual, fit.Best.Value, 1.01e-6);
        }
    }
}
