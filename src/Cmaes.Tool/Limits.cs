namespace Cmaes.Tool;

/// <summary>The sizes beyond which input is refused. docs/tool.md states them.</summary>
internal static class Limits
{
    public const int StudyBytes = 1 * Megabyte;
    public const int SheetBytes = 32 * Megabyte;
    public const int UnpackedWorkbookBytes = 256 * Megabyte;
    public const int SheetRows = 100_000;

    /// <summary>Rows times columns. A workbook's reader spends time on empty cells too.</summary>
    public const int SheetCells = 20_000_000;

    /// <summary>A space of more keeps no trial's point.</summary>
    public const int Variables = 1_000;
    public const int Objectives = 3;
    public const int Front = 500;
    public const int Constraints = 1_000;
    public const int Workers = 1_000;
    public const int TrialsAsked = 10_000;
    public const int Seconds = 365 * 24 * 3600;

    private const int Megabyte = 1 << 20;

    public static string InMegabytes(int bytes) => $"{bytes / Megabyte} MB";
}
