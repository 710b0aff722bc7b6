using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The vectors z of one generation. Each is a function of the random source and its index, so none needs to be stored.</summary>
internal sealed record Variates(RandomKey Random, int Count, int Dimension)
{
    /// <summary>Whether each odd-numbered vector is the negative of the one before.</summary>
    public bool Mirrored { get; init; }

    /// <summary>Whether the mirrored pairs lie along orthogonal directions. Such vectors depend on each other, and can only be read all at once.</summary>
    public bool Orthogonal { get; init; }

    /// <summary>Whether orthogonal vectors keep the lengths of normal ones, so that the elements of each are independent.</summary>
    public bool FreeLengths { get; init; }

    /// <summary>Whether the elements are ±1 instead of normal.</summary>
    public bool Rademacher { get; init; }

    /// <summary>Whether a limited-memory shape applies only a random few of its stored paths to each vector.</summary>
    public bool FewPaths { get; init; }

    /// <summary>Vectors that stand in for random ones, by index; null if there are none.</summary>
    private Vec[]? Given { get; init; }

    /// <summary>Whether no given vector breaks up a mirrored pair.</summary>
    public bool IsAllPairs => Mirrored && Given is null;

    public bool IsGiven(int index) => Given is not null && Given[index].Count > 0;

    /// <summary>Whether this vector is the negative of the one before.</summary>
    public bool IsMirror(int index) => Mirrored && index % 2 == 1 && !IsGiven(index) && !IsGiven(index - 1);

    /// <summary>The indices of the vectors that are no mirror images.</summary>
    public int[] Originals() => [.. Enumerable.Range(0, Count).Where(k => !IsMirror(k))];

    public Variates Giving(IEnumerable<(int Index, Vec Z)> vectors)
    {
        var given = Given?.ToArray() ?? new Vec[Count];
        foreach (var (index, z) in vectors)
        {
            given[index] = z;
        }

        return this with { Given = given };
    }

    /// <summary>Writes the vectors from <paramref name="first"/> on, one after the other.</summary>
    public void Fill(int first, int count, Span<double> z)
    {
        var n = Dimension;
        if (Orthogonal)
        {
            FillOrthogonal(z[..(count * n)]);
            return;
        }

        if (!Mirrored && !Rademacher && Given is null)
        {
            Deviates.NormalRows(Random.Key, (ulong)first, count, n, z[..(count * n)]);
            return;
        }

        for (var k = 0; k < count; k++)
        {
            if (k > 0 && IsMirror(first + k))
            {
                Vectors.Scale(-1, z.Slice((k - 1) * n, n), z.Slice(k * n, n));
            }
            else
            {
                FillPart(first + k, 0, z.Slice(k * n, n));
            }
        }
    }

    /// <summary>Writes part of one vector, from an offset that is a multiple of 256.</summary>
    public void FillPart(int index, int offset, Span<double> z)
    {
        if (IsGiven(index))
        {
            Given![index].AsSpan().Slice(offset, z.Length).CopyTo(z);
            return;
        }

        var stream = (ulong)(Mirrored ? index / 2 : index);
        if (Rademacher)
        {
            Deviates.Signs(Random.Key, stream, offset, z);
        }
        else
        {
            Deviates.Normals(Random.Key, stream, offset, z);
        }

        if (Mirrored && index % 2 == 1)
        {
            Vectors.Scale(-1, z, z);
        }
    }

    private void FillOrthogonal(Span<double> z)
    {
        OrthogonalPairs.Fill(Random, Count, Dimension, FreeLengths, z);
        for (var k = 0; k < Given?.Length; k++)
        {
            Given[k].AsSpan().CopyTo(z[(k * Dimension)..]);
        }
    }
}
