using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Surrogate;

/// <summary>Failures, plateaus and points that the surrogate did not ask for.</summary>
public class AwkwardInputTests
{
    private static readonly Stop Solved = Stop.Target(1e-8);

    private static readonly double[] Extremes =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue, double.Epsilon, 0, 1, 1e300, -1e150];

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e30)]
    public void A_region_that_fails_beside_the_optimum_still_leaves_a_saving(double failure)
    {
        var f = Runs.Turned(4, 1e3);
        Cma.Full(Vec.Filled(4, 3), 1).AssertSaves(x => x[0] < -0.1 ? failure : f(x), Solved, 0.25);
    }

    [Fact]
    public void A_model_whose_optimum_lies_where_the_objective_fails_does_little_harm() =>
        Cma.Full(Vec.Filled(3, 3), 1).Ipop().AssertSaves(x => x[0] < 1 ? double.NaN : Problems.Sphere(x), Stop.Target(1 + 1e-4), 1.5);

    [Fact]
    public void After_a_failure_the_rest_of_the_generation_is_evaluated()
    {
        var state = AtAGenerationsStart();

        Assert.Equal([1, 7], state.Generation(s => s.Ask().Evaluate(x => s == state ? double.NaN : Problems.Rosenbrock(x))).Rounds);
    }

    [Theory]
    [InlineData(1, StopKind.FlatFitness)]
    [InlineData(double.NaN, StopKind.NoFiniteValue)]
    [InlineData(double.PositiveInfinity, StopKind.NoFiniteValue)]
    [InlineData(double.NegativeInfinity, StopKind.Unbounded)]
    public void A_constant_objective_ends_as_it_does_without_the_surrogate(double value, StopKind kind)
    {
        var strategy = Cma.Full([1, 2, 3], 1);
        var (alone, assisted) = (strategy.Minimize(_ => value), strategy.WithSurrogate().Minimize(_ => value));

        Assert.Equal((kind, alone.Evaluations, alone.State.Distribution), (assisted.Reason.Kind, assisted.Evaluations, assisted.State.Distribution));
    }

    [Fact]
    public void A_slope_is_found_unbounded() =>
        Assert.Equal(StopKind.Unbounded, Cma.Full([1, 2, 3], 1).WithSurrogate().Minimize(x => x[0] + x[1], Stop.Evaluations(5_000)).Reason.Kind);

    [Fact]
    public void Steps_and_a_plateau_at_the_start_are_crossed() =>
        Cma.Full(Vec.Filled(3, 3), 0.5).Ipop().AssertSaves(x => Math.Min(20, Math.Floor(10 * Problems.Sphere(x)) / 10), Stop.Target(0), 1);

    [SeededProperty(MaxTest = 60)]
    public void No_values_and_no_foreign_points_make_a_sample_that_is_not_finite(byte size, long seed)
    {
        var (n, random) = (1 + size % 4, RandomKey.FromSeed(seed));
        var strategy = Cma.Full(Vec.Filled(n, 1), 1).WithPopulationSize(2 + size % 9).WithSurrogate();
        var state = strategy.Start(seed);
        for (var round = 0; round < 60; round++)
        {
            var dice = random.For(round);
            Vec far = Math.Pow(10, 300 * dice.Uniform(-2) * dice.Uniform(-3)) * dice.Normals(n);
            var points = dice.Uniform(-1) switch
            {
                < 0.1 => state.Ask().Inject(far),
                < 0.15 => Samples.From(state.Ask().Skip(1).Append(far)),
                _ => state.Ask(),
            };
            double Value(Vec x, int k) => (int)(60 * dice.Uniform(k)) is var pick && pick < Extremes.Length ? Extremes[pick] : Problems.Sphere(x);
            state = state.Tell(points.With(points.Select(Value)));
            Assert.All(state.Ask().SelectMany(x => x), x => Assert.True(double.IsFinite(x)));
        }

        Assert.Equal(state, strategy.Restore(state.ToSnapshot()));
    }

    [Fact]
    public void An_injected_point_counts_and_the_sample_it_displaced_is_asked_for_again()
    {
        var state = AtAGenerationsStart();
        var displaced = Assert.Single(state.Ask());

        var next = state.Tell(state.Ask().Inject(Vec.Filled(5, 1)).Evaluate(Problems.Rosenbrock));

        Assert.Equal((Vec.Filled(5, 1), state.Generation), (next.Best.Required().Point, next.Generation));
        Assert.Contains(displaced, next.Ask());
    }

    [Fact]
    public void Useless_points_injected_in_every_round_do_not_stop_the_search() =>
        Cma.Full(Vec.Filled(4, 3), 1).Injecting(s => [s.Distribution.Mean + Vec.Filled(4, 5)]).AssertSaves(Runs.Turned(4), Solved, 0.25);

    [Fact]
    public void Points_that_come_back_rounded_stand_in_for_the_samples()
    {
        var (f, state) = (Runs.Turned(4, 100), Cma.Full(Vec.Filled(4, 3), 1).WithSurrogate().Start(1));

        var last = state.Step(s => Samples.From(s.Ask().Select(x => x.Map(xi => (float)xi))).Evaluate(f), 40);

        Assert.InRange(last.Best.Required().Value, 0, 1e-8);
        Assert.All(last.Best.Required().Point, xi => Assert.Equal((float)xi, xi));
    }

    [Fact]
    public void Stretching_in_every_round_keeps_the_evaluations_and_lets_generations_end()
    {
        var state = Cma.Full(Vec.Filled(3, 0), 1).WithSurrogate().Start(1);
        for (var round = 0; round < 100; round++)
        {
            var stretched = round % 2 == 0 ? state.Stretch(1.01) : state.Stretch([1, 0.99, 1]);
            Assert.NotEqual(state.Distribution, stretched.Distribution);
            state = stretched.Tell(stretched.RandomValues(1));
        }

        Assert.InRange(state.Evaluations, 1, 7 * (state.Generation + 1));
    }

    [Fact]
    public void Stretching_between_generations_keeps_the_models_optimum()
    {
        var last = Cma.Full(Vec.Filled(4, 3), 1).WithSurrogate().Start(1);
        for (var round = 0; round < 40; round++)
        {
            last = last.Stretch(1.001).Step(Runs.Turned(4));
        }

        Assert.InRange(last.Best.Required().Value, 0, 1e-8);
    }

    private static State AtAGenerationsStart() =>
        Cma.Full(Vec.Filled(5, 0), 0.5).WithSurrogate().Start(1).Step(Problems.Rosenbrock, 10).Generation(s => s.Ask().Evaluate(Problems.Rosenbrock)).Next;
}
