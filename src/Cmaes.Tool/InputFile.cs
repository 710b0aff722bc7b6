using System.Text;

namespace Cmaes.Tool;

/// <summary>Reads what a person has saved.</summary>
internal static class InputFile
{
    public static byte[] Read(string path, int most, string advice)
    {
        if (!File.Exists(path))
        {
            throw new Refusal(Directory.Exists(path) ? $"'{path}' is a folder. {advice}" : $"There is no file '{path}'. {advice}");
        }

        // A spreadsheet keeps its file open for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Read(file, path, most);
    }

    public static byte[] Read(Stream stream, string name, int most)
    {
        using var all = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            all.Write(block, 0, count);
            if (all.Length > most)
            {
                throw new Refusal($"'{name}' is above the limit of {Limits.InMegabytes(most)}.");
            }
        }

        return all.ToArray();
    }

    /// <summary>The text, if it is in one of Unicode's encodings.</summary>
    public static string? AsUnicode(byte[] bytes)
    {
        // A byte-order mark overrules this. Without one, UTF-16 shows in the zero byte of its first letter.
        var unmarked = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => null,
        };
        var isWide = unmarked is not null || bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        return isWide || System.Text.Unicode.Utf8.IsValid(bytes) ? Decode(bytes, unmarked ?? Encoding.UTF8) : null;
    }

    public static string Decode(byte[] bytes, Encoding encoding)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);

        // Joined files have a byte-order mark in the middle, and DOS programs end a file with Ctrl+Z.
        return reader.ReadToEnd().Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\u001a', '\0');
    }
}
