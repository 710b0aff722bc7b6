using System.Globalization;
using System.Text.Json;

namespace Cmaes.Functional;

/// <summary>Doubles in JSON with all their bits: the shortest decimal that gives them back, or a name where JSON has no number.</summary>
internal static class ExactNumbers
{
    // The bits of double.NaN on every platform. Other NaNs carry theirs.
    private const ulong PlainNaN = 0xFFF8_0000_0000_0000;

    /// <summary>Writes a number that always has a point or an exponent, or else a name.</summary>
    public static void WriteExact(this Utf8JsonWriter json, double value)
    {
        if (!double.IsFinite(value))
        {
            json.WriteStringValue(NameOf(value));
            return;
        }

        Span<byte> text = stackalloc byte[32];
        value.TryFormat(text, out var length, "R", CultureInfo.InvariantCulture);
        if (!text[..length].ContainsAny(".E"u8))
        {
            ".0"u8.CopyTo(text[length..]);
            length += 2;
        }

        json.WriteRawValue(text[..length], skipInputValidation: true);
    }

    public static void WriteExact(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteExact(value);
        }

        json.WriteEndArray();
    }

    /// <exception cref="FormatException">It is no name of a number.</exception>
    public static double Named(string name) => name switch
    {
        "Infinity" => double.PositiveInfinity,
        "-Infinity" => double.NegativeInfinity,
        "NaN" => BitConverter.UInt64BitsToDouble(PlainNaN),
        ['N', 'a', 'N', ':', .. { Length: 16 } bits] =>
            BitConverter.UInt64BitsToDouble(ulong.Parse(bits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)),
        _ => throw new FormatException("A text stands where a number should."),
    };

    private static string NameOf(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "Infinity" : "-Infinity")
        : BitConverter.DoubleToUInt64Bits(value) is not PlainNaN and var bits ? Invariant($"NaN:{bits:x16}")
        : "NaN";
}
