using SkiaSharp;

namespace Cmaes.Integration.Plots;

/// <summary>The code of docs/observing.md.</summary>
public sealed class ObservingExamples : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("cmaes-observing-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void Progress_history_and_figures()
    {
        var (strategy, reports) = (Cma.Full([3, 3], 1), new Reports());
        var (csv, png, svg) = (Path.Combine(folder, "run.csv"), Path.Combine(folder, "run.png"), Path.Combine(folder, "ellipses.svg"));
        Objective f = x => x[0] * x[0] + 10 * x[1] * x[1];
        IProgress<SearchProgress> progressBar = reports;

        Result result = strategy.Minimize(f, Stop.Evaluations(50_000), progress: new ConsoleProgress());

        var history = new RunHistory(names: ["width", "height"]);
        Result watched = strategy.Start().Evolve(f)
            .Until(Stop.Evaluations(50_000))
            .Report(progressBar)
            .Record(history)
            .ToResult();
        history.SaveCsv(csv);

        history.PlotDiagnostics().Save(png);

        State start = strategy.Start();
        Figure ellipses = start.Evolve(f).Take(40).Prepend(start).PlotEllipses(f);
        (ellipses with { Title = "The first 40 generations" }).Save(svg);

        Assert.Equal(result.State, watched.State);
        Assert.Equal((result.Evaluations, true), (reports[^1].Evaluations, reports[^1].IsFinal));
        Assert.Equal(result.Best.Value, RunHistory.LoadCsv(csv).ThrowIfFail().Rows[^1].BestSoFar);
        Assert.Equal(new SKSizeI(1650, 1050), SKBitmap.DecodeBounds(png).Size);
        Assert.Contains("The first 40 generations", File.ReadAllText(svg), StringComparison.Ordinal);
    }

    private sealed class Reports : List<SearchProgress>, IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => Add(value);
    }
}
