using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Surrogate;

/// <summary>The surrogate among the other combinators.</summary>
public class CompositionTests
{
    private static readonly Objective Positive = x => -x[0];

    private static Strategy Plain => Cma.Full(Vec.Filled(4, 3), 1);

    [Fact]
    public void Every_order_of_writing_gives_the_same_search()
    {
        Func<Strategy, Strategy>[] others =
            [s => s.Within(-4, 4), s => s.WithIntegers(0), s => s.Noisy(), s => s.SubjectTo(Positive), s => s.Ipop(), s => s.Maximizing()];
        Strategy At(int place) => others[..place].Append(s => s.WithSurrogate()).Concat(others[place..]).Aggregate(Plain, (s, wrap) => wrap(s));

        Assert.Equal("Full.Within.WithIntegers.Noisy.SubjectTo.WithSurrogate.Ipop.Maximizing", At(0).Description);
        Assert.All(Enumerable.Range(1, others.Length), place => Assert.Equal(At(0), At(place)));
        Assert.Equal(Plain.WithSurrogate(3), Plain.WithSurrogate().WithSurrogate(3));
    }

    [Fact]
    public void An_order_that_a_users_combinator_fixes_wrongly_is_refused_with_the_right_one()
    {
        Assert.Contains("before any restarts", Assert.Throws<ArgumentException>(() => new Transparent(Plain.Ipop()).WithSurrogate()).Message);
        Assert.Contains("WithSurrogate once", Assert.Throws<ArgumentException>(() => new Transparent(Plain.WithSurrogate()).WithSurrogate()).Message);
        Assert.Contains("Apply both before it", Assert.Throws<ArgumentException>(() => new Transparent(Plain.WithSurrogate()).Noisy()).Message);
        Assert.Contains("Apply both before it", Assert.Throws<ArgumentException>(() => new Transparent(Plain.WithSurrogate()).SubjectTo(Positive)).Message);
    }

    [Fact]
    public void The_start_point_is_evaluated_first_from_either_side()
    {
        Assert.Contains(Vec.Filled(4, 3), Plain.WithSurrogate().EvaluatingStart().Start().Ask());
        Assert.Contains(Vec.Filled(4, 3), new Transparent(Plain.EvaluatingStart()).WithSurrogate().Start().Ask());
    }

    [Theory]
    [InlineData(BoundHandling.Transformation)]
    [InlineData(BoundHandling.Repair)]
    [InlineData(BoundHandling.Resampling)]
    public void An_optimum_on_the_bounds_is_found_sooner_and_never_from_outside(BoundHandling handling)
    {
        static double F(ReadOnlySpan<double> x)
        {
            Assert.All(x.ToArray(), xi => Assert.InRange(xi, -1, 4));
            return Problems.Sphere([x[0] + 2, x[1] - 5, x[2] - x[0], 3 * (x[3] - x[2] - 1)]) + Problems.Sphere([x[2] - 1]);
        }

        Plain.Within(-1, 4, handling).AssertSaves(F, Stop.Target(4 + 1e-8), 0.5);
    }

    [Fact]
    public void Samples_that_the_death_penalty_withholds_are_not_missed() =>
        Plain.Within(-1, 3.5, BoundHandling.DeathPenalty).AssertSaves(Runs.Turned(4), Stop.Target(1e-8), 0.1);

    [Fact]
    public void Fixed_variables_cost_the_model_nothing()
    {
        var strategy = Cma.Full(Vec.Generate(30, i => i < 2 ? 3 : 0), 1).Within(Vec.Generate(30, i => i < 2 ? -5 : 0), Vec.Generate(30, i => i < 2 ? 5 : 0));

        Assert.InRange(strategy.WithSurrogate().Cost(x => Problems.Sphere([x[0] - x[1], 9 * x[1]]), Stop.Target(1e-8)), 1, 22);
        Assert.Equal(Vec.Filled(4, 3), Plain.Within(3, 3).WithSurrogate().Minimize(Problems.Sphere, Stop.Evaluations(100)).Best.Point);
    }

    [Fact]
    public void Integers_stay_whole()
    {
        static double F(ReadOnlySpan<double> x)
        {
            Assert.True(double.IsInteger(x[0]) && double.IsInteger(x[1]));
            return Problems.Sphere([x[0] + 4, x[1] - 7, x[2] - x[0] / 3, x[3] - x[2]]);
        }

        Plain.WithIntegers(0, 1).AssertSaves(F, Stop.Target(1e-8), 0.25);
    }

    [Theory]
    [InlineData("G04")]
    [InlineData("G06")]
    [InlineData("G09")]
    public void Constrained_problems_are_solved_sooner(string name)
    {
        var problem = Cec2006.All[name];
        var strategy = Cma.Within(problem.Lower, problem.Upper).SubjectTo(problem.Constraints).Ipop();

        strategy.AssertSaves(problem.Objective, Stop.Target(problem.Optimum + 1e-4 * Math.Abs(problem.Optimum)), 0.5);
    }

    [Fact]
    public void Constraints_are_computed_only_at_evaluated_points_so_told_ones_give_the_same_search()
    {
        var calls = 0;
        double G(ReadOnlySpan<double> x) => 1 - x[0] * x[1] + 0 * calls++;

        var computed = Plain.SubjectTo(G).WithSurrogate().Start(1).Step(Problems.Sphere, 300);
        Assert.Equal(computed.Evaluations, calls);
        var told = Plain.SubjectToOutcomes(1).WithSurrogate().Start(1)
            .Step(s => s.Ask().With(s.Ask().Select(x => new Outcome(Problems.Sphere(x), [G(x)]))), 300);

        Assert.Equal((computed.Distribution, computed.Best.Required()), (told.Distribution, told.Best.Required()));
        Assert.True(told.Best.Required() is { IsFeasible: true, Value: < 2.001 }, told.ToString());
    }

    [Fact]
    public void Under_noise_the_recommendation_is_as_good_as_without_the_surrogate()
    {
        static double Error(Strategy strategy) => Enumerable.Range(0, 15).Select(seed =>
        {
            var (noise, calls) = (RandomKey.FromSeed(seed).For("noise"), 0);
            var result = strategy.Minimize(x => Problems.Sphere(x) + 0.1 * noise.For(calls++).Normals(1)[0], Stop.Evaluations(1_500), seed);
            return Problems.Sphere(result.Recommendation);
        }).Median();

        Assert.InRange(Error(Plain.Noisy().WithSurrogate()), 0, 3 * Error(Plain.Noisy()));
    }

    [Fact]
    public void Restarts_record_only_real_evaluations_and_find_the_global_optimum()
    {
        var calls = new HashSet<Candidate>();
        double F(ReadOnlySpan<double> x)
        {
            calls.Add(new(Vec.Of(x), Problems.Rugged(x)));
            return Problems.Rugged(x);
        }

        var state = Cma.Full([3, 3, 3], 2).WithSurrogate().Ipop(doublings: 5).Minimize(F).State;

        Assert.Equal([7, 14, 28, 56, 112, 224], state.FinishedRuns().Select(run => run.PopulationSize));
        Assert.Equal(state.Evaluations, state.FinishedRuns().Sum(run => run.Evaluations));
        Assert.All(state.FinishedRuns(), run => Assert.Contains(run.Best.Required(), calls));
        Assert.InRange(state.Best.Required().Value, 0, 1e-8);
    }

    private sealed record Transparent(Strategy Inner) : Combinator(Inner)
    {
        public override string Name => "Transparent";

        public override State Start(RandomKey random) => new Passing(this, random);

        private sealed record Passing : CombinatorState
        {
            public Passing(Transparent strategy, RandomKey random)
                : base(strategy, random, strategy.Inner.Start(random))
            {
            }
        }
    }
}
