using static Cmaes.Properties.Spaces.Workshop;

namespace Cmaes.Properties.Spaces;

public class QueryTests
{
    private static readonly Dictionary<string, Func<object>> Unsearchable = new()
    {
        ["'x' has the bounds 2 and 1"] = () => Space.Real("x", 2, 1),
        ["'x' has the bounds NaN"] = () => Space.Real("x", double.NaN, 1),
        ["'x' has the bounds 0 and Infinity"] = () => Space.Real("x", 0, double.PositiveInfinity),
        ["above 0"] = () => Space.Log("x", 0, 1),
        ["'x' has no period"] = () => Space.Periodic("x", 1, 1),
        ["'x' has the step 0"] = () => Space.Stepped("x", 0, 1, 0),
        ["'x' has no values"] = () => Space.Choice("x", Array.Empty<int>()),
        ["'x' has too many values"] = () => Space.Choice("x", Enumerable.Range(0, int.MaxValue)),
        ["'x' has the value 'a' twice"] = () => Space.Choice("x", ["a", "b", "a"]),
        ["'x' has 3 elements, but its guess has 2"] = () => Space.Vector("x", 3, 0, 1, [0, 1]),
        ["no variable"] = () => Space.Constant(1).Variables,
        ["'x' is used twice"] = () => (from a in Space.Real("x", 0, 1) from b in Space.Integer("x", 0, 1) select a).Variables,
        ["'w[70]' is used twice"] = () => (from a in Space.Vector("w", 100, 0, 1) from b in Space.Real("w[70]", 0, 1) select a).Variables,
        ["where a = 10. The variable 'b'"] = () => (from a in Space.Real("a", 0, 10) from b in Space.Real("b", a, 9) select b).Variables,
        ["'b' is Real in one branch and Log"] = () => Space.Boolean("a").SelectMany(a => a ? Space.Real("b", 1, 2) : Space.Log("b", 1, 2)).Variables,
        ["keeps making new variables"] = () => Space.Real("a", 0, 1).SelectMany(a => Space.Real($"b{a}", 0, 1)).Variables,
        ["keeps making new variables or values, such as 'b'"] = () => Space.Real("a", 0, 1).SelectMany(a => Space.Choice("b", [a, a + 1])).Variables,
        ["has no end"] = () => Endless(0).Variables,
        ["The guess for 'x', 5,"] = () => Space.Real("x", 0, 1, guess: 5).Variables,
        ["The guess for 'x', 0.25,"] = () => Space.Stepped("x", 0, 1, 0.1, guess: 0.25).Variables,
        ["The guess for 'x' is not"] = () => Space.Choice("x", ["a", "b"], guess: "c").Variables,
        ["The guess for 'mix[2]'"] = () => Space.Shares("mix", 3, guess: [0.5, 0.4, 0.4]).Variables,
        ["budget is 0"] = () => Space.Real("x", 0, 1).Minimize(x => x, 0),
        ["without bounds"] = () => Space.Real("x", 0, 1).Search(9, new() { Strategy = (m, s) => Cma.Full(m, s).Within(0, 1) }),
    };

    public static TheoryData<string> Refusals => [.. Unsearchable.Keys];

    private static Space<(string Method, double Rate, double Extra)> Methods =>
        from method in Space.Choice("method", ["plain", "momentum", "adam"])
        from rate in Space.Log("rate", 1e-5, 1)
        from extra in method switch
        {
            "momentum" => Space.Real("momentum", 0, 1),
            "adam" => Space.Log("epsilon", 1e-10, 1e-2),
            _ => Space.Constant(0.0),
        }
        select (method, rate, extra);

    [Theory]
    [MemberData(nameof(Refusals))]
    public void What_cannot_be_searched_is_refused_by_name(string saying) =>
        Assert.Contains(saying, Assert.ThrowsAny<ArgumentException>(Unsearchable[saying]).Message);

    [Fact]
    public void A_bound_follows_an_earlier_value()
    {
        var space =
            from outer in Space.Real("outer", 1, 10)
            from inner in Space.Real("inner", 0, outer)
            from count in Space.Integer("count", 1, (int)outer)
            from gauge in Space.Stepped("gauge", count, 11, 0.5)
            select (outer, inner, count, gauge);
        double Miss((double Outer, double Inner, int Count, double Gauge) x) => Square(x.Outer - 7.5) + Square(x.Inner - 7) + Square(x.Count - 6) + Square(x.Gauge - 6.5);

        var calls = space.Calls(Miss, 1500);

        Assert.All(calls, x => Assert.True(x.inner <= x.outer && x.count <= x.outer && x.gauge >= x.count && x.gauge % 0.5 == 0));
        Assert.InRange(calls.Min(x => Miss(x)), 0, 1e-6);
    }

    [Fact]
    public void A_branch_that_is_good_only_once_its_own_variables_are_tuned_wins()
    {
        static double Loss((string Method, double Rate, double Extra) x) => x.Method switch
        {
            "momentum" => Square(Math.Log10(x.Rate) + 1) + 20 * Square(x.Extra - 0.9),
            "adam" => 0.2 + Square(Math.Log10(x.Rate) + 3) + 0.01 * Square(Math.Log10(x.Extra) + 8),
            _ => 0.3 + Square(Math.Log10(x.Rate) + 2),
        };

        Assert.All(Enumerable.Range(1, 10), seed => Assert.InRange(Methods.Minimize(Loss, 600, seed, new() { Stop = Stop.Target(1e-4) }).Value, 0, 1e-4));
    }

    [Fact]
    public void A_variable_of_another_branch_is_neither_shown_nor_a_reason_to_evaluate_again()
    {
        var found = Methods.Minimize(x => Square(Math.Log10(x.Rate) + 2) + (x.Method == "plain" ? 0 : 1), 300, seed: 1);

        Assert.Equal(["method", "rate"], Methods.Describe(found.Result.Best.Point).Select(named => named.Key));
        Assert.Equal(300, found.Trials.Select(trial => trial.Input).Distinct().Count());
    }

    [Fact]
    public void A_run_holds_the_variables_of_other_branches()
    {
        var start = Methods.Search(500).Start(seed: 1);
        var state = start.Evolve(x => Methods.Decode(x) is var (method, rate, _) && method == "plain" ? Square(rate - 0.1) : 9).First(s => s.Evaluations > 10);

        Assert.Equal([false, true, false, false], state.Distribution.StandardDeviations().Select(deviation => deviation > 0));
    }

    [Fact]
    public void A_step_in_an_integer_that_pays_only_once_a_real_has_followed_is_taken()
    {
        var space = from count in Space.Integer("count", 1, 20) from size in Space.Real("size", 0, 10) select (count, size);
        static double Misfit((int Count, double Size) x) => 100 * Math.Abs(x.Count * x.Size - 30) + Math.Abs(x.Count - 14);

        Assert.All(Enumerable.Range(1, 5), seed => Assert.Equal(14, space.Minimize(Misfit, 3000, seed, new() { Stop = Stop.Target(0.5) }).Best.count));
    }

    [Fact]
    public void The_number_of_variables_and_the_values_of_a_list_may_depend_on_a_choice()
    {
        var space =
            from depth in Space.Integer("depth", 1, 3)
            from widths in Space.All(Enumerable.Range(0, depth).Select(i => Space.Integer($"width{i}", 1, 2)))
            from grade in Space.Choice("grade", depth == 1 ? ["a", "b"] : (string[])["b", "c", "d"])
            select $"{string.Concat(widths)}{grade}";

        var calls = space.Calls(x => x.Length, 1000);

        Assert.Equal(2 * 2 + (4 + 8) * 3, calls.Distinct().Count());
        Assert.Equal(calls.Count, calls.Distinct().Count());
        Assert.DoesNotContain(calls, x => x.Length > 2 && x[^1] == 'a');
    }

    [Fact]
    public void A_variable_under_one_combination_of_three_choices_is_found()
    {
        var space =
            from a in Space.Choice("a", Enumerable.Range(0, 12))
            from b in Space.Choice("b", Enumerable.Range(0, 12))
            from c in Space.Choice("c", Enumerable.Range(0, 12))
            from x in (a, b, c) == (3, 11, 8) ? Space.Real("x", 0, 1) : Space.Constant(0.0)
            select x;

        Assert.Equal(["a", "b", "c", "x"], space.Variables.Select(variable => variable.Name));
    }

    [Fact]
    public void Finding_the_variables_makes_no_value_and_calls_no_constraint()
    {
        var space = Parts().Select<Part>(_ => throw new InvalidOperationException()).SubjectTo(_ => throw new InvalidOperationException());

        Assert.Equal(4, space.Variables.Count);
    }

    [Fact]
    public void Constraints_are_written_over_the_users_type()
    {
        var space = Parts().SubjectTo(part => part.Metal == "tin" ? part.Gauge - 2 : -1).SubjectToEquality(part => Math.Log10(part.Rate) + 4, 1e-3);

        var found = space.Minimize(Cost, 3000, seed: 1);

        Assert.True(found.IsFeasible);
        Assert.Equal((2, "tin"), (found.Best.Gauge, found.Best.Metal));
        Assert.Equal(1e-4, found.Best.Rate, 3e-7);
        Assert.All(found.Trials, trial => Assert.Equal(Math.Log10(trial.Input.Rate) + 4, trial.Constraints[1]));
    }

    [Fact]
    public void A_constraint_inside_a_branch_holds_only_there()
    {
        var space =
            from isLimited in Space.Boolean("limited")
            from x in isLimited ? Space.Real("x", 0, 10).SubjectTo(x => x - 3) : Space.Real("x", 0, 10)
            select (isLimited, x);

        var found = space.Maximize(p => p.x + (p.isLimited ? 5 : 0), 600, seed: 1);

        Assert.Equal(10, found.Value, 1e-3);
        Assert.All(found.Trials, trial => Assert.Equal(trial.Input is not { isLimited: true, x: > 3 }, trial.IsFeasible));
    }

    private static Space<int> Endless(int depth) => Space.Boolean($"more{depth}").SelectMany(more => more ? Endless(depth + 1) : Space.Constant(depth));
}
