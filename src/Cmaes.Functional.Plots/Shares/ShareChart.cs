using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>The empirical distribution of running times: the share of targets over a logarithmic budget.</summary>
internal sealed class ShareChart
{
    // About one for every two points of the figure's width.
    private const int Budgets = 300;

    private static readonly Ruler Shares = new(-0.01, 1.02);

    private readonly Ruler budgets;

    public ShareChart(Runtimes[] runs)
    {
        // Little happens within the first n evaluations, unless the whole budget is that small.
        var most = Math.Log10(Reach(runs));
        budgets = new(Math.Min(0, most - 1), most, IsLog: true);

        var labels = runs.GroupBy(run => run.Label).ToList();
        var problems = runs.Select(run => (run.Problem, run.Dimension)).Distinct().Count();
        Curve[] curves = [.. labels.Select((label, k) => new Curve(label.Key, Ink.Line(k, labels.Count), 2.2f, [.. Points([.. label])]))];
        Chart = new("Share of targets reached", Invariant($"{Counted(runs.Length, "run")} on {Counted(problems, "problem")}"), curves, IsLog: false);
    }

    public Chart Chart { get; }

    public void Draw(Sheet sheet, SKRect page)
    {
        var labels = EndLabels.RoomFor(sheet, Chart, most: 0.3f * page.Width);
        var left = page.Left + 8 + Panel.RoomFor(Shares, page.Height);
        SKRect area = SKRectI.Round(new(left, page.Top + 40, page.Right - labels - 8, page.Bottom - 52));
        using var panel = new Panel(area, budgets, Shares);
        foreach (var curve in Chart.Curves)
        {
            panel.Line(curve.Points, curve.Color, curve.Width);
        }

        panel.Draw(sheet);
        EndLabels.Draw(sheet, panel, Chart, labels);
        var used = sheet.Write(Chart.Title, area.Left, area.Top - 16, Ink.Text, size: 15) + 10;
        sheet.Write(Chart.Note, area.Left + used, area.Top - 15, Ink.Muted, size: Panel.TickSize, most: page.Right - area.Left - used);
        sheet.Write("evaluations / dimension", area.MidX, page.Bottom - 16, Ink.Muted, SKTextAlign.Center);
    }

    private static double Reach(Runtimes[] runs) => runs.Max(run => (double)run.Budget / run.Dimension);

    private static string Counted(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private IEnumerable<(double X, double Y)> Points(Runtimes[] runs)
    {
        var reach = Reach(runs);
        return Enumerable.Range(0, Budgets)
            .Select(k => Math.Pow(10, budgets.At((double)k / Budgets)))
            .TakeWhile(budget => budget < reach)
            .Append(reach)
            .Select(budget => (budget, runs.ShareOfTargets(budget)));
    }
}
