using System.Collections;
using System.Runtime.CompilerServices;

namespace Cmaes.Functional;

/// <summary>An immutable list with value equality, for the fields of records. <c>default</c> is empty.</summary>
[CollectionBuilder(typeof(ValueList), nameof(ValueList.Of))]
internal readonly struct ValueList<T>(T[] owned) : IReadOnlyList<T>, IEquatable<ValueList<T>>
{
    private readonly T[]? items = owned;

    public int Count => items?.Length ?? 0;

    public T this[int index] => items![index];

    public ReadOnlySpan<T> AsSpan() => items;

    public ValueList<T> Add(T item) => new([.. AsSpan(), item]);

    public TResult[] ConvertAll<TResult>(Converter<T, TResult> convert) => Array.ConvertAll(items ?? [], convert);

    public bool Equals(ValueList<T> other) => items == other.items || AsSpan().SequenceEqual(other.AsSpan(), EqualityComparer<T>.Default);

    public override bool Equals(object? obj) => obj is ValueList<T> other && Equals(other);

    public override int GetHashCode() => Count;

    public override string ToString() => $"[{string.Join(", ", this)}]";

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)(items ?? [])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class ValueList
{
    public static ValueList<T> Of<T>(ReadOnlySpan<T> items) => new(items.ToArray());
}
