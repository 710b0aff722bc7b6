namespace Cmaes.Tool;

/// <param name="Text">Without spaces around it.</param>
/// <param name="Number">What a workbook holds, if that is a number and not text.</param>
internal readonly record struct Cell(string Text, double? Number = null);

/// <param name="Number">As a spreadsheet counts, from 1.</param>
internal sealed record Row(int Number, Cell[] Cells)
{
    public Cell this[int? column] => column is { } index && index < Cells.Length ? Cells[index] : new("");
}

/// <summary>A workbook's sheet, or a text file split at one separator. Empty rows are left out.</summary>
internal sealed record Worksheet(string Name, char? Separator, IEnumerable<Row> Rows);

/// <summary>What the user says of a sheet that does not show it itself.</summary>
internal sealed record SheetHints(string? Encoding = null, string? Worksheet = null);
