using Cmaes.Properties.Support;

namespace Cmaes.Properties.Strategies;

public class LowRankTests
{
    [Theory]
    [InlineData(1, 1500)]
    [InlineData(2, 1500)]
    [InlineData(10, 700)]
    [InlineData(120, 500)]
    public void It_learns_scales_and_a_direction_at_once(int n, int evaluationsPerVariable)
    {
        var scales = Vec.Generate(n, i => Math.Pow(1e3, i / Math.Max(1.0, n - 1)));
        var axis = RandomKey.FromSeed(n).Normals(n) / RandomKey.FromSeed(n).Normals(n).Norm();
        double ScaledCigar(Vec x)
        {
            var y = x.Times(scales);
            var across = y - y.Dot(axis) * axis;
            return y.Dot(axis) * y.Dot(axis) + 1e6 * across.Dot(across);
        }

        var result = Cma.LowRank(Vec.Filled(n, 3), 1).Minimize(ScaledCigar, Stop.Target(1e-8) | Stop.Evaluations(evaluationsPerVariable * n), seed: 1);

        Assert.Equal(StopKind.Target, result.Reason.Kind);
    }

    [Theory]
    [InlineData(30, 14)]
    [InlineData(30, 100)]
    [InlineData(100, 17)]
    public void A_valley_that_turns_from_one_variable_to_the_next_does_not_wear_the_diagonal_down(int n, int populationSize)
    {
        var search = Cma.LowRank(Vec.Filled(n, 0), 0.5).WithPopulationSize(populationSize);

        // A few runs end in the local minimum, at just under 4.
        Assert.All(Enumerable.Range(0, 3).Select(seed => search.Minimize(Problems.Rosenbrock, Stop.Target(1e-8), seed)), result =>
        {
            Assert.Contains(result.Reason.Kind, (StopKind[])[StopKind.Target, StopKind.TolFun]);
            Assert.InRange(result.Best.Value, 0, 4);
            Assert.InRange(result.State.Distribution.AxisRatio, 1, 1e3);
        });
    }

    [Fact]
    public void Its_diagonal_learns_at_least_as_fast_as_the_separable_one()
    {
        double Cost(Strategy strategy) =>
            Enumerable.Range(1, 3).Select(seed => (double)strategy.Minimize(Problems.Ellipsoid(80), Stop.Target(1e-8), seed).Evaluations).Median();

        Assert.InRange(Cost(Cma.LowRank(Vec.Filled(80, 3), 1)) / Cost(Cma.Separable(Vec.Filled(80, 3), 1)), 0.3, 1);
    }

    [Fact]
    public void Its_samples_have_the_covariance_that_it_reports()
    {
        var d = Cma.LowRank(Vec.Filled(6, 3), 1).Start(3).Step(Problems.Cigar(6).After(Problems.Rotation(6, 1)), 120).Distribution;
        var point = d.Sample(RandomKey.FromSeed(1), 1)[0];
        var step = (point - d.Mean).ToVector();

        Assert.InRange(d.AxisRatio, 10, 1e4);
        Near.Equal(RandomKey.FromSeed(1).Normals(6), d.Whiten(point), 1e-8);
        Near.Equal(step * d.Spread().Solve(step), d.Whiten(point).Dot(d.Whiten(point)), 1e-6);
        Near.Equal(d.Spread().Diagonal().PointwiseSqrt(), d.StandardDeviations(), 1e-12);
    }

    [Fact]
    public void It_keeps_no_more_directions_than_it_is_allowed()
    {
        var state = Cma.LowRank(Vec.Filled(30, 3), 1).Start(1).Step(Problems.Rosenbrock, 40);
        static int Directions(State s) => s.Distribution.ToSnapshot().GetChild("covariance").GetList("axes").Count;

        Assert.Equal(7, Directions(state));
        Assert.Equal(2, Directions((state with { Parameters = state.Parameters with { StoredVectors = 2 } }).Step(Problems.Rosenbrock)));
    }
}
