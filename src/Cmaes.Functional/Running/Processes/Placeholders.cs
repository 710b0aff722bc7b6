using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>Puts a point's values into text. It makes one pass, so a value that looks like a placeholder stays text.</summary>
internal sealed partial class Placeholders(KeyValuePair<string, object>[] values)
{
    private readonly Dictionary<string, string> texts = values.ToDictionary(pair => pair.Key, pair => ProcessObjective.Text(pair.Value));

    public string In(string text) => Braced().Replace(text, match => texts.GetValueOrDefault(match.Groups[1].Value, match.Value));

    /// <summary>The file with every other byte as it was. Values go in as UTF-8, or as UTF-16 where its byte-order mark says so.</summary>
    public byte[] In(byte[] file)
    {
        if (Array.Find([Encoding.Unicode, Encoding.BigEndianUnicode], wide => file.AsSpan().StartsWith(wide.Preamble)) is { } marked)
        {
            return marked.GetBytes(In(marked.GetString(file)));
        }

        // Latin-1 has one letter for each byte.
        static string Bytewise(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));
        var bytewise = new Placeholders([.. texts.Select(pair => KeyValuePair.Create(Bytewise(pair.Key), (object)Bytewise(pair.Value)))]);
        return Encoding.Latin1.GetBytes(bytewise.In(Encoding.Latin1.GetString(file)));
    }

    public byte[] Json()
    {
        using var line = new MemoryStream();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            foreach (var (name, value) in values)
            {
                json.WritePropertyName(name);
                if (value is bool or int or long or decimal || (value is double number && double.IsFinite(number)))
                {
                    json.WriteRawValue(texts[name]);
                }
                else
                {
                    json.WriteStringValue(texts[name]);
                }
            }

            json.WriteEndObject();
        }

        line.WriteByte((byte)'\n');
        return line.ToArray();
    }

    [GeneratedRegex(@"\{([^{}\r\n]+)\}")]
    private static partial Regex Braced();
}
