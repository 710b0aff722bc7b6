using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>Reads what <see cref="SnapshotWriter"/> wrote. The text declares no lengths, so memory grows only with what is really there.</summary>
internal sealed class SnapshotReader(JsonTokens json)
{
    private readonly ArrayBufferWriter<byte> bytes = new();

    /// <summary>The snapshot that starts at the current token.</summary>
    public Snapshot Read() => Value() as Snapshot ?? throw new FormatException("Expected an object with named fields.");

    private object Value() => json.Kind switch
    {
        JsonTokenType.Number when json.IsWhole => json.Whole,
        JsonTokenType.Number => json.Number,
        JsonTokenType.String => json.Text,
        JsonTokenType.StartArray => List(),
        _ => json.Expect(JsonTokenType.StartObject).Next().Kind == JsonTokenType.EndObject ? Snapshot.Empty : Object(),
    };

    private object Object() => json.Text switch
    {
        "$number" => Closed(json.Next().Number),
        "$vector" => Closed(json.Next().Numbers()),
        "$base64" => Closed(Packed()),
        _ => Fields(),
    };

    private object Closed(object value)
    {
        json.Next().Expect(JsonTokenType.EndObject);
        return value;
    }

    private Snapshot Fields()
    {
        var fields = new OrderedDictionary<string, object>();
        for (; json.Kind != JsonTokenType.EndObject; json.Next())
        {
            var name = json.Text is ['$', '$', ..] ? json.Text[1..] : json.Text;
            json.Next();
            if (!fields.TryAdd(name, Value()))
            {
                throw new FormatException($"The field '{name}' comes twice.");
            }
        }

        return Snapshot.Of(fields.Select(field => (field.Key, field.Value)));
    }

    private ValueList<Snapshot> List()
    {
        List<Snapshot> items = [];
        while (json.Next().Kind != JsonTokenType.EndArray)
        {
            items.Add(Read());
        }

        return new([.. items]);
    }

    // A matrix can pass the 2 GB that one array of bytes holds, so the chunks are gathered as doubles.
    private Vec Packed()
    {
        json.Next().Expect(JsonTokenType.StartArray);
        List<double[]> chunks = [];
        while (json.Next().Kind != JsonTokenType.EndArray)
        {
            bytes.ResetWrittenCount();
            json.DecodeTo(bytes);
            chunks.Add(bytes.WrittenCount % 8 == 0
                ? SnapshotWriter.LittleEndian(MemoryMarshal.Cast<byte, double>(bytes.WrittenSpan)).ToArray()
                : throw new FormatException("A vector ends in the middle of a number."));
        }

        var (elements, filled) = (Buffers.Fresh(chunks.Sum(chunk => chunk.Length)), 0);
        foreach (var chunk in chunks)
        {
            chunk.CopyTo(elements, filled);
            filled += chunk.Length;
        }

        return Vec.Own(elements);
    }
}
