using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmaes.Functional;

/// <summary>Finds a history's columns by name, in any order, case and spacing, among others.</summary>
internal sealed partial class HistoryColumns(SheetRow header)
{
    private readonly ILookup<string, int> places = header.Cells.Index().ToLookup(cell => Key(cell.Item), cell => cell.Index);

    /// <summary>Whether these cells are the header, whole or not.</summary>
    public static bool IsHeader(string[] cells) => cells.Select(Key).Intersect(HistoryCsv.FixedColumns.Select(Key)).Count() > HistoryCsv.FixedColumns.Count / 2;

    public int Of(string name) => places[Key(name)].ToArray() switch
    {
        [var only] => only,
        [] => throw header.Fault($"does not have all the columns of a history: '{name}' is missing"),
        _ => throw header.Fault($"has two columns '{name}'. Delete or rename one"),
    };

    /// <summary>The column of each name in <see cref="HistoryCsv.Header"/>.</summary>
    public int[] Of(HistoryLayout? layout) => [.. HistoryCsv.Header(layout).Select(Of)];

    public HistoryLayout Layout(int dimension, bool maximizes)
    {
        // A name may end in spaces of its own, so they go only where the other cells have gained some too.
        var isPadded = HistoryCsv.FixedColumns.Any(name => char.IsWhiteSpace(header.Cells[Of(name)][^1]));
        (int Index, string Name)[] variables =
        [
            .. from cell in header.Cells
               let match = Indexed().Match(isPadded ? cell.TrimEnd() : cell)
               where match.Groups["kind"].Value.Equals("mean", StringComparison.OrdinalIgnoreCase)
               select (int.Parse(match.Groups["index"].ValueSpan, CultureInfo.InvariantCulture), Cells.Unescaped(match.Groups["name"].Value)),
        ];
        var deviations = places.Count(key => key.Key.StartsWith("std[", StringComparison.Ordinal));
        if (dimension < 1 || variables.Length < deviations || variables.Any(variable => variable.Index >= dimension))
        {
            throw header.Fault(Invariant($"does not have the columns of a history in {dimension} variables: a mean and a std for each that it follows"));
        }

        // The variables' order is the user's choice in a file as it was written, and chance in one whose columns were moved.
        var asWritten = Following(variables);
        var columns = Of(asWritten);
        return columns.SequenceEqual(columns.Order()) ? asWritten : Following([.. variables.OrderBy(variable => variable.Index)]);

        HistoryLayout Following((int Index, string Name)[] followed) =>
            new(dimension, maximizes, [.. followed.Select(variable => variable.Index)], [.. followed.Select(variable => variable.Name)])
            {
                HasRanges = places.Any(key => key.Key.StartsWith("position[", StringComparison.Ordinal)),
            };
    }

    private static string Key(string cell) =>
        Indexed().Match(cell) is { Success: true } match
            ? $"{match.Groups["kind"].Value.ToLowerInvariant()}[{match.Groups["index"].Value}]"
            : string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(
        @"^\s*(?<kind>mean|std|position|axis)[\s_]*\[\s*(?<index>[0-9]{1,9})\s*\][\s_]?(?<name>.*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Indexed();
}
