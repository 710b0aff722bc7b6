namespace Cmaes.Functional;

/// <summary>A report as one line of text.</summary>
internal static class ProgressLine
{
    private const int LongestCause = 30;
    private const int LongestFinalCause = 200;

    /// <summary>The line in at most <paramref name="width"/> characters. A narrow one loses whole fields, the least needed first.</summary>
    public static string Of(SearchProgress report, int width)
    {
        (int Need, string? Text)[] fields =
        [
            (1, Clock(report.Elapsed)),
            (7, Invariant($"{report.Evaluations} evals")),
            (6, report.Failures.Count > 0 ? Invariant($"{report.Failures.Count} failed") : null),
            (8, report.NonDominatedCount > 0 ? Front(report) : Best(report)),
            (3, Invariant($"sigma {report.Sigma:0.0e+0}")),
            (0, report.AxisRatio < 1000 ? Invariant($"axis ratio {report.AxisRatio:0.#}") : Invariant($"axis ratio {report.AxisRatio:0.0e+0}")),
            (2, report.Restarts > 0 ? Invariant($"restart {report.Restarts}") : null),
            (5, Budget(report)),
            (4, Cause(report)),
            (0, report.BestPointText.Length > 0 ? $"at {Printable(report.BestPointText)}" : null),
        ];
        return Enumerable.Range(0, fields.Length + 1)
            .Select(least => string.Join("  ", fields.Where(field => field.Need >= least).Select(field => field.Text).OfType<string>()))
            .First(line => line.Length <= width);
    }

    private static string Best(SearchProgress report) =>
        double.IsNaN(report.BestValue) ? "best none" : Invariant($"best {report.BestValue:g7}{(report.Violation == 0 ? "" : " (infeasible)")}");

    private static string Front(SearchProgress report) =>
        Invariant($"{report.NonDominatedCount} non-dominated") + (double.IsNaN(report.Hypervolume) ? "" : Invariant($", hypervolume {report.Hypervolume:g7}"));

    /// <summary>The beginning of the most frequent cause. Its text comes from outside, so only printable ASCII reaches the terminal.</summary>
    private static string? Cause(SearchProgress report)
    {
        if (report.Failures.Causes is not [{ Message: not FailureCause.Unstated and var message }, ..])
        {
            return null;
        }

        var shown = Printable(message);
        var longest = report.IsFinal ? LongestFinalCause : LongestCause;
        return $"({(shown.Length <= longest ? shown : shown[..longest] + "...")})";
    }

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsWhiteSpace(letter) ? ' ' : letter is > ' ' and <= '~' ? letter : '?'));

    // In the first second the pace is mostly the compiler's.
    private static string? Budget(SearchProgress report) => report switch
    {
        { Spent: { } spent, Remaining: { } remaining, IsFinal: false, Elapsed.TotalSeconds: >= 1 } =>
            Invariant($"{(int)(100 * spent)}%, {Clock(remaining)} left"),
        { Spent: { } spent } => Invariant($"{Math.Round(100 * spent)}%"),
        _ => null,
    };

    private static string Clock(TimeSpan time) =>
        time.Days > 0 ? Invariant($"{time.Days}d {time:hh\\:mm}") : time.Hours > 0 ? Invariant($"{time:h\\:mm\\:ss}") : Invariant($"{time:m\\:ss}");
}
