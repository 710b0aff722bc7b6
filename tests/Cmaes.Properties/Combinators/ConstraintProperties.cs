using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class ConstraintProperties
{
    public static TheoryData<string> CecNames => [.. Cec2006.All.Keys];

    public static TheoryData<ConstraintHandling> Handlings => [.. Enum.GetValues<ConstraintHandling>()];

    [Theory]
    [MemberData(nameof(CecNames))]
    public void One_run_from_the_box_alone_solves_a_cec_2006_problem_in_14_of_15_seeds(string name)
    {
        var problem = Cec2006.All[name];
        var search = Cma.Within(problem.Lower, problem.Upper).SubjectTo(problem.Constraints);
        var stop = Stop.Target(problem.Optimum + 1e-4 * Math.Abs(problem.Optimum)) | Stop.Evaluations(20_000);

        var results = Enumerable.Range(1, 15).Select(seed => search.Minimize(problem.Objective, stop, seed)).ToList();

        Assert.InRange(results.Count(result => problem.IsSolvedBy(result.Best.Point)), 14, 15);
        Assert.All(results.Where(result => result.Best.IsFeasible), result => Assert.True(result.Best.Value >= problem.Optimum - 1e-6));
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 6)]
    public void Every_strategy_converges_on_an_active_constraint_whatever_the_units_of_f_and_g(Trouble trouble, sbyte f, sbyte g) =>
        Assert.All(trouble.Strategies(), strategy => strategy.SubjectTo(x => Math.Pow(10, g / 6.0) * (1 - x[0]))
            .Minimize(x => Math.Pow(10, f / 6.0) * Problems.Sphere(x), Troubles.ForEver, trouble.Seed)
            .Must(result => result.Best.IsFeasible && result.Reason.Kind != StopKind.Evaluations)

            // Where C learns the penalty's curvature slowly or not at all, that costs digits.
            .Must(result => Problems.Sphere(result.Best.Point) < 1 + (strategy.LearnsSlowly() ? 1e-3 : 1e-8)));

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 10)]
    public void A_concave_objective_is_followed_into_a_vertex_and_onto_a_sphere(Trouble trouble)
    {
        var strategy = Cma.Recommended(trouble.Start / 10, 0.5);
        Objective[] cube = [.. Enumerable.Range(0, trouble.N).SelectMany(i => new Objective[] { x => x[i] - 1, x => -1 - x[i] })];

        strategy.SubjectTo(cube)
            .Minimize(x => -Problems.Sphere(x), Stop.Target(1e-6 - trouble.N) | Troubles.ForEver, trouble.Seed)
            .Must(result => result.Reason.Kind == StopKind.Target);
        strategy.SubjectTo(x => Problems.Sphere(x) - 1)
            .Minimize(x => -x[0] * x[0] * x[0] * x[0], Stop.Target(1e-6 - 1) | Troubles.ForEver, trouble.Seed)
            .Must(result => result.Reason.Kind == StopKind.Target);
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 10)]
    public void Equalities_hold_to_their_tolerance_with_a_multiplier_of_either_sign(Trouble trouble, bool negative) =>
        Cma.Recommended(Vec.From(trouble.Start.Concat([1, 1])), 1)
            .SubjectToEquality(x => (negative ? -1 : 1) * (Problems.Sphere(x) - 1), tolerance: 1e-7)
            .SubjectToEquality(x => x[1] - x[2])
            .Minimize(x => x[0], Troubles.ForEver, trouble.Seed)
            .Must(result => result.Best.IsFeasible && Math.Abs(result.Best.Value + 1) < 1e-6 && Math.Abs(Problems.Sphere(result.Best.Point) - 1) <= 1e-7);

    [Theory]
    [MemberData(nameof(Handlings))]
    public void An_objective_that_fails_outside_is_led_in_by_the_violation(ConstraintHandling handling) =>
        Assert.All(Enumerable.Range(0, 5), seed => Cma.Full(Vec.Filled(4, 1000), 0.1).SubjectTo(x => Problems.Sphere(x) - 1).WithConstraintHandling(handling)
            .Minimize(x => Problems.Sphere(x) > 1 ? double.NaN : x[0], Stop.Target(-1 + 1e-6) | Troubles.ForEver, seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    [Theory]
    [MemberData(nameof(Handlings))]
    public void A_constraint_that_is_flat_inside_or_fails_outside_holds_too(ConstraintHandling handling) =>
        Assert.All<Objective>([x => Math.Max(0, 1 - x[0]), x => x[0] < 1 ? double.NaN : -1], g => Assert.All(Enumerable.Range(0, 3), seed =>
            Cma.Full([3, 3, 3], 1).SubjectTo(g).WithConstraintHandling(handling)
                .Minimize(Problems.Sphere, Stop.Target(1 + 1e-6) | Troubles.ForEver, seed)
                .Must(result => result.Reason.Kind == StopKind.Target && result.Best.Point[0] >= 1)));

    [Theory]
    [MemberData(nameof(Handlings))]
    public void Without_a_feasible_point_the_result_says_so_and_gives_the_least_violation(ConstraintHandling handling) =>
        Assert.All(Enumerable.Range(0, 3), seed => Cma.Full([3, 3, 3], 1).SubjectTo(x => Troubles.SphereAt(1)(x) + 2).WithConstraintHandling(handling)
            .Minimize(Problems.Sphere, Stop.Target(100) | Troubles.ForEver, seed)
            .Must(result => result is { Reason.Kind: StopKind.Infeasible, Best: { IsFeasible: false, Violation: >= 2 and < 2.0001 }, Evaluations: < 20_000 })
            .Must(result => result.Reason.Message.Contains("least violation is 2"))
            .Must(result => result.Best.Value == Problems.Sphere(result.Best.Point) && result.State.IsFinite()));

    [Fact]
    public void Constraints_alone_find_a_feasible_point_for_a_constant_objective() =>
        Assert.All(Enumerable.Range(0, 5), seed => Cma.Full(Vec.Filled(5, 30), 1).SubjectTo(x => Problems.Sphere(x) - 1e-6, x => 1e-4 - x[0])
            .Minimize(_ => 0, Stop.Target(0) | Troubles.ForEver, seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    [Fact]
    public void Told_constraint_values_give_the_same_search_as_functions()
    {
        var core = Cma.Full([3, 3, 3], 1).Within(-4, 4);
        Result Told(Strategy strategy, Simulation simulation) => strategy.Minimize(Evaluator.Serial(simulation), Stop.Evaluations(700));

        var computed = core.SubjectTo(x => 1 - x[0]).SubjectToEquality(x => x[1] - 2, 1e-3).Minimize(Problems.Sphere, Stop.Evaluations(700));
        Result[] told =
        [
            Told(core.SubjectToOutcomes(inequalities: 1, equalities: 1, tolerance: 1e-3), x => new(Problems.Sphere(x), [1 - x[0], x[1] - 2])),
            Told(core.SubjectToOutcomes(1).SubjectToEquality(x => x[1] - 2, 1e-3), x => new(Problems.Sphere(x), [1 - x[0]])),
        ];

        Assert.All(told, result => Assert.Equal((computed.Best, computed.Mean), (result.Best, result.Mean)));
    }

    [Fact]
    public void Told_values_must_be_as_many_as_declared_unless_the_evaluation_failed()
    {
        var state = Cma.Full([3, 3], 1).SubjectToOutcomes(2).Start();
        State Tell(State to, Func<int, Outcome> outcome) => to.Tell(to.Ask().With(Enumerable.Range(0, to.Ask().Count).Select(outcome)));

        Assert.Contains("1 constraint values, but SubjectToOutcomes declares 2", Assert.Throws<ArgumentException>(() => Tell(state, k => new(k, [0]))).Message);
        Assert.Contains("0 constraint values", Assert.Throws<ArgumentException>(() => Tell(state, k => new(k))).Message);
        Assert.Contains("Declare them", Assert.Throws<ArgumentException>(() => Tell(Cma.Full([3, 3], 1).Ipop().Start(), k => new(k, [0]))).Message);
        Assert.Equal(1, Tell(state, k => k == 0 ? new(double.NaN) : new(k, [0, -1])).Best.Required().Value);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_constraint_that_throws_loses_nothing(bool interrupted)
    {
        using var cancel = new CancellationTokenSource();
        var (broken, calls) = (true, 0);
        var first = Cma.Full([3, 3], 1).SubjectToOutcomes(1).Within(-9, 9).Ipop();
        Vec bad = default;
        var search = first.SubjectTo(x => broken && Vec.Of(x) == bad ? throw new TimeoutException("no licence") : 1 - x[0]);
        Outcome Simulate(ReadOnlySpan<double> x)
        {
            bad = ++calls == 20 ? Vec.Of(x) : bad;
            if (interrupted && calls == 21)
            {
                cancel.Cancel();
            }

            return new(Problems.Sphere(x), [-x[1]]);
        }

        var evaluator = Evaluator.Serial(x => Simulate(x));
        var failure = Assert.Throws<EvaluationException>(() => search.Minimize(evaluator, cancellationToken: cancel.Token));

        Assert.IsType<TimeoutException>(failure.InnerException);
        Assert.StartsWith("A constraint function failed", failure.Message);
        Assert.Equal((bad, 1, 18, calls - 18), (failure.Point, failure.Index, failure.State!.Evaluations, failure.Finished.Outcomes.Count));
        broken = false;
        var finished = failure.Finished.Missing.Aggregate(failure.Finished, (known, k) => known.With(k, Simulate(known.Samples[k])));
        Assert.Equal(search.Minimize(evaluator, Stop.Generations(4)).State, failure.State.Tell(finished.ToPopulation()));
    }

    [Fact]
    public void Wrong_arguments_name_the_remedy()
    {
        var strategy = Cma.Full([3, 3], 1);

        Assert.Contains("SubjectToOutcomes", Assert.Throws<ArgumentException>(() => strategy.SubjectTo()).Message);
        Assert.Contains("Call SubjectTo first", Assert.Throws<ArgumentException>(() => strategy.WithConstraintHandling(ConstraintHandling.Penalty)).Message);
        Assert.Contains("tolerance", Assert.Throws<ArgumentOutOfRangeException>(() => strategy.SubjectToEquality(x => x[0], 0)).Message);
        Assert.Contains("inequalities", Assert.Throws<ArgumentOutOfRangeException>(() => strategy.SubjectToOutcomes(0)).Message);
    }
}
