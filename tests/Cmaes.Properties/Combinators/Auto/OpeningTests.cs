using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Auto;

/// <summary>The local methods alone, around a plain CMA-ES.</summary>
public class OpeningTests
{
    private static readonly Stop Solved = Stop.Target(1e-8);

    private static Strategy Plain(int n) => Cma.Recommended(Vec.Generate(n, i => 3 - i % 3 * 0.7), 2);

    private static Objective Shifted(Objective f) => x => f(Vec.Of(x) - Vec.Generate(x.Length, i => 0.9 - 0.45 * (i % 5)));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(8, 1)]
    [InlineData(8, 16)]
    [InlineData(30, 1)]
    public void Quasi_Newton_solves_a_rotated_ellipsoid_without_a_generation_of_the_strategy(int n, int batch)
    {
        var result = Plain(n).WithQuasiNewton(batch: batch).Minimize(Problems.Ellipsoid(n).After(Problems.Rotation(n, 1)), Solved);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
        Assert.InRange(result.Evaluations, 1, (3 * n + 10) * (n + 4 * batch));
    }

    [Fact]
    public void Its_curvature_becomes_the_covariance_matrix_in_the_users_units()
    {
        const int N = 4;
        var (rotation, scales) = (Problems.Rotation(N, 2), Vec.Of(1, 1e3, 1e-2, 5));
        var unscaled = Problems.Ellipsoid(N, 1e4).After(rotation);
        double F(ReadOnlySpan<double> x) => unscaled(Vec.Of(x).Over(scales));
        var strategy = Cma.Full(scales, 1).WithScales(scales).WithQuasiNewton(iterations: N + 1);

        var handed = strategy.Start(1).Evolve(F).First(state => state.Distribution.AxisRatio > 1).Distribution;

        // Under the inverse Hessian, every step of unit Mahalanobis length from the optimum costs the same.
        double[] costs = [.. Enumerable.Range(0, N).Select(i =>
        {
            var axis = Vec.From(rotation.Row(i)).Times(scales);
            return F(axis) / Vectors.SquaredNorm(handed.WithMean(Vec.Filled(N, 0)).Whiten(axis));
        })];
        Assert.InRange(costs.Max() / costs.Min(), 1, 10);
    }

    [Fact]
    public void Quasi_Newton_keeps_to_the_bounds_and_finds_an_optimum_on_them()
    {
        var (lower, upper) = (Vec.Of(1, -5, 2, -5), Vec.Of(5, 5, 2, 5));
        double F(ReadOnlySpan<double> x) =>
            lower[0] <= x[0] && x[2] == 2
                ? x[0] + Math.Pow(x[1] - x[0], 2) + Math.Pow(x[3] - x[1] - x[2], 2)
                : throw new InvalidOperationException();

        var result = Cma.Recommended([5, -5, 2, 0], 2).WithQuasiNewton().Within(lower, upper).Minimize(F);

        Assert.Equal((StopKind.TolX, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
        Assert.InRange((result.Best.Point - [1, 1, 2, 3]).Norm(), 0, 1e-6);
    }

    [Fact]
    public void Values_of_single_precision_get_wider_differences()
    {
        var f = Problems.Ellipsoid(6, 100).After(Problems.Rotation(6, 3));

        var result = Plain(6).WithQuasiNewton().Minimize(x => (float)f(x), Solved);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
    }

    [Theory]
    [InlineData("steps", 10)]
    [InlineData("noise", 10)]
    [InlineData("failure", 5)]
    [InlineData("ripples", 10 + 12 + 2)]
    public void Quasi_Newton_gives_way_within_a_few_evaluations_and_leaves_sigma_as_it_was(string ground, int most)
    {
        var calls = 0;
        double F(ReadOnlySpan<double> x) => ground switch
        {
            "steps" => Math.Floor(Problems.Sphere(x) / 7),
            "noise" => Problems.Sphere(x) + RandomKey.FromSeed(calls++).Uniform(),
            "failure" => double.NaN,
            _ => Problems.Sphere(x) + Vec.Of(x).Sum(value => 10 * Math.Sin(100 * value)),
        };

        var last = Plain(6).WithQuasiNewton().Start(4).Evolve(F).TakeWhile(state => state.Innermost.Evaluations == 0).Last();

        Assert.InRange(last.Evaluations, 1, most);
        Assert.Equal(2, last.Distribution.Sigma);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(13)]
    public void Line_searches_solve_a_shifted_Rastrigin_function(int n) => Assert.All([1, 2, 3], seed =>
    {
        var result = Plain(n).WithLineSearches().Minimize(Shifted(Problems.Rastrigin), Solved | Stop.Evaluations(150 * n + 50), seed);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
    });

    [Fact]
    public void Line_searches_do_not_stay_at_the_edge_of_a_step()
    {
        var stairs = Shifted(x => Vec.Of(x).Select((value, i) => (i + 1) * Math.Abs(Math.Round(7 * value))).Sum());

        var result = Plain(40).WithLineSearches().Minimize(stairs, Solved);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
    }

    [Fact]
    public void Line_searches_reach_far_beyond_the_expected_range()
    {
        var result = Cma.Recommended([0, 0, 0], 1e-3).WithLineSearches()
            .Minimize(x => Vec.Of(x).Sum(value => Math.Abs(value - 50)), Solved);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
    }

    [Fact]
    public void Any_one_coupled_pair_fails_the_test()
    {
        const int N = 9;
        Assert.All(from i in Enumerable.Range(0, N) from j in Enumerable.Range(0, i) select (i, j), pair =>
        {
            var states = Plain(N).WithLineSearches().Start(5).Evolve(x => Problems.Sphere(x) + 0.01 * x[pair.i] * x[pair.j]);

            Assert.InRange(states.TakeWhile(state => state.Innermost.Evaluations == 0).Last().Evaluations, 4, 10);
        });
    }

    [Fact]
    public void Gains_that_stop_adding_up_end_the_line_searches()
    {
        // Near the start the variables are independent.
        static double F(ReadOnlySpan<double> x) => Problems.Sphere(x) + 100 * Math.Max(0, 1 - x[0]) * Math.Max(0, 1 - x[1]);

        var states = Cma.Recommended([6, 6], 2).WithLineSearches().Start(1).Evolve(F);

        Assert.InRange(states.TakeWhile(state => state.Innermost.Evaluations == 0).Last().Evaluations, 5, 20);
    }

    [Fact]
    public void An_injected_point_is_evaluated_once_and_a_better_one_is_where_the_opening_goes_on()
    {
        static double TwoWells(ReadOnlySpan<double> x) => Math.Min(1 + Problems.Sphere(x), Problems.Sphere(Vec.Of(x) - [40, 40]));
        Vec[] guesses = [[9, 9], [8, 9], [9, 8], [7, 7], [40.5, 40.1]];
        var seen = new List<Vec>();

        var result = Cma.Recommended([1, 2], 1).WithQuasiNewton().Injecting(guesses)
            .Minimize(x => { seen.Add(Vec.Of(x)); return TwoWells(x); }, Solved);

        Assert.Equal((StopKind.Target, 0), (result.Reason.Kind, result.State.Innermost.Evaluations));
        Assert.All(guesses[..^1], guess => Assert.Single(seen, point => point == guess));
    }

    [Fact]
    public void A_surrogate_on_trial_saves_as_much_on_a_quadratic_and_is_dropped_on_steps()
    {
        var ellipsoid = Problems.Ellipsoid(5).After(Problems.Rotation(5, 1));
        static double Steps(ReadOnlySpan<double> x) => Vec.Of(x).Sum(value => Math.Pow(Math.Round(value), 2));
        double Cost(Strategy strategy) =>
            Enumerable.Range(1, 5).Select(seed => (double)strategy.Minimize(ellipsoid, Solved, seed).Evaluations).Median();
        bool IsWhole(State state) => state.Ask().Count == state.Strategy.Setup.PopulationSize;
        int WholeRounds(Strategy strategy) => strategy.Start(1).Evolve(Steps).Take(60).TakeLast(10).Count(IsWhole);

        Assert.InRange(Cost(Plain(5).WithSurrogateOnTrial()), 1, 1.2 * Cost(Plain(5).WithSurrogate()));
        Assert.InRange(Cost(Plain(5).WithSurrogateOnTrial(trusted: false)), 1, 0.25 * Cost(Plain(5)));
        Assert.Equal((10, 0), (WholeRounds(Plain(5).WithSurrogateOnTrial()), WholeRounds(Plain(5).WithSurrogate())));
    }

    [Fact]
    public void An_edit_revives_a_run_whose_local_search_has_converged()
    {
        var converged = Cma.Full([0, 0], 0.5).WithQuasiNewton().Minimize(Problems.Rosenbrock).State;
        static double Moved(ReadOnlySpan<double> x) => Problems.Sphere(Vec.Of(x) - Vec.Of(3, 3)) - 1;

        Assert.True(converged.Reseed(1).Ended.IsSome);
        Assert.Equal(-1, converged.WithSigma(2).Minimize(Moved).Best.Value, 1e-9);
        Assert.Equal(-1, converged.WithMean([4, 4]).Minimize(Moved).Best.Value, 1e-9);
    }

    [Fact]
    public void The_sigma_of_an_edited_first_state_reaches_the_first_run_of_Auto()
    {
        var states = Cma.Auto(Vec.Filled(5, 0), 0.5, 2_000).Start(7).WithSigma(100).Evolve(Problems.Rosenbrock);

        var first = states.First(state => state is CombinatorState { Inner: not OpeningState });

        Assert.Equal(100, first.Distribution.Sigma);
    }

    [Fact]
    public void While_the_surrogate_is_dropped_the_search_is_the_inner_strategys_own()
    {
        State After(Strategy strategy) => strategy.Start(3).Step(state => state.RandomValues(1), 30);

        Assert.Equal(After(Plain(5)).Distribution, After(Plain(5).WithSurrogateOnTrial(trusted: false)).Distribution);
    }
}
