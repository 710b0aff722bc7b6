using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using LanguageExt;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>An immutable vector of doubles with value equality. <c>default</c> is the empty vector.</summary>
/// <remarks>Elements compare as <see cref="double.Equals(double)"/> does: NaN equals NaN, and 0 equals −0.</remarks>
[CollectionBuilder(typeof(Vec), nameof(Of))]
[JsonConverter(typeof(VecJsonConverter))]
[DebuggerDisplay("{ToString(),nq}")]
public readonly struct Vec : IReadOnlyList<double>, IEquatable<Vec>, IFormattable
{
    private const int MostPrinted = 20;

    private readonly double[]? elements;

    private Vec(double[] elements) => this.elements = elements;

    /// <summary>The number of elements.</summary>
    public int Count => elements?.Length ?? 0;

    /// <summary>The number of elements, as on an array or a span. The Euclidean length is <see cref="Norm"/>.</summary>
    public int Length => Count;

    /// <summary>The backing array, which the caller must never write to.</summary>
    internal double[] Backing => elements ?? [];

    /// <summary>The element at a zero-based index.</summary>
    public double this[int index] => Backing[index];

    /// <summary>A vector holding a copy of the elements.</summary>
    public static Vec Of(params ReadOnlySpan<double> elements) => new(elements.ToArray());

    /// <summary>A vector holding a copy of any sequence, such as a LINQ query.</summary>
    public static Vec From(IEnumerable<double> elements) => elements is Vec vec ? vec : new([.. Require.NotNull(elements)]);

    /// <summary>A vector of <paramref name="count"/> copies of <paramref name="value"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public static Vec Filled(int count, double value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var elements = Buffers.Fresh(count);
        elements.AsSpan().Fill(value);
        return new(elements);
    }

    /// <summary>A vector whose element i is <c>element(i)</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public static Vec Generate(int count, Func<int, double> element)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(element);
        var elements = Buffers.Fresh(count);
        for (var i = 0; i < count; i++)
        {
            elements[i] = element(i);
        }

        return new(elements);
    }

    /// <summary>Takes over an array that nothing will write to again.</summary>
    internal static Vec Own(double[] elements) => new(elements);

    /// <summary>A copy of a part, which is what <c>vec[2..5]</c> gives.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The part does not lie within the vector.</exception>
    public Vec Slice(int start, int length) => Of(AsSpan().Slice(start, length));

    /// <summary>The vector with a function applied to each element.</summary>
    public Vec Map(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        var source = Backing;
        return Generate(source.Length, i => function(source[i]));
    }

    /// <summary>The inner product, summed in the same order on every processor.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public double Dot(Vec other) => Numerics.Vectors.Dot(this, Require.Length(other, Count));

    /// <summary>The Euclidean length.</summary>
    public double Norm() => Math.Sqrt(Numerics.Vectors.SquaredNorm(this));

    /// <summary>The elements, without a copy.</summary>
    public ReadOnlySpan<double> AsSpan() => elements;

    /// <summary>A copy of the elements.</summary>
    public double[] ToArray() => AsSpan().ToArray();

    /// <summary>A copy as a Math.NET vector.</summary>
    public Vector<double> ToVector() => CreateVector.Dense(ToArray());

    /// <summary>A copy as a LanguageExt array.</summary>
    public Arr<double> ToArr() => new(ToArray());

    /// <summary>Views the elements without a copy.</summary>
    public static implicit operator ReadOnlySpan<double>(Vec vec) => vec.elements;

    /// <summary>Copies an array, so later writes to it change nothing.</summary>
    public static implicit operator Vec(double[] elements) => Of(Require.NotNull(elements));

    /// <summary>Copies a Math.NET vector.</summary>
    public static implicit operator Vec(Vector<double> vector) => new(Require.NotNull(vector).ToArray());

    /// <summary>Copies a LanguageExt array.</summary>
    public static implicit operator Vec(Arr<double> elements) => From(elements);

    /// <summary>Copies into a Math.NET vector.</summary>
    public static explicit operator Vector<double>(Vec vec) => vec.ToVector();

    /// <summary>Copies into a LanguageExt array.</summary>
    public static explicit operator Arr<double>(Vec vec) => vec.ToArr();

    /// <summary>The elementwise sum of two vectors of one length.</summary>
    public static Vec operator +(Vec left, Vec right) => left.PlusScaled(1, Require.Length(right, left.Count));

    /// <summary>The elementwise difference of two vectors of one length.</summary>
    public static Vec operator -(Vec left, Vec right) => left.PlusScaled(-1, Require.Length(right, left.Count));

    /// <summary>The vector with every sign turned.</summary>
    public static Vec operator -(Vec vec) => vec.Scaled(-1);

    /// <summary>The vector times a number.</summary>
    public static Vec operator *(double factor, Vec vec) => vec.Scaled(factor);

    /// <summary>The vector times a number.</summary>
    public static Vec operator *(Vec vec, double factor) => vec.Scaled(factor);

    /// <summary>The vector divided by a number.</summary>
    public static Vec operator /(Vec vec, double divisor) => vec.Map(x => x / divisor);

    /// <summary>Whether both hold the same elements.</summary>
    public static bool operator ==(Vec left, Vec right) => left.Equals(right);

    /// <summary>Whether the elements differ.</summary>
    public static bool operator !=(Vec left, Vec right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(Vec other) => elements == other.elements || AsSpan().SequenceEqual(other.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Vec other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Backing.Aggregate(Count, HashCode.Combine);

    /// <summary>The elements in brackets, in the invariant culture. The middle of a long vector is left out.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>Like <see cref="ToString()"/>, with a numeric format for the elements. The culture is always the invariant one.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null)
    {
        string Join(double[] part) => string.Join(", ", part.Select(x => x.ToString(format, System.Globalization.CultureInfo.InvariantCulture)));
        return Count <= MostPrinted ? $"[{Join(Backing)}]" : Invariant($"[{Join(Backing[..5])}, … {Count - 7} more …, {Join(Backing[^2..])}]");
    }

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)Backing).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
