using ScottPlot;
using SkiaSharp;

namespace Cmaes.Functional;

/// <summary>Lays out the four charts over one axis of evaluations.</summary>
internal sealed class Diagnostics
{
    private const float Heading = 36;
    private const float Footing = 26;
    private const float Caption = 20;

    private readonly Chart[] charts;
    private readonly Ruler evaluations;
    private readonly (long From, long To, int Number)[] laterRuns;

    public Diagnostics(IReadOnlyList<RunHistoryRow> rows, IReadOnlyList<string> names, bool maximizes)
    {
        var contents = new Charts(rows, names, maximizes);
        charts = [contents.Values(), contents.Mean(), contents.AxisLengths(), contents.StandardDeviations()];

        // A search that was recorded from a checkpoint on does not begin at 0.
        var (first, last) = (rows[0].Evaluations, Math.Max(rows[^1].Evaluations, 1));
        var start = 4 * first < last ? 0 : first;
        evaluations = rows.Count == 1 ? new(0, 2.0 * last) : new(start, last + 0.004 * (last - start));

        RunHistoryRow[] restarts = [.. rows.Skip(1).Where((row, k) => row.Restarts != rows[k].Restarts)];
        laterRuns = [.. restarts.Select((row, k) => (row.Evaluations, k + 1 < restarts.Length ? restarts[k + 1].Evaluations : last, row.Restarts))];
    }

    public void Draw(Sheet sheet, SKRect page)
    {
        var (width, height) = ((page.Width - 16) / 2, (page.Height - Caption - 6) / 2);
        for (var column = 0; column < 2; column++)
        {
            Chart[] pair = [charts[column], charts[column + 2]];
            var left = page.Left + 8 + column * width;
            var ticks = Math.Min(pair.Max(chart => Panel.RoomFor(chart.Ruler, height - Heading - Footing)), 0.35f * width);
            var labels = pair.Max(chart => EndLabels.RoomFor(sheet, chart, most: 0.2f * width));
            for (var row = 0; row < 2; row++)
            {
                var top = page.Top + row * height;
                Draw(sheet, pair[row], Whole(new(left + ticks, top + Heading, left + width - labels - 8, top + height - Footing)), labels, column + row == 0);
            }

            sheet.Write("evaluations", left + (ticks + width - labels - 8) / 2, page.Bottom - Caption, Ink.Muted, SKTextAlign.Center);
        }
    }

    private static SKRect Whole(SKRect area) => SKRectI.Round(area);

    private void Draw(Sheet sheet, Chart chart, SKRect area, float labels, bool namesRestarts)
    {
        using var panel = new Panel(area, evaluations, chart.Ruler);
        MarkRestarts(panel);
        foreach (var curve in chart.Curves)
        {
            panel.Line(curve.Points, curve.Color, curve.Width);
        }

        panel.Plot.Add.Markers(chart.Failures.Select(at => new Coordinates(evaluations.Place(at), 0.988)).ToArray(), MarkerShape.VerticalBar, 6, Ink.Red);
        panel.Draw(sheet);
        EndLabels.Draw(sheet, panel, chart, labels);

        var (y, room) = (area.Top - 14, area.Width + labels);
        var used = sheet.Write(chart.Title, area.Left, y, Ink.Text, size: 15, most: room) + 10;
        if (room - used > 60)
        {
            sheet.Write(chart.Note, area.Left + used, y + 1, Ink.Muted, size: Panel.TickSize, most: room - used);
        }

        if (chart.Failures.Count > 0)
        {
            sheet.Write("failures", area.Right - 4, area.Top + 15, Ink.Red, SKTextAlign.Right, size: 11);
        }

        if (namesRestarts)
        {
            NameRestarts(sheet, panel);
        }
    }

    private void MarkRestarts(Panel panel)
    {
        foreach (var (from, to, number) in laterRuns)
        {
            if (number % 2 == 1)
            {
                panel.Plot.Add.HorizontalSpan(evaluations.Place(from), evaluations.Place(to), Ink.Band).LineWidth = 0;
            }

            panel.Plot.Add.VerticalLine(evaluations.Place(from), 1, Ink.Muted.WithAlpha(laterRuns.Length > 20 ? 0.25 : 0.7), LinePattern.Dotted);
        }
    }

    private void NameRestarts(Sheet sheet, Panel panel)
    {
        const float Size = 11;
        foreach (var (from, to, number) in laterRuns)
        {
            string[] labels = [Invariant($"restart {number}"), Invariant($"{number}")];
            if (labels.FirstOrDefault(label => Sheet.Measure(label, Size) + 7 <= panel.X(to) - panel.X(from)) is { } fitting)
            {
                sheet.Write(fitting, panel.X(from) + 4, panel.Area.Bottom - 10, Ink.Muted, size: Size);
            }
        }
    }
}
