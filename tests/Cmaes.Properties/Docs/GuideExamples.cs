using System.Globalization;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

/// <summary>The code of README.md and of the guides for newcomers. What it prints must stand on the page.</summary>
public sealed class GuideExamples : IDisposable
{
    private readonly CultureInfo culture = CultureInfo.CurrentCulture;

    public GuideExamples() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    // It stands in for System.Console, so that the lines are those of the page.
    private StringWriter Console { get; } = new(CultureInfo.InvariantCulture) { NewLine = "\n" };

    public void Dispose()
    {
        CultureInfo.CurrentCulture = culture;
        Console.Dispose();
    }

    [Fact]
    public void Readme()
    {
        var space =
            from rate in Space.Log("rate", 1e-6, 1e-1)
            from layers in Space.Integer("layers", 1, 8)
            from metal in Space.Choice("metal", ["steel", "brass", "zinc"])
            select (rate, layers, metal);

        var best = space.Minimize(d => Cost(d.rate, d.layers, d.metal), budget: 500, seed: 7).Best;
        Console.WriteLine($"{best.rate:G2}, {best.layers}, {best.metal}");   // 0.001, 5, zinc

        static double Cost(double rate, int layers, string metal) =>
            Math.Pow(Math.Log10(rate) + 3, 2) + Math.Abs(layers - 5) + (metal == "zinc" ? 0 : 1);

        CmaState s0 = Cma.Full(mean: [3, 3], sigma: 1).Start(seed: 7);
        CmaState s1 = s0.Tell(s0.Ask().Evaluate(x => x[0] * x[0] + x[1] * x[1]));   // s0 is unchanged
        CmaState s2 = s1 with { Distribution = s1.Distribution with { Sigma = 0.1 } };

        Assert.Equal("0.001, 5, zinc\n", Console.ToString());
        Assert.InRange(Cost(best.rate, best.layers, best.metal), 0, 1e-6);
        Assert.Equal((0, 1, 0.1), (s0.Generation, s2.Generation, s2.Distribution.Sigma));
    }

    [Fact]
    public void A_first_search()
    {
        static double Rosenbrock(double[] x) => 100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2);

        Result result = Cma.Auto(mean: [-1, 2], sigma: 0.5, budget: 5_000).Minimize(Rosenbrock, Stop.Target(1e-10), seed: 7);
        Console.WriteLine($"{result.Best.Point:F3}, stopped by {result.Reason.Name}");

        AssertShownIn("first-search.md");
    }

    [Fact]
    public void Bounds_and_a_constraint()
    {
        static double Metal(double[] x) => 2 * Math.PI * x[0] * (x[0] + x[1]);

        Strategy search = Cma.Auto(mean: [3, 20], sigma: 2, budget: 2_000)
            .Within(lower: [1, 1], upper: [20, 40])                       // radius and height, in cm
            .SubjectTo(x => 1000 - Math.PI * x[0] * x[0] * x[1]);         // at most 0 if it holds a litre

        Result can = search.Minimize(Evaluator.Parallel(Metal));
        Console.WriteLine($"radius and height {can.Best.Point:F2}, feasible: {can.Best.IsFeasible}");

        AssertShownIn("first-search.md");
    }

    [Fact]
    public void Named_variables()
    {
        var space =
            from rate in Space.Log("rate", 1e-6, 1e-1)
            from layers in Space.Integer("layers", 1, 8)
            from metal in Space.Choice("metal", ["steel", "brass", "zinc"])
            select (Rate: rate, Layers: layers, Metal: metal);

        var found = space.Minimize(d => Math.Pow(Math.Log10(d.Rate) + 3, 2) + Math.Abs(d.Layers - 5) + (d.Metal == "brass" ? 0 : 1), budget: 500);
        Console.WriteLine($"{found.Best.Metal}, {found.Best.Layers} layers, rate {found.Best.Rate:G2}");

        AssertShownIn("first-search.md");
    }

    [Fact]
    public void Watching_the_cloud()
    {
        var states = Cma.Full(mean: [3, 3], sigma: 1).Start(seed: 1).Evolve(x => x[0] * x[0] + 10_000 * x[1] * x[1]);
        foreach (State s in states.Where(s => s.Generation % 20 == 1).Take(5))
        {
            Console.WriteLine($"generation {s.Generation,2}: sigma {s.Distribution.Sigma:0.0e+0}, axis ratio {s.Distribution.AxisRatio:F0}");
        }

        AssertShownIn("how-it-works.md");
    }

    [Fact]
    public void Reading_a_failed_search()
    {
        static double Cost(double[] x) => double.Parse(File.ReadAllText("outptu.txt"), null);

        Result result = Cma.Auto(mean: [1, 1], sigma: 0.5, budget: 200).Minimize(Evaluator.Serial(Cost).WithFailuresAsNaN());
        Console.WriteLine($"{result.Reason.Name}: {result.Failures.Count} of {result.Evaluations} failed");

        AssertShownIn("when-a-search-disappoints.md");
        Assert.Contains("outptu.txt", result.Failures.Causes[0].Message);
    }

    private void AssertShownIn(string guide) => Assert.True(
        File.ReadAllText(Path.Combine(SharedData.Repository, "docs", "guides", guide)).Contains($"```text\n{Console}```", StringComparison.Ordinal),
        $"The guide does not show:\n{Console}");
}
