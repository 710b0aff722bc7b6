using System.Globalization;
using Cmaes.Properties.Support;
using FsCheck;
using static Cmaes.Properties.Spaces.Workshop;

namespace Cmaes.Properties.Spaces;

public class KindTests
{
    private static IEnumerable<int> Seeds => Enumerable.Range(1, 20);

    [Fact]
    public void A_rate_an_angle_beside_the_seam_a_step_and_a_choice_are_solved_within_500_evaluations()
    {
        var solved = Seeds.Count(seed => Parts().Minimize(Cost, 500, seed, new() { Stop = Stop.Target(1e-6) }).Value <= 1e-6);

        Assert.InRange(solved, 19, 20);
    }

    [Fact]
    public void Every_value_lies_in_its_range()
    {
        var space =
            from part in Parts()
            from count in Space.Integer("count", -2, 3)
            from trees in Space.LogInteger("trees", 2, 5000)
            from length in Space.Real("length", -1e-9, 4e-9)
            select (part, count, trees, length);

        // The optimum lies beyond every bound.
        var calls = space.Calls(x => x.part.Rate - x.part.Gauge + x.count - Math.Log(x.trees) - 1e9 * x.length + Math.Sin(x.part.Angle), 600);

        Assert.All(calls, x => Assert.True(
            x is { part: { Rate: >= 1e-6 and <= 0.1, Angle: >= 0 and < 360, Gauge: >= 0.5 and <= 3 }, count: >= -2 and <= 3, trees: >= 2 and <= 5000 }
            && x.length is >= -1e-9 and <= 4e-9));
        Assert.Contains(calls, x => x is { count: -2, part.Gauge: 3 });
    }

    [SeededProperty(MaxTest = 60)]
    public void A_stepped_value_is_the_number_that_one_would_type(int first, PositiveInt stride, NonNegativeInt size)
    {
        const int Steps = 25;
        double Typed(int k) => double.Parse($"{first + k * stride.Get}e{size.Get % 40 - 30}", CultureInfo.InvariantCulture);
        var step = double.Parse($"{stride.Get}e{size.Get % 40 - 30}", CultureInfo.InvariantCulture);

        var calls = Space.Stepped("x", Typed(0), Typed(Steps), step).Calls(x => x, 100, options: new() { Strategy = Cma.Full });

        Assert.Equal(Enumerable.Range(0, Steps + 1).Select(Typed), calls.Order());
    }

    [Fact]
    public void A_step_that_does_not_reach_the_upper_bound_stops_below_it() =>
        Assert.Equal([0, 0.3, 0.6, 0.9], Space.Stepped("x", 0, 1, 0.3).Calls(x => x, 100).Order());

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(47)]
    [InlineData(9_731)]
    public void A_log_scaled_integer_is_found_exactly_at_any_size(int best)
    {
        var space = from trees in Space.LogInteger("trees", 1, 10_000) from x in Space.Real("x", -1, 2) select (trees, x);
        double Miss((int Trees, double X) p) => Math.Abs(Math.Log((double)p.Trees / best)) + Square(p.X);

        Assert.All(Seeds.Take(5), seed => Assert.Equal(best, space.Minimize(Miss, 700, seed).Best.trees));
    }

    [Fact]
    public void Lists_flags_and_enums_come_back_in_their_own_types()
    {
        Func<double, double>[] shapes = [x => x + 1, x => x, x => x + 2];
        var space =
            from ohms in Space.Ordered("ohms", [100, 220, 470, 1000, 2200])
            from isOn in Space.Boolean("on")
            from day in Space.Choice<DayOfWeek>("day")
            from shape in Space.Choice("shape", shapes)
            select (ohms, isOn, day, shape);

        var found = space.Minimize(x => x.shape(Math.Abs(x.ohms - 500)) + (x.isOn ? 0 : 1) + (x.day == DayOfWeek.Friday ? 0 : 1), 100, seed: 1);

        Assert.Equal((470, true, DayOfWeek.Friday, shapes[1]), found.Best);
    }

    [Fact]
    public void Shares_sum_to_one_and_reach_the_edge()
    {
        Vec best = [0.5, 0, 0.2, 0.3, 0];
        var calls = Space.Shares("mix", 5).Calls(mix => (mix - best).Dot(mix - best), 1500);

        Assert.All(calls[0], share => Assert.InRange(share, 0, 1));
        Assert.All(calls, mix => Assert.True(Math.Abs(mix.Sum() - 1) < 1e-15 && mix.Min() >= 0));
        Assert.InRange(calls.Min(mix => (mix - best).Norm()), 0, 1e-4);
    }

    [Fact]
    public void A_vector_and_a_list_of_reals_give_the_plain_search()
    {
        const int N = 1200;
        static double Sphere(IReadOnlyList<double> x) => x.Sum(element => Square(element - 0.3));
        var options = new SpaceOptions { Strategy = Cma.Separable };
        var plain = Cma.Separable(Vec.Filled(N, 0), 0.25).WithScales(Vec.Filled(N, 2)).Within(-1, 1).Minimize(x => Sphere(x.ToArray()), Stop.Generations(4), seed: 3);

        var vector = Space.Vector("w", N, -1, 1).Minimize(x => Sphere(x), plain.Evaluations, 3, options);
        var list = Space.All(Enumerable.Range(0, N).Select(i => Space.Real($"w{i}", -1, 1))).Minimize(Sphere, plain.Evaluations, 3, options);

        Assert.Equal(plain.Best.Point, vector.Best);
        Assert.Equal(plain.Best.Point, list.Best);
        Assert.Equal(plain.Best.Value, vector.Trials.Min(trial => trial.Value));
        Assert.Contains("journal", Assert.Throws<InvalidOperationException>(() => vector.Trials[0].Input).Message);
    }

    [Fact]
    public void A_long_vector_goes_with_other_kinds()
    {
        var space = from w in Space.Vector("w", 1500, 0, 2) from rate in Space.Log("rate", 1e-3, 1) from isOn in Space.Boolean("on") select (w, rate, isOn);
        double Total((Vec W, double Rate, bool On) x) => x.W.Sum() + x.Rate + (x.On ? 0 : 1000);

        var found = space.Minimize(Total, 150, seed: 1, new() { Strategy = Cma.Separable });

        Assert.True(found.Best.isOn);
        Assert.Equal(Total(found.Best), found.Value);
    }

    [Fact]
    public void The_guesses_are_evaluated_first_to_the_last_digit()
    {
        var space =
            from rate in Space.Log("rate", 1e-6, 1, guess: 1 / 3.0)
            from length in Space.Real("length", 0, 200, guess: 199.9)
            from width in Space.Real("width", 0, length, guess: 17.3)
            from angle in Space.Periodic("angle", 0, 360, guess: 359)
            from count in Space.Integer("count", 1, 8, guess: 8)
            from trees in Space.LogInteger("trees", 1, 800, guess: 77)
            from gauge in Space.Stepped("gauge", 0, 1, 0.1, guess: 0.3)
            from size in Space.Ordered("size", ["S", "M", "L"], guess: "L")
            from metal in Space.Choice("metal", Metals, guess: "zinc")
            from day in Space.Choice<DayOfWeek>("day", DayOfWeek.Monday)
            from isOn in Space.Boolean("on", guess: true)
            from w in Space.Vector("w", 2, -1, 1, guess: [0.1, -1])
            from mix in Space.Shares("mix", 3, guess: [0.5, 0.25, 0.25])
            from free in Space.Real("free", 10, 20)
            select (rate, length, width, angle, count, trees, gauge, size, metal, day, isOn, w, mix, free);

        Assert.Equal(
            (1 / 3.0, 199.9, 17.3, 359.0, 8, 77, 0.3, "L", "zinc", DayOfWeek.Monday, true, Vec.Of(0.1, -1), Vec.Of(0.5, 0.25, 0.25), 15.0),
            Assert.Single(space.Calls(_ => 0, budget: 1)));
    }

    [Fact]
    public void Values_go_to_text_and_back_in_any_culture()
    {
        var space = from part in Parts() from pair in Space.Choice("pair", [(0.5, 1), (1.5, 2)]) select (part, pair);
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.All(space.Minimize(x => Cost(x.part), 40).Trials, trial => Assert.Equal(trial.Point, space.Parse(space.Describe(trial.Point))));
            Assert.Equal(["(0.5, 1)", "(1.5, 2)"], space.Variables[^1].Labels);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Theory]
    [InlineData("metal", " TIN ", null)]
    [InlineData("angle", "-3", null)]
    [InlineData("gauge", "2.3000000000000003", null)]
    [InlineData("metal", "gold", "one of steel, brass")]
    [InlineData("gauge", "2.35", "in steps of 0.1")]
    [InlineData("rate", "0", "from 1E-06 to 0.1")]
    [InlineData("rate", "NaN", "'rate'")]
    [InlineData("colour", "red", "'colour'")]
    public void Text_is_read_as_people_write_it_or_refused_by_name(string name, string text, string? refusal)
    {
        var values = new Dictionary<string, string> { ["rate"] = "1e-3", ["angle"] = "357", ["gauge"] = "2.3", ["metal"] = "tin", [name] = text };
        if (refusal is null)
        {
            Assert.Equal(new(1e-3, 357, 2.3, "tin"), Parts().Decode(Parts().Parse(values)));
        }
        else
        {
            Assert.Contains(refusal, Assert.Throws<ArgumentException>(() => Parts().Parse(values)).Message);
        }
    }
}
