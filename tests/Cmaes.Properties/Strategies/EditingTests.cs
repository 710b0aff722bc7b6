using Cmaes.Properties.Combinators;
using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies;

/// <summary>An edit takes effect, is checked at once, keeps the best point and the counts, and survives a checkpoint.</summary>
public class EditingTests
{
    private static readonly Matrix<double> Tilted = CreateMatrix.DenseOfArray(new[,] { { 4, 1.5, 0 }, { 1.5, 1, 0 }, { 0, 0, 9.0 } });

    public static TheoryData<string> Plain => Troubles.StrategyNames;

    [Theory]
    [MemberData(nameof(Plain))]
    public void Each_record_can_be_edited(string name)
    {
        var s = Trouble.Make(name, [3, 3, 3], 1).Start(1).Step(Problems.Rugged, 9).Plain();
        CmaState[] edits =
        [
            s with { Distribution = s.Distribution with { Mean = [1, 2, 3], Sigma = 0.1 } },
            s with { Distribution = s.Distribution with { Scales = [1, 2, 3] } },
            s with { Parameters = s.Parameters with { CMean = 0.5, C1 = s.Parameters.C1 / 2 } },
            s with { Parameters = s.Parameters with { Weights = [.. s.Parameters.Weights.Select((_, rank) => rank < 2 ? 1.0 : 0)] } },
            s.With(parameters: s.Parameters.With(populationSize: 20)),
            s.Reseed(8),
        ];

        Assert.All(edits, edited =>
        {
            Assert.Equal((s.Best, s.Evaluations, s.Generation), (edited.Best, edited.Evaluations, edited.Generation));
            Assert.NotEqual(s.Step(Problems.Rugged).Distribution.Mean, edited.Step(Problems.Rugged).Distribution.Mean);
            Assert.Equal(edited.Step(Problems.Rugged, 5), Reloaded(edited).Step(Problems.Rugged, 5));
        });
    }

    [Fact]
    public void A_path_that_is_edited_feeds_the_next_update()
    {
        var s = Cma.Full([3, 3], 1).Start(1).Step(Problems.Rugged, 5);

        var pushed = (s with { Paths = s.Paths with { Covariance = [100, 0] } }).Step(Problems.Rugged);

        Assert.InRange(pushed.Distribution.Covariance()[0, 0] / s.Step(Problems.Rugged).Distribution.Covariance()[0, 0], 50, 1e4);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Cholesky")]
    [InlineData("CholeskyRankOne")]
    [InlineData("DiagonalDecoding")]
    public void A_dense_strategy_takes_any_covariance_and_samples_from_it(string name)
    {
        var s = Trouble.Make(name, [3, 3, 3], 1).WithScales([1, 10, 0.1]).Start(1).Step(Problems.Rugged, 4).Plain();

        var edited = s with { Distribution = s.Distribution.WithCovariance(Tilted) };

        var step = (edited.Ask()[0] - edited.Distribution.Mean).ToVector();
        Near.Equal(Tilted, edited.Distribution.Covariance(), 1e-12);
        Near.Equal(Math.Sqrt(step * Tilted.Solve(step)) / s.Distribution.Sigma, s.Distribution.Whiten(s.Ask()[0]).Norm(), 1e-9);
        Assert.Equal(edited.Step(Problems.Rugged, 3), Reloaded(edited).Step(Problems.Rugged, 3));
    }

    [Fact]
    public void A_diagonal_strategy_takes_a_diagonal_matrix_only()
    {
        var (s, diagonal) = (Cma.Separable([3, 3, 3], 1).Start(), CreateMatrix.DenseOfDiagonalVector(Tilted.Diagonal()));

        Near.Equal([2, 1, 3], (s with { Distribution = s.Distribution.WithCovariance(diagonal) }).Distribution.StandardDeviations(), 1e-15);
        Assert.Contains("Separable cannot hold", Refusal(() => s with { Distribution = s.Distribution.WithCovariance(Tilted) }));
    }

    [Fact]
    public void A_wrong_edit_is_refused_at_once_by_name()
    {
        var (s, other) = (Cma.Full([3, 3], 1).Start(), Cma.Full([3, 3, 3], 1).Start());

        Assert.Contains("mean[1] is NaN", Refusal(() => s.Distribution with { Mean = [0, double.NaN] }));
        Assert.Contains("sigma is 0", Refusal(() => s.Distribution with { Sigma = 0 }));
        Assert.Contains("Covariance has 1 elements", Refusal(() => s.Paths with { Covariance = [0] }));
        Assert.Contains("Paths has 3", Refusal(() => s with { Paths = other.Paths }));
        Assert.Contains("Distribution has 3", Refusal(() => s with { Distribution = other.Distribution }));
        Assert.Contains("another strategy or dimension", Refusal(() => s with { Parameters = other.Parameters }));
        Assert.Contains("C1 + CMu", Refusal(() => s with { Parameters = s.Parameters with { C1 = 0.7, CMu = 0.7 } }));
        Assert.Contains("outside its bounds", Refusal(() => Cma.Full([3, 3], 1).Within(0, 5).Ipop().Start().WithMean([6, 1])));
        Assert.Contains("another strategy", Refusal(() => s.WithPlain(_ => other)));
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 100)]
    public void Every_stack_can_be_moved_resized_and_reseeded_in_the_users_coordinates(Composition stack, bool maximizing)
    {
        var s = (maximizing ? stack.Restless.Maximizing() : stack.Restless).Start(stack.Seed).Step(Problems.Rugged, 15);
        var mean = Vec.Generate(stack.N, i => i == 1 ? 3 : 1);

        var edited = s.WithMean(mean).WithSigma(1e-6).Reseed(8);

        Near.Equal(mean, edited.Distribution.Mean, 1e-12);
        Assert.Equal((1e-6, s.Best, s.Evaluations), (edited.Distribution.Sigma, edited.Best, edited.Evaluations));
        Assert.NotEqual(edited.Plain().Ask(), edited.Reseed(9).Plain().Ask());
        Assert.Equal(edited.Step(Problems.Rugged, 15), Reloaded(edited).Step(Problems.Rugged, 15));
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 40)]
    public void Options_of_the_plain_strategy_may_come_after_the_combinators(Composition stack)
    {
        var tuned = stack.Restless.WithParameters(p => p with { CMean = 0.5 }).WithStepSizeRule(StepSizeRule.TwoPoint).WithMirroredSampling();

        var state = tuned.Start(stack.Seed).Step(Problems.Rugged, 30);

        var plain = Assert.IsType<CmaStrategy>(state.Plain().Strategy);
        Assert.Equal((0.5, StepSizeRule.TwoPoint, true), (state.Plain().Parameters.CMean, plain.StepSizeRule, plain.Mirrored));
        Assert.True(state.WithPlain(s => s with { Paths = s.Paths with { Stalled = true } }).Plain().Paths.Stalled);
    }

    [Fact]
    public void A_converged_run_goes_on_once_it_is_widened()
    {
        var ended = Cma.Recommended([3, 3], 1).Minimize(x => 1 + Problems.Sphere(x)).State;

        Assert.True(ended.Ended.IsSome);
        Assert.True(ended.WithMean([5, 5]).WithSigma(ended.Distribution.Sigma * 1e6).Evolve(Problems.Sphere).Count() > 20);
    }

    [Fact]
    public void The_principal_axes_are_those_of_the_samples_in_the_users_units()
    {
        var d = new Distribution(new Setup([0, 0, 0], 2) { Scales = [1, 10, 0.1] }).WithCovariance(Tilted);

        var axes = d.PrincipalAxes();

        Assert.Equal(axes.OrderBy(axis => axis.StandardDeviation), axes);
        Near.Equal(4 * Tilted, axes.Select(a => (a.StandardDeviation * a.Direction).ToVector()).Select(v => v.OuterProduct(v)).Aggregate((a, b) => a + b), 1e-12);
    }

    private static string Refusal(Func<object> edit) => Assert.ThrowsAny<ArgumentException>(edit).Message;

    private static State Reloaded(State state)
    {
        using var stream = new MemoryStream();
        Checkpoint.Save(state, stream);
        stream.Position = 0;
        return Checkpoint.Load(stream, state.Strategy).ThrowIfFail();
    }
}
