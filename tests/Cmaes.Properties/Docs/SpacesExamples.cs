using Cmaes.Properties.Storage;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/spaces.md.</summary>
public class SpacesExamples
{
    [Fact]
    public void Search()
    {
        Space<Design> space =
            from rate in Space.Log("rate", 1e-6, 1e-1)
            from length in Space.Real("length", 0, 200)
            from angle in Space.Periodic("angle", 0, 360)
            from count in Space.Integer("count", 1, 8)
            from gauge in Space.Stepped("gauge", 0.5, 3, step: 0.25)
            from metal in Space.Choice("metal", ["steel", "brass", "zinc"])
            select new Design(rate, length, angle, count, gauge, metal);

        Solution<Design> found = space.Minimize(design => Cost(design), budget: 2_000, seed: 7);
        Design best = found.Best;

        Assert.Equal((3, 1.25, "zinc"), (best.Count, best.Gauge, best.Metal));
        Assert.InRange(found.Value, 0, 1e-8);

        var cheapest = found.Trials.Where(trial => trial.Input.Metal == "brass").MinBy(trial => trial.Value);
        Assert.InRange(cheapest!.Value, 1, 2);

        Space<Design> light = space.SubjectTo(design => design.Length * design.Gauge - 100);
        Assert.True(light.Minimize(Cost, 200).Best is { Length: var l, Gauge: var g } && l * g <= 100);

        Evaluator evaluator = space.ToEvaluator((design, trial) => Simulate(design, $"runs/{trial.Number}", trial.Seed), workers: 4)
            .WithTimeout(TimeSpan.FromMinutes(10))
            .WithFailuresAsNaN();
        Solution<Design> simulated = space.Minimize(evaluator, budget: 300, options: new() { Workers = 4 });
        Assert.Equal(300, simulated.Evaluations);

        State state = space.Search(budget: 100).Start(seed: 7);
        while (state.Ended.IsNone)
        {
            state = state.Tell(state.Ask().Evaluate(point => Cost(space.Decode(point))));
        }

        Solution<Design> stepped = space.SolutionOf(state.ToResult());
        Assert.Equal(space.Minimize(Cost, 100, seed: 7).Best, stepped.Best);
    }

    [Fact]
    public void Dependence()
    {
        var tubes =
            from outer in Space.Real("outer", 10, 50)
            from inner in Space.Real("inner", 0, outer - 2)
            from isLined in Space.Boolean("lined")
            from lining in isLined ? Space.Stepped("lining", 0.1, 1, step: 0.1) : Space.Constant(0.0)
            select (outer, inner, lining);

        Assert.Equal(0.3, tubes.Minimize(tube => Math.Abs(tube.lining - 0.3) + tube.outer - tube.inner, 400).Best.lining);
    }

    [Fact]
    public void ChangingOnesMind()
    {
        using var folder = new ScratchFolder();
        var path = folder["study.jsonl"];
        static double Misfit(double x) => Math.Abs(x - 12);

        var options = new SpaceOptions { Journal = path };
        Space.Real("x", 0, 10).Minimize(Misfit, budget: 100, seed: 1, options);
        var wider = Space.Real("x", 0, 20).Minimize(Misfit, budget: 250, seed: 1, options);

        Assert.Equal(12, wider.Best, 1e-6);
    }

    [Fact]
    public void PlainVectors()
    {
        Strategy search = Cma.Auto([0, 0, 0], sigma: 2, budget: 500).WithCategories(index: 2, count: 5);
        var result = search.Minimize(x => x[0] * x[0] + Math.Abs(x[1] - 1) + (x[2] == 3 ? 0 : 1));

        Assert.Equal(3, result.Best.Point[2]);
        Assert.InRange(result.Evaluations, 400, 500);
    }

    private static double Simulate(Design design, string folder, int seed) => folder.Length > 0 && seed >= 0 ? Cost(design) : double.NaN;

    private static double Cost(Design design) =>
        Math.Pow(Math.Log10(design.Rate) + 3, 2) + Math.Pow(design.Length / 50 - 3, 2) + 1 - Math.Cos((design.Angle - 2) * Math.PI / 180)
        + Math.Abs(design.Count - 3) + Math.Abs(design.Gauge - 1.25) + (design.Metal == "zinc" ? 0 : 1);

    private sealed record Design(double Rate, double Length, double Angle, int Count, double Gauge, string Metal);
}
