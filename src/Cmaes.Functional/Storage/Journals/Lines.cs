using Microsoft.Win32.SafeHandles;

namespace Cmaes.Functional;

/// <summary>One line of a file.</summary>
/// <param name="Text">Its bytes without the line end; valid until the next line is read.</param>
/// <param name="End">The offset after it, line end included.</param>
/// <param name="IsEnded">Whether it has a line end. Only the last line can lack one.</param>
internal readonly record struct Line(ArraySegment<byte> Text, long End, bool IsEnded);

internal static class Lines
{
    /// <summary>The lines from an offset on, with LF or CRLF ends. Memory is that of the longest.</summary>
    public static IEnumerable<Line> Of(SafeFileHandle file, long offset, int room = 1 << 14)
    {
        var (buffer, start, end) = (new byte[room], 0, 0);
        while (true)
        {
            if (buffer.AsSpan(start..end).IndexOf((byte)'\n') is >= 0 and var length)
            {
                yield return new(Trimmed(new(buffer, start, length)), offset += length + 1, IsEnded: true);
                start += length + 1;
                continue;
            }

            var rest = new ArraySegment<byte>(buffer, start, end - start);
            buffer = rest.Count < buffer.Length ? buffer
                : rest.Count < 1 << 30 ? new byte[2 * rest.Count]
                : throw new StorageException(StorageFault.Corrupt, "It is corrupt: a line has no end. Use an undamaged copy.");
            rest.CopyTo(buffer);
            (start, end) = (0, rest.Count + RandomAccess.Read(file, buffer.AsSpan(rest.Count), offset + rest.Count));
            if (end == rest.Count)
            {
                yield return new(Trimmed(new(buffer, 0, end)), offset + end, IsEnded: false);
                yield break;
            }
        }
    }

    private static ArraySegment<byte> Trimmed(ArraySegment<byte> text) => text[..text.AsSpan().TrimEnd(" \t\r"u8).Length];
}
