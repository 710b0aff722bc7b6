namespace Cmaes.Functional;

/// <summary>
/// A state as plain data: an immutable tree of named numbers, vectors and texts. Checkpoints store snapshots,
/// so a strategy of your own can be saved once it can write and read one.
/// </summary>
/// <remarks>Every getter throws <see cref="InvalidDataException"/> if the field is missing or of another kind.</remarks>
public sealed record Snapshot
{
    private Snapshot()
    {
    }

    /// <summary>The snapshot without fields.</summary>
    public static Snapshot Empty { get; } = new();

    /// <summary>In order of writing. A value is a long, double, string, Vec, Snapshot or ValueList of Snapshot.</summary>
    internal ValueList<(string Name, object Value)> Fields { get; private init; }

    /// <summary>Adds a whole number.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, long value) => Add(name, value);

    /// <summary>Adds a number, which is kept exactly.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, double value) => Add(name, value);

    /// <summary>Adds a flag, as the whole number 0 or 1.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, bool value) => Add(name, value ? 1L : 0L);

    /// <summary>Adds a text.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, string value) => Add(name, Require.NotNull(value));

    /// <summary>Adds a vector, without copying it.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, Vec value) => Add(name, value);

    /// <summary>Adds a nested snapshot.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, Snapshot value) => Add(name, Require.NotNull(value));

    /// <summary>Adds a list of snapshots.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public Snapshot With(string name, IEnumerable<Snapshot> values) => Add(name, new ValueList<Snapshot>([.. Require.NotNull(values)]));

    /// <summary>Whether there is a field of this name.</summary>
    public bool Has(string name) => Find(name) is not null;

    /// <summary>A whole number, which must lie in the given range.</summary>
    public long GetInteger(string name, long least = long.MinValue, long most = long.MaxValue) =>
        Get<long>(name, "a whole number") is var value && value >= least && value <= most
            ? value
            : throw new InvalidDataException(Invariant($"The field '{name}' is {value}, outside {least} to {most}."));

    /// <summary>A number. A field that was added as a whole number is converted.</summary>
    public double GetNumber(string name) => Find(name) is long whole ? whole : Get<double>(name, "a number");

    /// <summary>A flag.</summary>
    public bool GetFlag(string name) => GetInteger(name, 0, 1) == 1;

    /// <summary>A text.</summary>
    public string GetText(string name) => Get<string>(name, "a text");

    /// <summary>A vector, which must have the given length if one is given.</summary>
    public Vec GetVec(string name, int? length = null) =>
        Get<Vec>(name, "a vector") is var value && value.Count == (length ?? value.Count)
            ? value
            : throw new InvalidDataException(Invariant($"The field '{name}' has {value.Count} elements instead of {length}."));

    /// <summary>A nested snapshot.</summary>
    public Snapshot GetChild(string name) => Get<Snapshot>(name, "a nested snapshot");

    /// <summary>A list of snapshots.</summary>
    public IReadOnlyList<Snapshot> GetList(string name) => Get<ValueList<Snapshot>>(name, "a list");

    /// <inheritdoc/>
    public override string ToString() => $"{{ {string.Join(", ", Fields.Select(field => Invariant($"{field.Name} = {field.Value}")))} }}";

    /// <summary>The snapshot of fields whose names are distinct and whose values are of the kinds above.</summary>
    internal static Snapshot Of(IEnumerable<(string Name, object Value)> fields) => new() { Fields = [.. fields] };

    /// <summary>Adds a part that may be absent, as a list of at most one.</summary>
    internal Snapshot WithOptional(string name, Snapshot? value) => With(name, value is null ? Enumerable.Empty<Snapshot>() : [value]);

    internal T? GetOptional<T>(string name, Func<Snapshot, T> restore)
        where T : class => GetList(name) is [var only] ? restore(only) : null;

    internal object? Find(string name) => Fields.FirstOrDefault(field => field.Name == name).Value;

    private Snapshot Add(string name, object value) =>
        Has(Require.NotNull(name))
            ? throw new ArgumentException($"The snapshot already has a field '{name}'. Choose another name.", nameof(name))
            : new() { Fields = Fields.Add((name, value)) };

    private T Get<T>(string name, string kind) => Find(name) switch
    {
        T value => value,
        null => throw new InvalidDataException($"The field '{name}' is missing."),
        _ => throw new InvalidDataException($"The field '{name}' is not {kind}."),
    };
}
