using System.Globalization;

namespace Cmaes.Benchmarks;

internal sealed class UsageException(string message) : Exception(message);

/// <summary>A command's <c>--name value</c> pairs.</summary>
internal sealed class Arguments(string[] words)
{
    /// <summary>Refuses anything but pairs with these names, so that a typing error cannot pass for a default.</summary>
    public Arguments Allowing(params string[] names) =>
        words.Chunk(2).FirstOrDefault(pair => pair.Length < 2 || !names.Any(name => pair[0] == $"--{name}")) is { } wrong
            ? throw new UsageException($"Cannot read '{string.Join(' ', wrong)}'. The options, each with a value, are --{string.Join(", --", names)}.")
            : this;

    public string? Text(string name) => words.Chunk(2).LastOrDefault(pair => pair[0] == $"--{name}")?.ElementAtOrDefault(1);

    public T One<T>(string name, T fallback)
        where T : IParsable<T> => Text(name) is { } text ? Parse<T>(name, text) : fallback;

    public T[] Many<T>(string name, params T[] fallback)
        where T : IParsable<T> => Text(name) is { } text ? [.. text.Split(',').Select(part => Parse<T>(name, part))] : fallback;

    private static T Parse<T>(string name, string text)
        where T : IParsable<T> =>
        T.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : throw new UsageException($"--{name} takes {typeof(T).Name} values, not '{text}'.");
}
