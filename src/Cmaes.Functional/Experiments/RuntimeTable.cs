namespace Cmaes.Functional;

/// <summary>Lays out expected running times in aligned columns.</summary>
internal static class RuntimeTable
{
    public static string Of(Runtimes[] runs, double? target)
    {
        string[] labels = [.. runs.Select(run => run.Label).Distinct()];
        List<string[]> rows = [["problem", "n", .. labels.Select(OnOneLine)]];
        foreach (var row in runs.GroupBy(run => (run.Problem, run.Dimension)))
        {
            var cells = labels.Select(label => Cell([.. row.Where(run => run.Label == label)], target));
            rows.Add([OnOneLine(row.Key.Problem), Invariant($"{row.Key.Dimension}"), .. cells]);
        }

        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Aligned(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        return string.Join(Environment.NewLine, rows.Select(row => string.Join("  ", row.Select(Aligned))));
    }

    private static string Cell(Runtimes[] runs, double? target)
    {
        var successes = runs.Count(run => run.HitOf(target) is not null);
        return runs.Length == 0 ? "-"
            : successes == 0 ? Invariant($"∞ (0/{runs.Length})")
            : Invariant($"{runs.ExpectedRunningTime(target):N0} ({successes}/{runs.Length})");
    }

    private static string OnOneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
