using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Randomness as a value: the same key always gives the same numbers, on every machine.
/// For other numbers, take an independent key with <see cref="For(long)"/>.
/// </summary>
public readonly record struct RandomKey
{
    // Samples take the streams from 0 upward.
    private const ulong UniformStream = ulong.MaxValue;

    internal ulong Key { get; init; }

    /// <summary>The key for a seed. Every seed is as good as any other, 0 and neighbouring ones included.</summary>
    public static RandomKey FromSeed(long seed) => new RandomKey().For(seed);

    /// <summary>An independent key for a number, such as a generation.</summary>
    public RandomKey For(long index) => new() { Key = Deviates.Derive(Key, (ulong)index) };

    /// <summary>An independent key for a purpose, such as a combinator's name.</summary>
    public RandomKey For(string purpose) => Require.NotNull(purpose).Aggregate(For(long.MinValue), (key, letter) => key.For(letter));

    /// <summary>Element <paramref name="index"/> of this key's sequence of numbers uniform between 0 and 1, both excluded.</summary>
    public double Uniform(long index = 0) => Deviates.Uniform(Key, UniformStream, index);

    /// <summary>The first <paramref name="count"/> of this key's standard normal numbers.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public Vec Normals(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var normals = Buffers.Fresh(count);
        Deviates.Normals(Key, 0, normals);
        return Vec.Own(normals);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"RandomKey {Key:x16}");
}
