using System.Text;

namespace Cmaes.Functional;

/// <summary>One record of a sheet, and the line that it begins on.</summary>
internal sealed record SheetRow(string[] Cells, int Line)
{
    /// <summary>Whether a line end follows it. One without may be cut short.</summary>
    public bool IsEnded { get; init; } = true;

    public string this[int column] => Cells.ElementAtOrDefault(column)?.Trim() ?? "";

    public StorageException Fault(string what) => new(StorageFault.Corrupt, Invariant($"Line {Line} {what}."));
}

/// <summary>A table as a spreadsheet saves it: with any separator and line ends, lines above its header, and empty rows.</summary>
internal sealed record Sheet(SheetRow Header, SheetRow[] Rows, char Separator)
{
    private const string Separators = ",;\t|";
    private const string Declaration = "sep=";

    // A quote that is never closed would otherwise have the rest of the file split again for each line.
    private const int MostLinesInARecord = 100;

    /// <summary>The table under the first line that is a header; null if none is.</summary>
    public static Sheet? Read(byte[] file, Func<string[], bool> isHeader)
    {
        var lines = Decoded(file).TrimEnd('\u001a', '\0').Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        var declared = lines[0].Trim('"').StartsWith(Declaration, StringComparison.OrdinalIgnoreCase) ? lines[0].Trim('"')[Declaration.Length..] : "";
        char[] separators = [.. declared.Take(1).Union(Separators)];
        foreach (var (index, line) in lines.Index())
        {
            foreach (var separator in separators)
            {
                if (Cells.Split(line, separator) is { } header && isHeader(header))
                {
                    SheetRow[] rows = [.. Records(lines, index + 1, separator).Where(row => !row.Cells.All(string.IsNullOrWhiteSpace))];
                    return new(new(header, index + 1), rows, separator);
                }
            }
        }

        return null;
    }

    private static IEnumerable<SheetRow> Records(string[] lines, int next, char separator)
    {
        while (next < lines.Length)
        {
            var first = next;
            string[]? cells = null;
            while (cells is null && next < Math.Min(lines.Length, first + MostLinesInARecord))
            {
                cells = Cells.Split(string.Join('\n', lines[first..++next]), separator);
            }

            yield return new(cells ?? throw new SheetRow([], first + 1).Fault("has a quote that is not closed"), first + 1)
            {
                IsEnded = next < lines.Length,
            };
        }
    }

    private static string Decoded(byte[] file)
    {
        // A byte-order mark overrules this. Without one, UTF-16 shows in the zero byte of its first letter.
        var unmarked = file switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => new UTF8Encoding(false, throwOnInvalidBytes: true),
        };
        try
        {
            using var reader = new StreamReader(new MemoryStream(file), unmarked, detectEncodingFromByteOrderMarks: true);
            return reader.ReadToEnd().TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException unknown)
        {
            throw new StorageException(
                StorageFault.Corrupt, "Its encoding is neither UTF-8 nor UTF-16, so its letters cannot be told. Save it as \"CSV UTF-8\".", unknown);
        }
    }
}
