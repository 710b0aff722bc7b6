using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>
/// Reads JSON a token at a time, holding no more of a stream than its longest token. It throws <see cref="EndOfStreamException"/>
/// if the text stops short, and otherwise what <see cref="IsMalformed"/> recognises.
/// </summary>
internal sealed class JsonTokens
{
    public const int MostDepth = 256;

    private readonly Stream stream;
    private byte[] buffer;
    private int start;
    private int end;
    private JsonReaderState state = new(new() { MaxDepth = MostDepth });

    // Where the current token's text lies in the buffer, and that text unescaped if it has escapes.
    private Range value;
    private string? unescaped;

    public JsonTokens(Stream stream) => (this.stream, buffer) = (stream, new byte[1 << 16]);

    public JsonTokens(ArraySegment<byte> whole) => (stream, buffer, start, end) = (Stream.Null, whole.Array!, whole.Offset, whole.Offset + whole.Count);

    public JsonTokenType Kind { get; private set; }

    public bool IsWhole => Kind == JsonTokenType.Number && !Raw.ContainsAny(".eE"u8);

    public string Text =>
        Kind is JsonTokenType.String or JsonTokenType.PropertyName ? unescaped ?? System.Text.Encoding.UTF8.GetString(Raw) : throw Wanted("a text");

    public long Whole => IsWhole && Utf8Parser.TryParse(Raw, out long whole, out _) ? whole : throw Wanted("a whole number");

    public double Number =>
        Kind == JsonTokenType.String ? ExactNumbers.Named(Text)
        : Kind == JsonTokenType.Number && Utf8Parser.TryParse(Raw, out double number, out _) ? number
        : throw Wanted("a number");

    private ReadOnlySpan<byte> Raw => buffer.AsSpan(value);

    public static bool IsMalformed(Exception error) => error is JsonException or FormatException or InvalidDataException;

    public JsonTokens Next()
    {
        while (!TryRead())
        {
            if (!Refill())
            {
                throw new EndOfStreamException();
            }
        }

        return this;
    }

    public JsonTokens Expect(JsonTokenType kind) => Kind == kind ? this : throw Wanted(kind.ToString());

    /// <summary>Moves past the next property's name, which must be this one, to its value.</summary>
    public JsonTokens Field(string name) => Next().Kind == JsonTokenType.PropertyName && Text == name ? Next() : throw Wanted($"the field '{name}'");

    /// <summary>Reads the array that starts here.</summary>
    public Vec Numbers()
    {
        Expect(JsonTokenType.StartArray);
        List<double> numbers = [];
        while (Next().Kind != JsonTokenType.EndArray)
        {
            numbers.Add(Number);
        }

        return Vec.Own([.. numbers]);
    }

    /// <summary>Appends the bytes of the base64 text here.</summary>
    public void DecodeTo(ArrayBufferWriter<byte> bytes)
    {
        var text = Expect(JsonTokenType.String).unescaped is null ? Raw : System.Text.Encoding.UTF8.GetBytes(Text);
        var status = Base64.DecodeFromUtf8(text, bytes.GetSpan(text.Length), out _, out var written);
        bytes.Advance(status == OperationStatus.Done ? written : throw Wanted("base64"));
    }

    /// <summary>Reads to the end, where there may be only white space.</summary>
    public void ExpectEnd()
    {
        do
        {
            start = buffer.AsSpan(start..end).ContainsAnyExcept(" \t\r\n"u8) ? throw new FormatException("More text follows its end.") : end;
        }
        while (Refill());
    }

    private bool TryRead()
    {
        var reader = new Utf8JsonReader(buffer.AsSpan(start..end), isFinalBlock: false, state);
        if (!reader.Read())
        {
            return false;
        }

        Kind = reader.TokenType;
        var first = start + (int)reader.TokenStartIndex + (Kind is JsonTokenType.String or JsonTokenType.PropertyName ? 1 : 0);
        (value, state, start) = (first..(first + reader.ValueSpan.Length), reader.CurrentState, start + (int)reader.BytesConsumed);
        try
        {
            unescaped = reader.ValueIsEscaped ? reader.GetString() : null;
            return true;
        }
        catch (InvalidOperationException notUnicode)
        {
            throw new FormatException(notUnicode.Message, notUnicode);
        }
    }

    private bool Refill()
    {
        if (stream == Stream.Null)
        {
            return false;
        }

        var rest = buffer.AsSpan(start..end);
        buffer = rest.Length < buffer.Length ? buffer : rest.Length < 1 << 30 ? new byte[2 * rest.Length] : throw new FormatException("A value has no end.");
        rest.CopyTo(buffer);
        var read = stream.ReadAtLeast(buffer.AsSpan(rest.Length), buffer.Length - rest.Length, throwOnEndOfStream: false);
        (start, end) = (0, rest.Length + read);
        return read > 0;
    }

    private FormatException Wanted(string what) => new($"Expected {what}, but found {Kind}.");
}
