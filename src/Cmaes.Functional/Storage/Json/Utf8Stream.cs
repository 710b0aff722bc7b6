using System.Text;

namespace Cmaes.Functional;

/// <summary>A stream's text as UTF-8 without a byte-order mark, whichever mark an editor or shell gave it. Disposing leaves the stream open.</summary>
internal sealed class Utf8Stream(ReadOnlyMemory<byte> peeked, Stream rest) : Stream
{
    // UTF-32's mark begins like UTF-16's.
    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static Stream Over(Stream stream)
    {
        var room = new byte[4];
        var first = room.AsMemory(0, stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false));
        var encoding = Array.Find(Marked, candidate => first.Span.StartsWith(candidate.Preamble));
        var unmarked = new Utf8Stream(first[(encoding?.Preamble.Length ?? 0)..], stream);
        return encoding is null or UTF8Encoding ? unmarked : Encoding.CreateTranscodingStream(unmarked, encoding, Encoding.UTF8);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (peeked.IsEmpty)
        {
            return rest.Read(buffer);
        }

        var count = Math.Min(peeked.Length, buffer.Length);
        peeked.Span[..count].CopyTo(buffer);
        peeked = peeked[count..];
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
