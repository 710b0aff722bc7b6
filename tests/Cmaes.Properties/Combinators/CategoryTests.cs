using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

public class CategoryTests
{
    private static readonly Stop Solved = Stop.Target(1e-6) | Stop.Evaluations(20_000);

    private static IEnumerable<int> Seeds => Enumerable.Range(1, 15);

    // Two reals, then one of five categories.
    private static Strategy Search => Cma.Recommended([0, 0, 0.5], 2.5).Within(-5, 5).Ipop().WithCategories(2, 5);

    [Fact]
    public void The_objective_is_given_only_categories_within_the_bounds()
    {
        var seen = new HashSet<double>();
        Cma.Full([0, 3.3], 1).WithCategories(1, 9).Within([-5, 2], [5, 6.5]).Minimize(x => seen.Add(x[1]) ? 9 : x[0] * x[0], Stop.Evaluations(300));

        Assert.Equal([2, 3, 4, 5, 6], seen.Order());
    }

    [Fact]
    public void A_whole_start_value_is_evaluated_first_and_another_leaves_it_to_chance()
    {
        IEnumerable<double> First(double start) => Seeds.Select(seed => Cma.Full([0, start], 1).WithCategories(1, 3).Start(seed).Ask()[0][1]).Distinct();

        Assert.Equal([2], First(2));
        Assert.Equal([0, 1, 2], First(0.5).Order());
    }

    [Fact]
    public void The_place_of_the_best_category_has_no_effect()
    {
        double Median(int best) => Seeds
            .Select(seed => (double)Search.Minimize(x => Square(x[0] - 1) + Square(x[1] + 2) + (x[2] == best ? 0 : 1), Solved, seed).Evaluations).Median();
        double[] medians = [.. Enumerable.Range(0, 5).Select(Median)];

        Assert.InRange(medians.Max(), 1, 1.15 * medians.Min());
    }

    [Fact]
    public void A_category_that_is_best_only_far_from_the_others_optimum_is_found()
    {
        // At the start and at the others' optimum, category 3 is by far the worst.
        static double Coupled(ReadOnlySpan<double> x) => x[2] == 3 ? Square(x[0] + 4) + Square(x[1] - 4) : 0.5 + Square(x[0] - 1) + Square(x[1]);

        Assert.All(Seeds, seed => Assert.Equal(StopKind.Target, Search.Minimize(Coupled, Solved, seed).Reason.Kind));
    }

    [Fact]
    public void A_run_does_not_end_before_every_category_has_had_its_own()
    {
        static double Coupled(ReadOnlySpan<double> x) => x[1] == 2 ? Square(x[0] + 4) : 0.5 + Square(x[0] - 1);
        var results = Seeds.Select(seed => Cma.Full([0, 0.5], 2).WithCategories(1, 4).Minimize(Coupled, Stop.Evaluations(20_000), seed));

        Assert.All(results, result => Assert.Equal((2, true), (result.Best.Point[1], result.Reason.Kind != StopKind.Evaluations)));
    }

    [Fact]
    public void Categories_alone_are_searched_and_the_search_ends()
    {
        const int N = 12;
        static double Leading(ReadOnlySpan<double> x) => N - x.ToArray().Index().TakeWhile(one => one.Item == one.Index % 4).Count();
        var search = Enumerable.Range(0, N).Aggregate<int, Strategy>(Cma.Full(Vec.Filled(N, 0.5), 1), (strategy, i) => strategy.WithCategories(i, 4));

        var result = search.Minimize(Leading, Stop.Evaluations(100_000), seed: 1);

        Assert.Equal((0, StopKind.EqualFunValues), (result.Best.Value, result.Reason.Kind));
    }

    [Fact]
    public void Many_independent_flags_are_set_in_a_few_sweeps()
    {
        const int N = 30;
        var search = Enumerable.Range(0, N).Aggregate<int, Strategy>(Cma.Full(Vec.Filled(N, 0.5), 1), (strategy, i) => strategy.WithCategories(i, 2));

        Assert.All(Seeds, seed => Assert.Equal(0, search.Minimize(x => x.ToArray().Sum(), Stop.Evaluations(3 * N), seed).Best.Value));
    }

    [Fact]
    public void A_long_list_leaves_most_of_the_budget_to_the_other_variables()
    {
        var result = Cma.Full([3, 0.5], 1).WithCategories(1, 5000).Minimize(x => Square(x[0] - 1) + (x[1] % 10 == 7 ? 0 : 1), Stop.Evaluations(800), seed: 1);

        Assert.InRange(result.Best.Value, 0, 1e-6);
    }

    [Fact]
    public void A_category_whose_effect_is_below_the_noise_is_recommended()
    {
        Vec Recommended(int seed)
        {
            var (noise, calls) = (RandomKey.FromSeed(seed), 0);
            double Noisy(ReadOnlySpan<double> x) => Square(x[0] - 1) + Square(x[1]) + (x[2] == 1 ? 0 : 0.5) + noise.For(calls++).Normals(1)[0];
            return Search.Noisy().Minimize(Noisy, Stop.Evaluations(10_000), seed).Recommendation;
        }

        Assert.InRange(Seeds.Count(seed => Recommended(seed)[2] == 1), 14, 15);
    }

    [Fact]
    public void The_best_feasible_category_wins_when_maximizing()
    {
        var result = Search.SubjectTo(x => x[2] == 4 ? 1 : x[0] - 1).Maximize(x => x[2] + x[0] - Square(x[1]), Stop.Evaluations(3000), seed: 1);

        Assert.Equal(3, result.Best.Point[2]);
        Assert.Equal(4, result.Best.Value, 1e-3);
    }

    [Fact]
    public void An_injected_best_point_and_a_moved_mean_bring_their_categories()
    {
        static double Needle(ReadOnlySpan<double> x) => x[2] == 3 && Math.Abs(x[0] - 4) < 0.01 ? -1 : Square(x[0]) + (x[2] == 0 ? 0 : 1);
        var settled = Search.Start(1).Step(Needle, 3);

        Assert.Equal(3, settled.Tell(settled.Ask().Inject([4, 0, 3]).Evaluate(Needle)).Distribution.Mean[2]);
        Assert.Equal([1, 1, 2], settled.WithMean([1, 1, 2]).Distribution.Mean);
    }

    [Fact]
    public void Wrong_arguments_are_refused_by_name()
    {
        var plain = Cma.Full([0, 0], 1);

        Assert.Equal("index", Assert.ThrowsAny<ArgumentException>(() => plain.WithCategories(2, 3)).ParamName);
        Assert.Equal("count", Assert.ThrowsAny<ArgumentException>(() => plain.WithCategories(0, 0)).ParamName);
        Assert.Contains("categorical already", Assert.Throws<ArgumentException>(() => plain.WithCategories(0, 3).WithCategories(0, 4)).Message);
        Assert.Contains("none of its", Assert.Throws<ArgumentException>(() => Cma.Full([7], 1).WithCategories(0, 3).Within(5, 9).Start()).Message);
    }

    private static double Square(double x) => x * x;
}
