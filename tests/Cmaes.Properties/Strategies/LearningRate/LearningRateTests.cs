using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies.LearningRate;

public class LearningRateTests
{
    [Fact]
    public void Each_generation_is_the_part_of_the_plain_update_that_the_paper_gives()
    {
        var state = (LearningRateState)Cma.Full(Vec.Filled(4, 3), 2).WithScales([2, 2, 2, 2]).WithLearningRateAdaptation().Start(1);
        var (mean, spread) = (new Rate(0.1, 1, CreateVector.Dense<double>(4), 0), new Rate(0.03, 1, CreateVector.Dense<double>(16), 0));
        for (var g = 0; g < 100; g++)
        {
            var (before, plain, earlierRate) = (state.Distribution, state.Inner.Step(Problems.Rugged).Distribution, mean.Eta);
            var eigen = before.Spread().Evd(Symmetricity.Symmetric);
            var whitening = eigen.EigenVectors * eigen.D.PointwiseSqrt().Inverse() * eigen.EigenVectors.Transpose();
            var (step, change) = (plain.Mean - before.Mean, plain.Spread() - before.Spread());
            mean = mean.After(whitening * step.ToVector());
            spread = spread.After(CreateVector.Dense((whitening * change * whitening / Math.Sqrt(2)).ToRowMajorArray()));

            state = state.Step(Problems.Rugged);
            Near.Equal(before.Mean + mean.Eta * step, state.Distribution.Mean, 1e-8);
            Near.Equal(Math.Pow(earlierRate / mean.Eta, 2) * (before.Spread() + spread.Eta * change), state.Distribution.Spread(), 1e-8);
        }

        Assert.InRange(Math.Max(mean.Eta, spread.Eta), 0, 0.5);
    }

    [Fact]
    public void One_run_with_the_default_population_passes_the_local_minima()
    {
        static double Rippled(ReadOnlySpan<double> x) => 0.8 * Problems.Sphere(x) + 0.2 * Problems.Rastrigin(x);
        static int Solved(Strategy strategy) =>
            Enumerable.Range(0, 7).Count(seed => strategy.Minimize(Rippled, Stop.Target(1e-8) | Stop.Evaluations(100_000), seed).Best.Value <= 1e-8);

        var plain = Cma.Full(Vec.Filled(10, 3), 2);
        Assert.InRange(Solved(plain.WithLearningRateAdaptation()), 5, 7);
        Assert.InRange(Solved(plain), 0, 2);
    }

    [Fact]
    public void Under_noise_the_mean_gets_ten_times_closer_in_value()
    {
        static double Reached(Strategy strategy) => Enumerable.Range(0, 5)
            .Select(seed => strategy.Start(seed).Step(s => s.Ask().With(s.Ask().Evaluate(Problems.Sphere).Values + s.RandomValues(seed).Values), 3000))
            .Select(state => Problems.Sphere(state.Distribution.Mean))
            .Median();

        var plain = Cma.Cholesky(Vec.Filled(6, 3), 2);
        Assert.InRange(Reached(plain.WithLearningRateAdaptation()), 0, Reached(plain) / 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Stepping_on_long_after_the_end_keeps_the_samples_finite(int n)
    {
        var start = Cma.Full(Vec.Filled(n, 3), 1).WithLearningRateAdaptation().Start();
        var converged = start.Step(x => Problems.Sphere(Vec.Of(x) - Vec.Filled(n, 1)), 10_000);
        foreach (var state in new[] { converged, start.Step(x => x[0], 10_000), start.Step(_ => 1, 3000) })
        {
            Assert.True(state.Ended.IsSome);
            Assert.All(state.Ask(), point => Assert.All(point, x => Assert.True(double.IsFinite(x))));
        }
    }

    [Fact]
    public void It_keeps_the_users_criteria_and_refuses_other_models_by_name()
    {
        Assert.Equal(Stop.Stagnation, Cma.Full([1], 1).EndingWhen(Stop.Stagnation).WithLearningRateAdaptation().Setup.Criteria);
        Assert.All(
            Cases.PlainNames.Except(["Full", "Cholesky"]),
            name => Assert.StartsWith(name, Assert.Throws<ArgumentException>(() => Cases.Plain(name, [1, 2], 1).WithLearningRateAdaptation()).Message));
    }

    private sealed record Rate(double Beta, double Eta, Vector<double> E, double V)
    {
        public Rate After(Vector<double> update)
        {
            var (e, v) = ((1 - Beta) * E + Beta * update, (1 - Beta) * V + Beta * update.DotProduct(update));
            var ratio = (e.DotProduct(e) - Beta / (2 - Beta) * v) / (v - e.DotProduct(e));
            return new(Beta, Math.Min(1, Eta * Math.Exp(Math.Min(0.1 * Eta, Beta) * Math.Clamp(ratio / (1.4 * Eta) - 1, -1, 1))), e, v);
        }
    }
}
