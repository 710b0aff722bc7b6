namespace Cmaes.Tool;

/// <summary>Counts and tables as text.</summary>
internal static class Wording
{
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Indented lines, with each column as wide as its widest cell.</summary>
    public static IEnumerable<string> Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => string.Concat(row.Select((cell, column) => $"  {cell.PadRight(widths[column])}")).TrimEnd());
    }
}
