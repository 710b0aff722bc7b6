using Cmaes.Benchmarks.Constraints;
using Cmaes.Properties.Robustness;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Constraints;

public class SqpTests
{
    private static readonly Stop Budget = Stop.Evaluations(20_000);

    [SeededProperty(MaxTest = 200)]
    public void The_nearest_point_of_a_polyhedron_meets_the_conditions_of_an_optimum(int seed, byte size, byte faces)
    {
        var random = RandomKey.FromSeed(seed);
        var n = 1 + size % 8;

        // Each normal comes twice, and half of the faces meet in one point, as at a degenerate vertex.
        Vec[] normals = [.. Enumerable.Range(0, 1 + faces % 30).Select(i => Math.Pow(10, i % 7 - 3) * random.For(i / 2).Normals(n))];
        var inside = random.For("inside").Normals(n);
        var limits = Vec.Generate(normals.Length, i => normals[i].Dot(inside) + (i % 4 < 2 ? 1e-9 : random.Uniform(i)) * normals[i].Norm());
        var target = 10 * random.For("target").Normals(n);

        var (point, multipliers) = new Polyhedron(normals, limits).Nearest(target)!.Value;

        var slack = Vec.Generate(normals.Length, i => (limits[i] - normals[i].Dot(point)) / normals[i].Norm());
        Assert.All(Enumerable.Range(0, normals.Length), i => Assert.True(slack[i] > -1e-10 && multipliers[i] >= 0 && (multipliers[i] == 0 || slack[i] < 1e-10)));
        Assert.InRange(normals.Select((normal, i) => multipliers[i] * normal).Aggregate(point - target, (sum, pull) => sum + pull).Norm(), 0, 1e-7);
    }

    [Fact]
    public void An_empty_polyhedron_has_no_nearest_point() => Assert.Null(new Polyhedron([[1, 0], [0, 1], [-1, -1]], [0, 0, -1]).Nearest([3, 3]));

    [Theory]
    [InlineData("G04")]
    [InlineData("G05")]
    [InlineData("G06")]
    [InlineData("G07")]
    [InlineData("G09")]
    [InlineData("G10")]
    public void A_smooth_problem_is_solved_within_its_box_in_100_n_evaluations_and_the_run_ends(string name)
    {
        var problem = CecSuite.Named(name);
        var box = new Region(problem.Lower, problem.Upper);
        Outcome Checked(ReadOnlySpan<double> x) => box.Clip(Vec.Of(x)) == Vec.Of(x) ? problem.Simulate(x) : throw new InvalidOperationException("outside");

        problem.Constrain(Cma.Within(box.Lower, box.Upper).WithSqp()).Minimize(Evaluator.Serial(Checked), Budget)
            .Must(result => problem.IsSolvedBy(result.Best.Point) && result.Evaluations < 100 * box.Lower.Count);
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 20)]
    public void The_units_of_f_g_and_x_do_not_matter(Trouble trouble, sbyte f, sbyte g, sbyte x)
    {
        var unit = Math.Pow(10, x / 12.0);
        var search = Cma.Full(unit * trouble.Start, unit).SubjectTo(p => Math.Pow(10, g / 6.0) * (Problems.Sphere(p) / (unit * unit) - 1)).WithSqp();

        search.Maximize(p => Math.Pow(10, f / 6.0) * p[0] / unit, Budget)
            .Must(result => result.Best.IsFeasible && result.Best.Point[0] / unit > 1 - 1e-9 && result.Evaluations < 100 * (trouble.N + 1));
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 10)]
    public void Equalities_hold_to_their_tolerance_even_if_one_is_given_twice(Trouble trouble) =>
        Cma.Recommended([.. trouble.Start, 1, 1], 1).WithSqp()
            .SubjectToEquality(x => Problems.Sphere(x) - 1, tolerance: 1e-9)
            .SubjectToEquality(x => x[1] - x[2])
            .SubjectToEquality(x => x[1] - x[2])
            .Minimize(x => x[0], Budget)
            .Must(result => result.Best.IsFeasible && Math.Abs(result.Best.Value + 1) < 1e-8 && result.Evaluations < 100 * (trouble.N + 3));

    [Fact]
    public void A_budget_that_stops_it_early_leaves_a_feasible_point_near_the_optimum()
    {
        static double Weighted(ReadOnlySpan<double> x) => Vec.Of(x).Select((xi, i) => (i + 1) * xi * xi).Sum();
        var optimum = -Math.Sqrt(Enumerable.Range(1, 20).Sum(i => 1.0 / i));
        var search = Cma.Full(Vec.Filled(20, 1), 1).SubjectTo(x => Weighted(x) - 1).WithSqp();

        Assert.All([400, 500, 600, 700, 800], budget => search.Minimize(x => Vec.Of(x).Sum(), Stop.Evaluations(budget))
            .Must(result => result is { Reason.Kind: StopKind.Evaluations, Best.IsFeasible: true } && result.Best.Value < 0.85 * optimum));
    }

    [Fact]
    public void A_constant_objective_needs_only_a_few_steps() =>
        Cma.Full([0, 0], 1).SubjectToEquality(x => x[0] * x[0] + x[1] - 5).SubjectToEquality(x => x[0] - x[1] - 1).WithSqp()
            .Minimize(_ => 1, Stop.Target(1) | Budget)
            .Must(result => result.Reason.Kind == StopKind.Target && result.Evaluations < 50);

    // Each has its optimum 1 at (1, 0, 0, 0), and gives the slopes trouble of another kind.
    [Theory]
    [InlineData("kinked")]
    [InlineData("ridged")]
    [InlineData("stepped")]
    [InlineData("printed")]
    [InlineData("failing outside")]
    [InlineData("failing at the start")]
    [InlineData("huge outside")]
    public void Where_slopes_mislead_the_strategy_takes_over(string kind)
    {
        double Value(ReadOnlySpan<double> x) => kind switch
        {
            "kinked" => Vec.Of(x).Select((xi, i) => (i + 1) * Math.Abs(xi)).Sum(),
            "ridged" => x[0] + 30 * Math.Abs(x[1] - x[2] * x[2]) + Math.Max(Math.Abs(x[2]), Math.Abs(x[3])),
            "stepped" => Math.Floor(Problems.Sphere(x)),
            "printed" => Math.Round(Problems.Sphere(x), 6),
            "failing outside" => x[0] < 1 ? double.NaN : Problems.Sphere(x),
            "failing at the start" => x[1] > 1.5 ? double.NaN : Problems.Sphere(x),
            _ => x[0] < 1 ? 1e30 : Problems.Sphere(x),
        };

        Assert.All(Enumerable.Range(1, 5), seed => Cma.Recommended(Vec.Filled(4, 3) + 0.3 * RandomKey.FromSeed(seed).Normals(4), 1)
            .SubjectTo(x => 1 - x[0]).WithSqp()
            .Minimize(Value, Stop.Target(1 + 1e-5) | Budget, seed)
            .Must(result => result.Reason.Kind == StopKind.Target));
    }

    [Fact]
    public void A_constraint_without_a_slope_is_left_to_the_strategy() =>
        Assert.All<Objective>([x => x[0] < 1 ? double.NaN : -1, x => x[0] < 1 ? 1 : 0, x => Math.Max(0, 1 - x[0])], g =>
            Cma.Full([3, 3, 3], 1).SubjectTo(g).WithSqp().Minimize(Problems.Sphere, Stop.Target(1 + 1e-6) | Budget)
                .Must(result => result.Reason.Kind == StopKind.Target));

    [Fact]
    public void Integers_and_fixed_variables_keep_their_values_and_the_strategy_then_chooses_the_integers()
    {
        static double Checked(ReadOnlySpan<double> x) => x[0] == Math.Round(x[0]) && x[1] == 2 ? Problems.Sphere(x) : throw new InvalidOperationException("off");

        Cma.Recommended([3, 2, 3, 3], 1).Within([-9, 2, -9, -9], [9, 2, 9, 9]).WithIntegers(0).SubjectTo(x => 1 - x[2]).WithSqp()
            .Minimize(Checked, Stop.Target(5 + 1e-8) | Budget)
            .Must(result => result.Reason.Kind == StopKind.Target);
    }

    [Fact]
    public void It_never_calls_a_search_converged_that_is_infeasible_or_unbounded()
    {
        var strategy = Cma.Full([3, 3], 1).WithSqp();

        strategy.SubjectTo(x => Problems.Sphere(x) + 1).Minimize(x => x[0], Budget).Must(result => result.Reason.Kind == StopKind.Infeasible);
        strategy.SubjectTo(x => x[1] * x[1] - 1).Minimize(x => x[0], Budget).Must(result => result.Reason.Kind == StopKind.Unbounded);
    }

    [Fact]
    public void Under_noise_handling_it_changes_no_sample()
    {
        var strategy = Cma.Full([3, 3], 1).SubjectTo(x => 1 - x[0]).Noisy();

        Assert.Equal(strategy.Start(1).Step(Problems.Sphere, 5).Ask(), strategy.WithSqp().Start(1).Step(Problems.Sphere, 5).Ask());
    }

    [Theory]
    [InlineData("G07")]
    [InlineData("G13")]
    public void It_can_be_saved_after_any_round(string name)
    {
        var problem = CecSuite.Named(name);
        var search = problem.Constrain(Cma.Recommended(0.3 * problem.Upper, 1).Within(problem.Lower, problem.Upper)).WithSqp();

        Assert.All(search.Start().Evolve(Evaluator.Serial(problem.Simulate)).Take(80), state => Assert.Equal(state, search.Load(state.Bytes()).ThrowIfFail()));
    }

    [Fact]
    public void Too_few_iterations_are_refused_by_name() =>
        Assert.Contains("iterations", Assert.Throws<ArgumentOutOfRangeException>(() => Cma.Full([3, 3], 1).WithSqp(0)).Message);
}
