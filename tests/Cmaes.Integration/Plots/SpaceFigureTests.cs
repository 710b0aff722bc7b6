namespace Cmaes.Integration.Plots;

public sealed class SpaceFigureTests
{
    [Fact]
    public void Each_mean_is_drawn_under_its_name_within_its_own_range()
    {
        var space = from rate in Space.Log("rate", 1e-8, 1e-4) from length in Space.Real("length", 1000, 5000) select (rate, length);
        var history = new RunHistory();
        space.Minimize(x => Math.Pow(Math.Log10(x.rate) + 7, 2) + Math.Pow(x.length / 1000 - 4, 2), 500, options: new() { Strategy = Cma.Full, Progress = history });

        var means = new Charts(history.Rows, history.Names, history.IsMaximizing).Mean().Curves;

        Assert.Equal([("rate", 0.25), ("length", 0.75)], means.Select(curve => (curve.Label, Math.Round(curve.Points[^1].Y, 3))));
        Assert.Contains("own range", history.PlotDiagnostics().ToSvg());
    }
}
