using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies;

/// <summary>Terms of the update that a search would converge without, each pinned by what it does.</summary>
public class UpdateTermTests
{
    private const int N = 4;

    private static readonly Vec Start = Vec.Filled(N, 3);

    public static TheoryData<string> Names => [.. Cases.PlainNames];

    [Theory]
    [MemberData(nameof(Names))]
    public void CMean_shortens_the_step_of_the_mean_and_leaves_the_paths_alone(string name)
    {
        var usual = Cases.Plain(name, Start, 2).Start().Step(Problems.Sphere);
        var slow = Cases.Plain(name, Start, 2).WithParameters(p => p with { CMean = 0.25 }).Start().Step(Problems.Sphere);

        Near.Equal(0.25 * (usual.Distribution.Mean - Start), slow.Distribution.Mean - Start, 1e-12);
        Assert.Equal(usual.Paths, slow.Paths);
    }

    [Fact]
    public void Separable_adds_the_square_of_the_path_to_each_variance()
    {
        var before = Cma.Separable(Start, 1).WithParameters(p => p with { CMu = 0 }).Start().Step(Problems.Rugged, 3);
        var after = before.Step(Problems.Rugged);
        var (c1, path) = (after.Parameters.C1, after.Paths.Covariance);

        Assert.False(after.Paths.Stalled);
        Near.Equal((1 - c1) * (Vec)before.Distribution.Covariance().Diagonal() + c1 * path.Times(path), after.Distribution.Covariance().Diagonal(), 1e-12);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Cholesky")]
    [InlineData("Separable")]
    [InlineData("DiagonalDecoding")]
    public void An_injected_point_that_ranks_last_neither_grows_nor_shrinks_the_variances(string name)
    {
        // As an ordinary sample, a step of (1, …, 1) takes from each variance just what its negative weight gives back through the decay.
        var state = Cases.Plain(name, Start, 1).Start();
        var worst = Start + Vec.Filled(N, 1);
        var injected = state.Ask().Inject(worst).Evaluate(x => Vec.Of(x) == worst ? 1e9 : Problems.Sphere(x));
        var ordinary = Population.From(injected.Points.Select(x => x.ToArray()), injected.Values);

        Near.Equal(state.Tell(ordinary).Distribution.StandardDeviations(), state.Tell(injected).Distribution.StandardDeviations(), 1e-12);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Cholesky")]
    [InlineData("DiagonalDecoding")]
    public void Moving_a_factor_from_a_tiny_C_into_sigma_changes_no_sample(string name)
    {
        // C starts just above the size at which that happens, and shrinks on the sphere.
        var factor = Math.ScaleB(1.0, -60);
        var usual = Cases.Plain(name, Start, 1).WithCovariance(CreateMatrix.DenseIdentity<double>(N)).Start();
        var tiny = Cases.Plain(name, Start, 1 / factor).WithCovariance(factor * factor * CreateMatrix.DenseIdentity<double>(N)).Start();
        Assert.True(tiny.Distribution.Sigma > 1e17);

        (usual, tiny) = (usual.Step(Problems.Sphere, 60), tiny.Step(Problems.Sphere, 60));

        Assert.InRange(tiny.Distribution.Sigma / usual.Distribution.Sigma, 0.01, 100);
        Near.Equal(usual.Distribution.Spread(), tiny.Distribution.Spread(), 1e-6);
        Near.Equal(usual.Ask()[0], tiny.Ask()[0], 1e-6);
    }

    [Theory]
    [InlineData(10, 3)]
    [InlineData(40, 12)]
    public void The_median_rule_measures_success_against_the_thirtieth_percentile_of_the_generation_before(int lambda, int percentile)
    {
        var first = Cma.Isotropic(Start, 1).WithPopulationSize(lambda).WithStepSizeRule(StepSizeRule.MedianSuccess).Start();
        var before = first.Tell(first.Ask().With(Vec.Generate(lambda, k => k)));
        double GrowthJustAbove(double value) =>
            before.Tell(before.Ask().With(Vec.Generate(lambda, k => value + (k + 1) / 100.0))).Distribution.Sigma / before.Distribution.Sigma;

        Assert.True(GrowthJustAbove(percentile - 1) > 1);
        Assert.True(GrowthJustAbove(percentile) < 1);
    }
}
