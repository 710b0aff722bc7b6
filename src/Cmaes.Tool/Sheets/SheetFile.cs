using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Cmaes.Tool;

/// <summary>Splits a workbook or a text file into cells.</summary>
internal static class SheetFile
{
    private const string Separators = ",;\t|";
    private const string Declaration = "sep=";

    // Windows in Western and Central Europe, Cyrillic, Greek, Turkish, Hebrew, Arabic, Baltic, Thai and East Asia; then DOS and the old Mac.
    private static readonly int[] CodePages = [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 850, 866, 10000];

    /// <summary>Each sheet of a workbook, or a text split at each separator that it may have.</summary>
    /// <param name="words">The study's names and choices, which tell a legacy code page.</param>
    public static IEnumerable<Worksheet> Read(string name, byte[] bytes, SheetHints hints, IEnumerable<string> words)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return Workbook(name, bytes);
        }

        var text = hints.Encoding is { } given
            ? InputFile.Decode(bytes, Named(given))
            : InputFile.AsUnicode(bytes) ?? Legacy(name, bytes, words);
        var opening = text.AsSpan().TrimStart('"');
        var isDeclared = opening.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase) && opening.Length > Declaration.Length;
        var separators = isDeclared ? Separators.Prepend(opening[Declaration.Length]).Distinct() : Separators;
        var utf8 = Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"));
        return separators.Select(separator => new Worksheet(name, separator, Split(name, utf8, separator)));
    }

    private static Encoding Named(string name)
    {
        try
        {
            return int.TryParse(name, CultureInfo.InvariantCulture, out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new Refusal($"There is no encoding {Refusal.Quote(name)}. Give one like windows-1252 or shift_jis.");
        }
    }

    /// <summary>
    /// The text in the code page under which it has the most of the study's own words. No other letter outside ASCII is ever
    /// used.
    /// </summary>
    private static string Legacy(string name, byte[] bytes, IEnumerable<string> words)
    {
        const int MostWords = 200;
        string[] telling = [.. words.Where(word => !Ascii.IsValid(word)).Select(word => word.Normalize()).Distinct().Take(MostWords)];
        var readings = (telling.Length == 0 ? CodePages[..1] : CodePages).Select(page => Encoding.GetEncoding(page)).Select(encoding =>
        {
            var text = encoding.GetString(bytes);
            return (Encoding: encoding, Found: Array.FindAll(telling, word => text.Contains(word, StringComparison.OrdinalIgnoreCase)));
        }).OrderByDescending(reading => reading.Found.Length).ToList();

        var best = readings[0];
        var rival = readings.Find(other => other.Found.Length == best.Found.Length && !other.Found.SequenceEqual(best.Found));
        return rival.Encoding is null
            ? InputFile.Decode(bytes, best.Encoding)
            : throw new Refusal(
                $"'{name}' may be in {best.Encoding.WebName} or in {rival.Encoding.WebName}. Say which with --encoding, or save it as \"CSV UTF-8\".");
    }

    private static IEnumerable<Row> Split(string name, byte[] utf8, char separator)
    {
        using var reader = ExcelReaderFactory.CreateCsvReader(
            new MemoryStream(utf8), new() { AutodetectSeparators = [separator], FallbackEncoding = Encoding.UTF8 });
        foreach (var row in Rows(name, reader))
        {
            yield return row;
        }
    }

    private static List<Worksheet> Workbook(string name, byte[] bytes)
    {
        try
        {
            RequireSize(name, bytes);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<Worksheet> sheets = [];
            do
            {
                sheets.Add(new(reader.Name, null, [.. Rows(name, reader)]));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (InvalidPasswordException)
        {
            throw new Refusal($"'{name}' has a password. Save a copy without one.");
        }
        catch (Exception damage) when (damage is not Refusal)
        {
            // The reader has no exception of its own for a damaged file.
            throw new Refusal($"'{name}' is damaged, or no Excel workbook. Save it as .xlsx or CSV. ({damage.Message})");
        }
    }

    private static void RequireSize(string name, byte[] bytes)
    {
        using var zip = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (zip?.Entries.Sum(entry => entry.Length) > Limits.UnpackedWorkbookBytes)
        {
            throw new Refusal(
                $"'{name}' unpacks to more than the limit of {Limits.InMegabytes(Limits.UnpackedWorkbookBytes)}. Save the trials alone.");
        }
    }

    private static IEnumerable<Row> Rows(string name, IExcelDataReader reader)
    {
        if ((long)reader.RowCount * reader.FieldCount > Limits.SheetCells)
        {
            throw new Refusal(
                $"'{name}' is above the limit of {Limits.SheetCells:N0} cells, empty ones included. Copy the trials to a new file.");
        }

        for (var number = 1; reader.Read(); number++)
        {
            object?[] values = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            var cells = Array.ConvertAll(values[..(Array.FindLastIndex(values, value => value is not null) + 1)], CellOf);
            if (Array.Exists(cells, cell => cell.Text.Length > 0))
            {
                yield return new(number, cells);
            }
        }
    }

    private static Cell CellOf(object? value) => new(
        Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        value switch { double number => number, int whole => whole, _ => null });
}
