using SkiaSharp;

namespace Cmaes.Integration.Plots;

public sealed class ShareFigureTests
{
    private static readonly TestProblem Bowl = new("bowl", x => x[0] * x[0] + x[1] * x[1]);

    [Fact]
    public void Each_label_has_a_rising_line_that_ends_at_its_own_budget_with_its_share()
    {
        Experiment[] experiments = [new(Cma.Full([3, 3], 1), Bowl, 1, budget: 2000), new(Cma.Separable([3, 3], 1), Bowl, 1, budget: 100)];
        var runs = experiments.Run();
        var curves = new ShareChart([.. runs]).Chart.Curves;

        Assert.Equal(["Full", "Separable"], curves.Select(curve => curve.Label));
        Assert.Equal([(1000.0, 1.0), (50.0, runs[1].Hits.Count / 51.0)], curves.Select(curve => curve.Points[^1]));
        Assert.All(curves, curve => Assert.Equal(curve.Points.OrderBy(point => point.Y), curve.Points));
    }

    [Theory]
    [InlineData(1, 1, "one evaluation")]
    [InlineData(1, long.MaxValue, "no budget")]
    [InlineData(40, 300, "<b>&")]
    public void Awkward_experiments_still_give_a_figure(int labels, long budget, string label)
    {
        var figure = Enumerable.Range(0, labels)
            .Select(k => new Experiment(Cma.Full([3, 3], 1), Bowl, k, budget) { Label = $"{label} {k}" })
            .Run()
            .PlotShares();
        using var picture = SKBitmap.Decode(figure.ToPng());

        Assert.Contains(picture.Pixels, pixel => pixel.Blue > pixel.Red + 90);
        Assert.Contains(label, System.Xml.Linq.XDocument.Parse(figure.ToSvg()).Root!.Value);
    }

    [Fact]
    public void No_runs_are_refused() => Assert.Throws<ArgumentException>("runs", () => Array.Empty<Runtimes>().PlotShares());
}
