using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>Writes a snapshot as JSON, streaming long vectors. The kinds that JSON lacks are objects with one key that starts with '$'.</summary>
internal static class SnapshotWriter
{
    private const int MostDecimal = 100;
    private const int ChunkLength = 3072;

    // The default would turn half a surrogate pair into another character, and the state into another state.
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    public static JsonWriterOptions Options(bool indented) => new() { Indented = indented, IndentSize = 1, NewLine = "\n", MaxDepth = JsonTokens.MostDepth };

    public static void WriteSnapshot(this Utf8JsonWriter json, Snapshot snapshot)
    {
        json.WriteStartObject();
        foreach (var (name, value) in snapshot.Fields)
        {
            json.WritePropertyName(Strict.GetBytes(name.StartsWith('$') ? '$' + name : name));
            json.WriteValue(value);
        }

        json.WriteEndObject();
    }

    private static void WriteValue(this Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double number when double.IsFinite(number):
                json.WriteExact(number);
                break;
            case double number:
                json.WriteStartObject();
                json.WritePropertyName("$number");
                json.WriteExact(number);
                json.WriteEndObject();
                break;
            case string text:
                json.WriteStringValue(Strict.GetBytes(text));
                break;
            case Vec vector:
                json.WriteVector(vector);
                break;
            case ValueList<Snapshot> list:
                json.WriteStartArray();
                foreach (var item in list)
                {
                    json.WriteSnapshot(item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteSnapshot((Snapshot)value);
                break;
        }

        json.FlushIfFull();
    }

    private static void WriteVector(this Utf8JsonWriter json, ReadOnlySpan<double> vector)
    {
        json.WriteStartObject();
        if (vector.Length <= MostDecimal)
        {
            json.WriteExact("$vector", vector);
        }
        else
        {
            json.WriteStartArray("$base64");
            for (var first = 0; first < vector.Length; first += ChunkLength)
            {
                json.WriteBase64StringValue(MemoryMarshal.AsBytes(LittleEndian(vector.Slice(first, Math.Min(ChunkLength, vector.Length - first)))));
                json.FlushIfFull();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    /// <summary>Converts between this machine's byte order and the file's, in either direction.</summary>
    public static ReadOnlySpan<double> LittleEndian(ReadOnlySpan<double> values)
    {
        if (BitConverter.IsLittleEndian)
        {
            return values;
        }

        var swapped = new long[values.Length];
        BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<double, long>(values), swapped);
        return MemoryMarshal.Cast<long, double>(swapped);
    }

    private static void FlushIfFull(this Utf8JsonWriter json)
    {
        if (json.BytesPending > 1 << 18)
        {
            json.Flush();
        }
    }
}
