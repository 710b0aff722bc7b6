using Cmaes.Benchmarks.Constraints;
using Cmaes.Properties.Robustness;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Constraints;

/// <summary>Problems on which the Lagrangian alone fails, and the default method must notice.</summary>
public class MisledSearchTests
{
    private static readonly Dictionary<string, Func<Vec, double, Strategy>> Stacks = new()
    {
        ["Recommended"] = Cma.Recommended,
        ["Full, restarted"] = (m, s) => Cma.Full(m, s).Bipop(),
        ["Cholesky"] = Cma.Cholesky,
        ["Separable"] = Cma.Separable,
        ["LimitedMemory"] = Cma.LimitedMemory,
        ["Noisy"] = (m, s) => Cma.Recommended(m, s).Noisy(),
        ["Maximizing"] = (m, s) => Cma.Recommended(m, s).Ipop().Maximizing(),
    };

    public static TheoryData<string> StackNames => [.. Stacks.Keys];

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    [InlineData(-3e9)]
    [InlineData(1e-30)]
    public void Two_equalities_are_solved_whatever_the_constant_objective(double constant) =>
        Assert.All(Enumerable.Range(1, 20), seed => OnTwoLines(Cma.Recommended([0, 0], 1).Ipop())
            .Minimize(_ => constant, Stop.Target(constant) | Stop.Evaluations(5_000), seed)
            .Must(IsAtTheCrossing));

    [Theory]
    [MemberData(nameof(StackNames))]
    public void Every_stack_solves_them(string name) =>
        Assert.All(Enumerable.Range(1, 3), seed => OnTwoLines(Stacks[name]([0, 0], 1)).Start(seed)
            .Evolve(_ => 7).ToResult(Stop.Target(7) | Stop.Evaluations(20_000))
            .Must(IsAtTheCrossing));

    [Fact]
    public void So_does_an_objective_that_is_constant_in_steps_or_beside_its_size() =>
        Assert.All<Objective>([x => 5 + Math.Floor(x[0] / 8), x => 1e9 + 1e-9 * x[0]], f => Assert.All(Enumerable.Range(1, 5), seed =>
            OnTwoLines(Cma.Recommended([3, 3], 1)).Minimize(f, Stop.Evaluations(10_000), seed).Must(IsAtTheCrossing)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Five_linear_equalities_are_solved_without_an_objective(double constant)
    {
        var random = RandomKey.FromSeed(5);
        var solution = random.For("solution").Normals(5);
        Vec[] rows = [.. Enumerable.Range(0, 5).Select(i => 100 * random.For(i).Normals(5))];
        var search = rows.Aggregate(Cma.Recommended(Vec.Filled(5, 0), 2), (strategy, row) => strategy.SubjectToEquality(x => row.Dot(Vec.Of(x) - solution)));

        Assert.All(Enumerable.Range(1, 20), seed => search.Minimize(_ => constant, Stop.Target(constant) | Stop.Evaluations(20_000), seed)
            .Must(result => result.Best.IsFeasible && (result.Best.Point - solution).Norm() < 1e-5));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    [InlineData(14)]
    [InlineData(20)]
    public void A_product_on_a_sphere_is_solved_in_19_of_20_seeds(int n) => Assert.InRange(Solved(CecSuite.G03(n), search => search.Ipop(), 20), 19, 20);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_objective_with_a_pole_outside_is_solved_in_19_of_20_seeds(bool restarts) =>
        Assert.InRange(Solved(CecSuite.Named("G08"), search => restarts ? search.Ipop() : search, 20), 19, 20);

    [Theory]
    [InlineData("G03", "Full")]
    [InlineData("G03", "DiagonalDecoding")]
    [InlineData("G08", "Full")]
    [InlineData("G08", "Separable")]
    [InlineData("G08", "LimitedMemory")]
    public void Other_strategies_solve_them_while_maximizing(string name, string strategy)
    {
        var problem = CecSuite.Named(name);
        var plain = Trouble.Make(strategy, 0.5 * problem.Upper, problem.Upper[0] / 4);
        var search = problem.Constrain(plain.Within(problem.Lower, problem.Upper)).Ipop();
        var negated = Evaluator.Serial(x => new Outcome(-problem.Simulate(x).Value, problem.Simulate(x).Constraints));

        Assert.All(Enumerable.Range(1, 5), seed => search.Maximize(negated, Stop.Target(-problem.Target) | Stop.Evaluations(30_000), seed)
            .Must(result => problem.IsSolvedBy(result.Best.Point)));
    }

    [Fact]
    public void An_objective_that_falls_exponentially_outside_does_not_draw_the_search_away() =>
        Assert.All(Enumerable.Range(1, 10), seed => Cma.Recommended([0, 0, 0], 3).SubjectTo(x => Problems.Sphere(x) - 1)
            .Minimize(x => -Math.Exp(5 * x[0]), Stop.Target(1e-4 - Math.Exp(5)) | Stop.Evaluations(30_000), seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    // One sample in the pit does not hold the mean, which follows the slope to the constraint.
    [Fact]
    public void A_run_that_ends_worse_than_a_feasible_point_it_sampled_goes_back_there()
    {
        static double Pitted(ReadOnlySpan<double> x) => x[1] * x[1] - x[0] - 20 * Math.Exp(-4 * Problems.Sphere(x));
        var search = Cma.Full([3, 0], 1).SubjectTo(x => x[0] - 5).Injecting([0.2, 0.2]);

        Assert.All(Enumerable.Range(1, 10), seed => search.Minimize(Pitted, seed: seed).Must(result => result.Best.Value < -20));
    }

    [Fact]
    public void A_run_that_goes_right_makes_no_second_attempt() =>
        Assert.All(["G04", "G05", "G06", "G07", "G09", "G11"], name => Assert.All(Enumerable.Range(1, 2), seed =>
            Boxed(CecSuite.Named(name)).Minimize(Evaluator.Serial(CecSuite.Named(name).Simulate), Stop.Evaluations(30_000), seed)
                .Must(result => result.State.Restarts == 0 && result.Best.IsFeasible)));

    [Fact]
    public void Nor_does_one_that_has_narrowed_on_a_slope_without_becoming_feasible() =>
        Cma.Full([3, 3], 1).EndingWhen(Stop.TolX(1e-3)).SubjectToEquality(x => x[0] - 1, tolerance: 1e-12).Minimize(x => x[0] + x[1] * x[1])
            .Must(result => result is { Reason.Kind: StopKind.Infeasible, State.Restarts: 0 });

    [Fact]
    public void A_limit_among_the_criteria_ends_a_failed_run_for_good() =>
        OnTwoLines(Cma.Full([0, 0], 1).EndingWhen(Stop.Generations(9))).Minimize(_ => 1)
            .Must(result => result is { Reason.Kind: StopKind.Infeasible, State: { Generation: 9, Restarts: 0 } });

    [Fact]
    public void A_search_saved_in_any_attempt_goes_on_with_the_same_bits()
    {
        var problem = CecSuite.G03(10);
        var search = Boxed(problem);
        var evaluator = Evaluator.Serial(problem.Simulate);
        var states = search.Start(1).Evolve(evaluator).Take(400).ToList();

        Assert.Equal(Enumerable.Range(1, states.Count), states.Select(state => (int)state.Generation));
        Assert.Contains(states, state => state.Restarts > 0);
        Assert.All(states.SkipLast(1).Index().Where(state => state.Index % 7 == 0), state =>
            Assert.Equal(states[state.Index + 1], search.Load(state.Item.Bytes()).ThrowIfFail().Evolve(evaluator).First()));
    }

    private static Strategy OnTwoLines(Strategy strategy) => strategy.SubjectToEquality(x => x[0] + x[1] - 3).SubjectToEquality(x => x[0] - x[1] - 1);

    private static bool IsAtTheCrossing(Result result) => result.Best.IsFeasible && (result.Best.Point - [2, 1]).Norm() < 1e-5;

    private static Strategy Boxed(CecProblem problem) => problem.Constrain(Cma.Within(problem.Lower, problem.Upper));

    private static int Solved(CecProblem problem, Func<Strategy, Strategy> around, int seeds) => Enumerable.Range(1, seeds).Count(seed =>
        problem.IsSolvedBy(around(Boxed(problem)).Minimize(Evaluator.Serial(problem.Simulate), Stop.Target(problem.Target) | Stop.Evaluations(20_000), seed).Best.Point));
}
