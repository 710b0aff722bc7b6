using System.Text.Json.Nodes;

namespace Cmaes.Tool;

/// <summary>The parts that the commands' JSON objects share.</summary>
internal static class Json
{
    public static JsonObject Settings(StudyFile study, Vec point) =>
        Named(study.Variables.Select(variable => variable.Name), study.Space.Decode(point).Select(Value));

    public static JsonObject Numbers(IEnumerable<string> names, IEnumerable<double> numbers) => Named(names, numbers.Select(Number));

    /// <summary>JSON has no infinity and no NaN.</summary>
    public static JsonNode? Number(double number) => double.IsFinite(number) ? number : null;

    private static JsonObject Named(IEnumerable<string> names, IEnumerable<JsonNode?> values) =>
        new(names.Zip(values, KeyValuePair.Create));

    private static JsonNode? Value(object value) => value switch
    {
        double number => Number(number),
        int whole => whole,
        long whole => whole,
        bool flag => flag,
        _ => (string)value,
    };
}
