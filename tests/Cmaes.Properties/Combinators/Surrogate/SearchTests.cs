using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Surrogate;

/// <summary>What the surrogate asks for, and what it saves.</summary>
public class SearchTests
{
    private static readonly Stop Solved = Stop.Target(1e-8);

    public static TheoryData<string> PlainNames => [.. Cases.PlainNames];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(12)]
    public void A_quadratic_takes_about_twice_as_many_evaluations_as_it_has_coefficients(int n) =>
        Assert.InRange(Cma.Full(Vec.Filled(n, 3), 1).WithSurrogate().Cost(Runs.Turned(n), Solved), 1, (n + 1) * (n + 2) + 10);

    [Fact]
    public void Rosenbrock_takes_a_quarter_of_the_evaluations() => Cma.Full(Vec.Filled(5, 0), 0.5).AssertSaves(Problems.Rosenbrock, Solved, 0.25);

    [Theory]
    [MemberData(nameof(PlainNames))]
    public void Every_strategy_gains(string name) =>
        Cases.Plain(name, Vec.Filled(4, 3), 1).AssertSaves(x => Math.Log(1 + Problems.Sphere(x)) + 0.1 * Math.Pow(x[0] - x[1], 4), Solved, 0.5);

    [Fact]
    public void A_distant_optimum_is_reached_in_widening_steps() =>
        Assert.InRange(Cma.Full(Vec.Filled(5, 300), 1).WithSurrogate().Cost(Problems.Sphere, Solved), 1, 50);

    [Theory]
    [InlineData(1e-200, 0, 1)]
    [InlineData(1e200, 0, 1)]
    [InlineData(1, 1e5, 1)]
    [InlineData(1, 0, 1e-100)]
    [InlineData(1, 0, 1e100)]
    public void The_units_of_f_and_x_do_not_matter(double unitOfF, double offset, double unitOfX)
    {
        var (f, strategy) = (Runs.Turned(4), Cma.Full(Vec.Filled(4, 3 * unitOfX), unitOfX).WithSurrogate());

        Assert.InRange(strategy.Cost(x => unitOfF * f(Vec.Of(x) / unitOfX) + offset, Stop.Target(unitOfF * 1e-8 + offset)), 1, 40);
    }

    [Fact]
    public void Values_that_no_model_can_rank_are_mostly_evaluated_in_growing_rounds()
    {
        var state = Cma.Full(Vec.Filled(3, 0), 1).WithPopulationSize(40).WithSurrogate().Start(1).Step(s => s.RandomValues(1), 30);
        var (next, _) = state.Generation(s => s.RandomValues(1));

        Assert.Equal([1, 1, 1, 2, 3, 4, 6, 9, 13], next.Generation(s => s.RandomValues(1)).Rounds);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(100)]
    public void No_round_is_smaller_than_the_batch_but_a_generations_last(int batch)
    {
        var state = Cma.Full(Vec.Filled(5, 0), 0.5).WithPopulationSize(10).WithSurrogate(batch).Start(1);
        for (var generation = 0; generation < 40; generation++)
        {
            (state, var rounds) = state.Generation(s => s.Ask().Evaluate(Problems.Rugged));
            Assert.All(rounds.Sum() == 10 ? rounds[..^1] : rounds, size => Assert.InRange(size, batch, 10));
        }
    }

    [SeededProperty(Arbitrary = [typeof(Cases)], MaxTest = 40)]
    public void Best_is_the_best_real_evaluation_after_every_round_and_no_sample_is_asked_for_twice(Case problem)
    {
        var (f, calls, asked) = (problem.Objective, new List<Candidate>(), new HashSet<(long Generation, Vec Point)>());
        var state = Cma.Full(problem.Start, 1).WithSurrogate().Start(problem.Seed);
        for (var round = 0; round < 30 && !Solved.Check(state).IsSome; round++)
        {
            var population = state.Ask().Evaluate(f);
            Assert.All(state.Ask(), point => Assert.True(asked.Add((state.Generation, point))));
            calls.AddRange(population);
            state = state.Tell(population);
            Assert.Equal((calls.MinBy(call => call.Value), calls.Count), (state.Best.Required(), state.Evaluations));
        }
    }

    [Fact]
    public void A_runs_own_criteria_count_real_evaluations()
    {
        var result = Cma.Full(Vec.Filled(5, 0), 0.5).EndingWhen(Stop.Evaluations(100)).WithSurrogate().Minimize(Problems.Rosenbrock);

        Assert.Equal(StopKind.Evaluations, result.Reason.Kind);
        Assert.InRange(result.Evaluations, 97, 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_run_ends_by_itself_at_the_optimum(int n)
    {
        var result = Cma.Full(Vec.Filled(n, 3), 1).WithSurrogate().Minimize(x => 1 + Problems.Sphere(x), Stop.Evaluations(2_000));

        Assert.NotEqual(StopKind.Evaluations, result.Reason.Kind);
        Assert.Equal(1, result.Best.Value, 1e-14);
    }

    [Fact]
    public void Above_forty_variables_the_model_stays_diagonal_and_the_archive_linear_in_size()
    {
        var result = Cma.Separable(Vec.Filled(60, 3), 1).WithSurrogate().Minimize(Problems.Ellipsoid(60), Solved | Stop.Evaluations(600));

        Assert.Equal(StopKind.Target, result.Reason.Kind);
        Assert.InRange(result.State.ToSnapshot().GetChild("state").GetList("archive").Count, 1, 181);
    }

    [Fact]
    public void A_huge_population_costs_a_fiftieth_and_leaves_a_bounded_archive()
    {
        var start = Cma.Full([3, 3], 1).WithPopulationSize(60_000).WithSurrogate().Start(1);

        var (next, rounds) = start.Generation(s => s.Ask().Evaluate(Problems.Sphere));

        Assert.Equal([1201], rounds);
        Assert.Equal(1000, next.ToSnapshot().GetChild("state").GetList("archive").Count);
        Assert.InRange(next.Step(Problems.Sphere).Best.Required().Value, 0, 1e-16);
    }

    [Fact]
    public void Wrong_arguments_are_refused_with_the_remedy()
    {
        var huge = Cma.Separable(Vec.Filled(1_000_000, 0), 1);

        Assert.Contains("at most 500 variables, not 1000000", Assert.Throws<ArgumentException>(() => huge.WithSurrogate()).Message);
        Assert.Equal("batch", Assert.ThrowsAny<ArgumentException>(() => Cma.Full([0], 1).WithSurrogate(0)).ParamName);
        Assert.Throws<InvalidDataException>(() => Cma.Full([0], 1).WithSurrogate(2).Restore(Cma.Full([0], 1).WithSurrogate().Start().ToSnapshot()));
    }
}
