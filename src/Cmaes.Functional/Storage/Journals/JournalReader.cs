using System.Buffers.Text;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>A place between two lines of a journal, with what it takes to read or write on from there.</summary>
/// <param name="Offset">In bytes.</param>
/// <param name="Lines">How many lie before it.</param>
/// <param name="Sum">Their checksum.</param>
/// <param name="LacksLineEnd">Whether the line before is whole but for its end.</param>
internal readonly record struct Bookmark(long Offset, long Lines, Checksum Sum, bool LacksLineEnd);

/// <summary>Reads a journal, checking every line. It drops a torn last line and throws <see cref="StorageException"/> for any other damage.</summary>
internal static class JournalReader
{
    public static SafeFileHandle Open(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>The header and the place after it. A journal that has recorded nothing yet has none.</summary>
    public static (JournalHeader? Header, Bookmark After) Header(SafeFileHandle file) =>
        Sound(file, new(RequireOpening(file), 0, default, false))
            .Select(line => ((JournalHeader?)Parse(JournalFormat.ReadHeader, line), line.After)).FirstOrDefault();

    public static IEnumerable<(JournalEntry Entry, Bookmark After)> Entries(SafeFileHandle file, Bookmark from) =>
        Sound(file, from).Select(line => (Parse(JournalFormat.ReadEntry, line), line.After));

    /// <summary>The first entry from an offset on, which has been checked before.</summary>
    public static JournalEntry EntryAt(SafeFileHandle file, long offset) =>
        Parse(JournalFormat.ReadEntry, (Lines.Of(file, offset, room: 1 << 10).FirstOrDefault(line => line.Text.Count > 0).Text, default));

    /// <summary>The entries of the whole file, which is open while they are enumerated.</summary>
    public static IEnumerable<JournalEntry> Entries(string path)
    {
        using var file = Open(path);
        var (header, after) = Header(file);
        foreach (var (entry, _) in header is null ? [] : Entries(file, after))
        {
            yield return entry;
        }
    }

    private static IEnumerable<(ArraySegment<byte> Text, Bookmark After)> Sound(SafeFileHandle file, Bookmark at)
    {
        // A bookmark that lacks its line end reads that end as an empty line.
        var (number, torn) = (at.Lines - (at.LacksLineEnd ? 1 : 0), default(long?));
        foreach (var line in Lines.Of(file, at.Offset))
        {
            number++;
            if (line.Text.Count == 0)
            {
                continue;
            }

            if (torn is null && JournalFormat.Verify(line.Text, at.Sum) is { } sum)
            {
                yield return (line.Text, at = new(line.End, number, sum, !line.IsEnded));
            }
            else
            {
                torn = torn is null && CanBeTorn(line)
                    ? number
                    : throw Damaged(torn ?? number, "Its checksum does not match, so it was changed or a line before it is lost.");
            }
        }
    }

    // A write that was cut off lacks its end, or has zeros where the disk got no data. It never spans two records.
    private static bool CanBeTorn(Line line) => (!line.IsEnded || line.Text.AsSpan().Contains((byte)0)) && line.Text.AsSpan().Count("\"point\":["u8) <= 1;

    /// <summary>Makes sure that this is a journal of a known version, or the torn beginning of one, and gives the offset of its first line.</summary>
    private static int RequireOpening(SafeFileHandle file)
    {
        const int Probed = 64;
        Span<byte> first = stackalloc byte[Probed];
        first = first[..RandomAccess.Read(file, first, 0)];
        var skipped = first.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
        var text = first[skipped..].TrimEnd((byte)0);
        if (text.StartsWith(JournalFormat.Opening))
        {
            return Utf8Parser.TryParse(text[JournalFormat.Opening.Length..], out long version, out _) && version > JournalFormat.Version
                ? throw Stored.Newer(version, JournalFormat.Version)
                : skipped;
        }

        // A short probe saw the whole file. A second look might find what a writer has added since, and take that for damage.
        return (first.Length < Probed && JournalFormat.Opening.StartsWith(text)) || IsZeroedHeader(file, skipped)
            ? skipped
            : throw new StorageException(
                StorageFault.Corrupt,
                $"It is corrupt, or no journal: one is UTF-8 and begins with {{\"format\":\"{JournalFormat.Name}\". Give a journal as it was written, or a new path.");
    }

    // A crash may have left zeros for any of the header's blocks. What remains must be a header's, so that no other file is overwritten.
    private static bool IsZeroedHeader(SafeFileHandle file, int offset)
    {
        byte[][] lines = [.. Lines.Of(file, offset).Where(line => line.Text.Count > 0).Take(2).Select(line => line.Text.ToArray())];
        return lines is [var only]
            && only.Contains((byte)0)
            && only.All(letter => letter is 0 or (>= (byte)' ' and <= (byte)'~'))
            && only.Take(JournalFormat.Opening.Length).Index().All(at => at.Item == 0 || at.Item == JournalFormat.Opening[at.Index])
            && only.AsSpan().IndexOf("\"point\":["u8) < 0;
    }

    private static T Parse<T>(Func<ArraySegment<byte>, T> read, (ArraySegment<byte> Text, Bookmark After) line)
    {
        try
        {
            return read(line.Text);
        }
        catch (Exception error) when (error is EndOfStreamException || JsonTokens.IsMalformed(error))
        {
            throw Damaged(line.After.Lines, error.Message);
        }
    }

    private static StorageException Damaged(long line, string how) => new(
        StorageFault.Corrupt, Invariant($"It is corrupt at line {line}. {how} Use an undamaged copy, or a copy of the lines before that one."));
}
