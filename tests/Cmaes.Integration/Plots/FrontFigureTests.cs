using SkiaSharp;

namespace Cmaes.Integration.Plots;

public sealed class FrontFigureTests
{
    [Theory]
    [InlineData(2, 7, 1, "cost")]
    [InlineData(2, 1, 1e300, "<b>&")]
    [InlineData(3, 9, 1e-200, "費用")]
    public void The_front_and_its_knee_are_drawn_under_the_names_and_directions_of_the_objectives(int objectives, int size, double unit, string name)
    {
        string[] names = [name, "yield", "mass"];
        var found = Cma.Within([0, 0], [1, 1])
            .Pareto(size, maximize: [.. Enumerable.Range(0, objectives).Select(j => j == 1)])
            .Minimize(x => Vec.Of(unit * x[0] * x[0], x[0] - x[1] * x[1], 1 - x[1]).Slice(0, objectives), Stop.Evaluations(600), seed: 1);

        var figure = found.PlotFront(names[..objectives]) with { Width = 400 * (objectives - 1) };
        using var picture = SKBitmap.Decode(figure.ToPng());
        var text = System.Xml.Linq.XDocument.Parse(figure.ToSvg()).Root!.Value;

        // The key is in the first 45 rows.
        var panels = picture.Pixels.Skip(45 * picture.Width).ToHashSet();
        Assert.Contains(new SKColor(0xe0, 0x66, 0x0f), panels);
        Assert.Equal(size > 1, panels.Contains(new SKColor(0x0b, 0x5c, 0xad)));
        Assert.Contains($"{name}, lower is better", text);
        Assert.Contains("yield, higher is better", text);
    }

    [Fact]
    public void Points_far_beyond_the_front_do_not_squeeze_it()
    {
        var found = Cma.Full([0.5], 3).Pareto(5, [1, 1]).Minimize(x => [x[0], -x[0]], Stop.Evaluations(500), seed: 1);

        Assert.Contains(found.NonDominated, point => Math.Abs(point.Values[0]) > 2);
        Assert.All(new FrontChart(found, ["a", "b"]).Others, point => Assert.InRange(point.Values[0], -1.5, 1.5));
    }

    [Fact]
    public void An_empty_front_and_a_wrong_number_of_names_are_refused()
    {
        var search = Cma.Full([0, 0], 1).Pareto(3);

        Assert.Throws<ArgumentException>("result", () => search.Minimize(x => [double.NaN, 0], Stop.Evaluations(50)).PlotFront());
        Assert.Throws<ArgumentException>("names", () => search.Minimize(x => [x[0], x[1]], Stop.Evaluations(50)).PlotFront("one"));
    }
}
