using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Combinators.Surrogate;

/// <summary>The model by itself: its fit, its rank correlation and its optimum.</summary>
public class ModelTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e12)]
    [InlineData(7, 1e6)]
    [InlineData(20, 1e10)]
    public void A_quadratic_is_recovered_at_any_condition_that_the_distribution_has_learnt(int n, double condition)
    {
        var (rotation, centre) = (Problems.Rotation(n, 1), RandomKey.FromSeed(2).Normals(n));
        var variances = CreateMatrix.DenseDiagonal(n, n, i => Math.Pow(condition, -i / Math.Max(1.0, n - 1)));
        var distribution = new Distribution(centre, 1e-3, rotation.Transpose() * variances * rotation);
        var optimum = distribution.Sample(RandomKey.FromSeed(3), 1)[0];
        var bowl = Problems.Ellipsoid(n, condition).After(rotation);
        double F(ReadOnlySpan<double> x) => 1e6 * bowl(Vec.Of(x) - optimum) - 7;

        var model = Fitted(distribution, F, Archive.Capacity(n, 1));

        Assert.Equal(1, model.Agreement(25));
        Assert.All(model.Predict(distribution.Sample(RandomKey.FromSeed(4), 10)), guess => Assert.Equal(F(guess.Point), guess.Value, 1e-4));
        Assert.InRange((distribution.Whiten(model.Optimum(100)!.Value.Point) - distribution.Whiten(optimum)).Norm(), 0, 1e-4);
    }

    [Fact]
    public void The_diagonal_model_is_separable_in_the_variables_however_the_distribution_is_turned()
    {
        var turn = Problems.Rotation(6, 1);
        var distribution = new Distribution(Vec.Filled(6, 1), 1, turn.Transpose() * CreateMatrix.DenseDiagonal(6, 6, i => 1.0 + i * i) * turn);

        var model = Fitted(distribution, Problems.Ellipsoid(6, 100), 18);

        Assert.Equal(Curvature.Diagonal, model.Basis.Curvature);
        Assert.InRange(model.Optimum(100)!.Value.Point.Norm(), 0, 1e-8);
    }

    [Fact]
    public void Values_are_squared_on_a_cone_and_rooted_on_a_quartic()
    {
        var distribution = new Distribution(new Setup(Vec.Filled(4, 0), 1));
        Warp Chosen(double power) => Fitted(distribution, x => Math.Pow(Problems.Sphere(x), power), 60).Objective.Warp;

        Assert.Equal([Warp.Square, Warp.None, Warp.Root], [Chosen(0.5), Chosen(1), Chosen(2)]);
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(double.MaxValue)]
    public void A_few_huge_penalties_hardly_move_the_optimum(double penalty)
    {
        var model = Fitted(new(new Setup(Vec.Filled(3, 0), 1)), x => x[0] > 1.2 ? penalty : Problems.Sphere(x), 60);

        Assert.Contains(penalty, model.Objective.Observed);
        Assert.InRange(model.Optimum(10)!.Value.Point.Norm(), 0, 0.05);
    }

    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 4 }, 4, 1.0)]
    [InlineData(new[] { 4.0, 3, 2, 1 }, 9, -1.0)]
    [InlineData(new[] { 2.0, 1, 3, 4 }, 4, 4.0 / 6)]
    [InlineData(new[] { 9.0, 1, 3, 4 }, 3, 1.0)]
    [InlineData(new[] { 1.0, 1, 1, 4 }, 4, 0.5)]
    [InlineData(new[] { 1.0, 2, 3, 4 }, 2, 0.0)]
    public void Agreement_is_Kendalls_tau_over_the_latest(double[] fitted, int latest, double tau) =>
        Assert.Equal(tau, new Response(default, Warp.None, [], [10, 20, 30, 40], fitted, 0).Agreement(latest), 1e-15);

    [SeededProperty]
    public void The_bounded_step_beats_every_other_in_the_ball_whatever_the_curvature(byte size, long seed)
    {
        var (n, random) = (1 + size % 6, RandomKey.FromSeed(seed));
        var half = CreateMatrix.Dense(n, n, random.For("h").Normals(n * n).ToArray());
        var hessian = (size % 5) switch { 0 => 0 * half, 1 or 2 => half * half.Transpose(), _ => half + half.Transpose() };
        var (gradient, radius) = (random.For("g").Normals(n), 0.1 + 5 * random.Uniform());
        double Model(Vec s) => gradient.Dot(s) + s.Dot(hessian * s.ToVector()) / 2;

        var (step, binds) = BoundedStep.Minimising(gradient, hessian.ToRowMajorArray(), radius)!.Value;

        Assert.InRange(step.Norm(), binds ? radius * (1 - 1e-6) : 0, radius * (1 + 1e-12));
        foreach (var other in Enumerable.Range(0, 200).Select(k => (k % 2 * step) + random.For(k).Normals(n) * (k % 2 == 0 ? radius : 0.01)))
        {
            Assert.True(Model(step) <= Model(other * Math.Min(1, radius / other.Norm())) + 1e-6);
        }
    }

    private static QuadraticModel Fitted(Distribution distribution, Objective f, int count)
    {
        var evaluated = distribution.Sample(RandomKey.FromSeed(5), count).Evaluate(f);
        return QuadraticModel.Fit(new([.. Enumerable.Range(0, count).Select(k => Observation.Of(evaluated, k))]), Frame.Of(distribution), null)!;
    }
}
