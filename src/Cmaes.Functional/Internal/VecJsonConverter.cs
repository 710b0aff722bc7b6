using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cmaes.Functional;

/// <summary>Reads and writes a vector as a JSON array. JSON has no NaN or infinity, so those are strings.</summary>
internal sealed class VecJsonConverter : JsonConverter<Vec>
{
    public override Vec Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var (elements, isArray) = (new List<double>(), reader.TokenType == JsonTokenType.StartArray);
        while (isArray && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            elements.Add(
                reader.TokenType == JsonTokenType.String && reader.GetString() is ("NaN" or "Infinity" or "-Infinity") and var name
                    ? double.Parse(name, CultureInfo.InvariantCulture)
                    : reader.GetDouble());
        }

        return isArray ? Vec.From(elements) : throw new JsonException("A Vec must be an array of numbers.");
    }

    public override void Write(Utf8JsonWriter writer, Vec value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var element in value.AsSpan())
        {
            if (double.IsFinite(element))
            {
                writer.WriteNumberValue(element);
            }
            else
            {
                writer.WriteStringValue(element.ToString(CultureInfo.InvariantCulture));
            }
        }

        writer.WriteEndArray();
    }
}
