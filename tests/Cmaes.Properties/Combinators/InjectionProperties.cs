using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class InjectionProperties
{
    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 10)]
    public void A_far_point_pulls_the_mean_no_further_than_a_plausible_step(Trouble trouble) =>
        Assert.All(trouble.Strategies(), strategy =>
        {
            var state = strategy.Within(-1e6, 1e6).Noisy().Start(trouble.Seed);
            Vec Mean(double far) => state
                .Tell(state.Ask().Inject(trouble.Start + Vec.Filled(trouble.N, far)).Evaluate(x => x[0] > 50 ? -1 : Problems.Sphere(x))).Distribution.Mean;

            Near.Equal(Mean(100), Mean(1e5), 1e-9);
            Assert.InRange(state.Distribution.Whiten(Mean(100)).Norm(), 0, Math.Sqrt(trouble.N) + 4);
        });

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void An_injected_point_reaches_the_strategy_through_every_stack(Composition generated)
    {
        var stack = generated with { N = 4 };
        var first = stack.Converging.WithSetup(stack.Converging.Setup with { Sigma = 1e-3 }).Start(stack.Seed);

        // A surrogate spreads a generation over several rounds, and the mean moves only after the last.
        static State Reaching(long generation, State from, Objective f) => from.Evolve(f).Prepend(from).First(next => next.Generation >= generation);

        // Its first five points may not settle even a linear model, whose forecasts can then outrank the injected point's true value.
        var state = Reaching(stack.Has("WithSurrogate") ? 2 : 0, first, x => x[3]);
        double MeanAfter(double place)
        {
            // The slope in x[2] hardly ranks the samples, but makes the far point the best. A jump there would mislead a surrogate about the others.
            double F(ReadOnlySpan<double> x) => x[3] - 0.1 * (place - 3) * (x[2] - 3);
            return Reaching(state.Generation + 1, state.Tell(state.Ask().Inject([3, 3, place, 3]).Evaluate(F)), F).Distribution.Mean[2];
        }

        Assert.True(MeanAfter(4) - MeanAfter(2) > 1e-3);
    }

    [Fact]
    public void Listed_points_are_each_evaluated_once_over_as_many_rounds_as_they_need()
    {
        Vec[] points = [.. Enumerable.Range(1, 10).Select(k => Vec.Of(k, -k))];
        var witness = new Witness(Problems.Sphere);

        Cma.Full([3, 3], 1).EndingWhen(Stop.Generations(2)).Ipop().Injecting(points).Start().Step(witness.Evaluate, 10);

        Assert.Equal(points, witness.Calls.Select(call => call.Point).Where(points.Contains));
        Assert.Equal(points[..3], witness.Calls[3..6].Select(call => call.Point));
    }

    [Fact]
    public void Good_proposals_speed_up_the_search_and_useless_ones_do_not_stop_it()
    {
        var strategy = Cma.Full(Vec.Filled(10, 3), 1);
        double Cost(Strategy search) => Enumerable.Range(0, 5)
            .Select(seed => search.Minimize(Problems.Sphere, Stop.Target(1e-10), seed).Must(result => result.Reason.Kind == StopKind.Target))
            .Select(result => (double)result.Evaluations)
            .Median();

        Assert.InRange(Cost(strategy.Injecting(state => [0.3 * state.Distribution.Mean])) / Cost(strategy), 0, 0.8);
        Assert.InRange(Cost(strategy.Injecting(_ => [Vec.Filled(10, 1e9)])) / Cost(strategy), 0, 1.5);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Separable")]
    public void A_warm_start_from_a_similar_problem_is_ahead_after_a_few_generations(string name)
    {
        var cold = Trouble.Make(name, Vec.Filled(6, 0), 2.5).Within(-5, 5);
        double Reached(Func<int, Strategy> search) =>
            Enumerable.Range(0, 15).Select(seed => search(seed).Minimize(Troubles.SphereAt(3), Stop.Generations(4), seed).Best.Value).Median();
        Witness Earlier(int seed)
        {
            var witness = new Witness(Troubles.SphereAt(3.2));
            cold.Minimize(witness.Evaluate, Stop.Evaluations(200), seed + 100);
            return witness;
        }

        Assert.InRange(Reached(seed => cold.WithWarmStart(Earlier(seed).Calls)) / Reached(_ => cold), 0, 0.3);
    }

    [Fact]
    public void A_warm_start_takes_the_mean_and_covariance_of_the_best_feasible_points()
    {
        Candidate[] earlier =
            [new([1, 10], 1), new([9, 9], double.NaN), new([3, 30], 2), new([-5, 0], -7) { Violation = 1 }, new([7, 7], 3), new([8, 8], 4)];

        var d = Cma.Full([0, 0], 4).WithWarmStart(earlier, share: 0.4).Start().Distribution;

        Assert.Equal([2, 20], d.Mean);
        Near.Equal([1 + 1, 10, 10, 100 + 1], d.Spread().ToRowMajorArray(), 1e-3);
        Assert.Equal([8, 8], Cma.Separable([0, 0], 4).Maximizing().WithWarmStart(earlier).Setup.Mean);
        Assert.Contains("no finite value", Assert.Throws<ArgumentException>(() => Cma.Full([0, 0], 1).WithWarmStart(earlier[1..2])).Message);
        Assert.Contains("earlier[0].Point", Assert.Throws<ArgumentException>(() => Cma.Full([0], 1).WithWarmStart(earlier)).Message);
    }
}
