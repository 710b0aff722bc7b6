using System.Globalization;

namespace Cmaes.Benchmarks.Coco;

internal static class Ranges
{
    /// <summary>A list such as "1-5,8" of whole numbers from 1, which must all be <paramref name="allowed"/> if that is given.</summary>
    public static IReadOnlyList<int> Numbers(this Arguments arguments, string name, IReadOnlyList<int> fallback, IReadOnlyList<int>? allowed = null)
    {
        var numbers = arguments.Text(name) is { } text ? [.. text.Split(',').SelectMany(part => Range(name, part)).Distinct()] : fallback;
        return allowed is null || numbers.All(allowed.Contains) ? numbers : throw new UsageException($"--{name} takes only {string.Join(", ", allowed)}.");
    }

    private static IEnumerable<int> Range(string name, string text) =>
        text.Split('-').Select(end => int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0).ToArray() switch
        {
            [> 0 and var only] => [only],
            [> 0 and var first, var last] when first <= last => Enumerable.Range(first, last - first + 1),
            _ => throw new UsageException($"--{name} has '{text}', but takes whole numbers from 1 and ranges such as 1-5."),
        };
}
