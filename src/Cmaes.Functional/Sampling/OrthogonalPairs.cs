using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Mirrored orthogonal sampling (Wang, Emmerich and Bäck 2014): pairs ±z along directions that are orthogonal in blocks of at most n.
/// Each direction is still uniform, so no coordinate system is favoured.
/// </summary>
internal static class OrthogonalPairs
{
    /// <summary>Writes a whole generation of <paramref name="count"/> vectors. With an odd count the last has no mirror image.</summary>
    [SkipLocalsInit]
    public static void Fill(RandomKey random, int count, int n, bool freeLengths, Span<double> z)
    {
        var directions = (count + 1) / 2;
        using var lengths = new Workspace(directions, stackalloc double[128]);
        Deviates.NormalRows(random.Key, 0, directions, n, z[..(directions * n)]);
        Vectors.RowSquaredNorms(z[..(directions * n)], directions, n, lengths.Span);

        var blocks = (directions + n - 1) / n;
        var size = (directions + blocks - 1) / blocks;
        for (var first = 0; first < directions; first += size)
        {
            Orthonormalize(z.Slice(first * n, Math.Min(size, directions - first) * n), n);
        }

        // Backwards, so that no direction is overwritten before it is read.
        var evenness = freeLengths ? 0 : Evenness(count, n);
        for (var k = directions - 1; k >= 0; k--)
        {
            var length = (1 - evenness) * Math.Sqrt(lengths.Span[k]) + evenness * Math.Sqrt(n);
            if (2 * k + 1 < count)
            {
                Vectors.Scale(-length, z.Slice(k * n, n), z.Slice((2 * k + 1) * n, n));
            }

            Vectors.Scale(length, z.Slice(k * n, n), z.Slice(2 * k * n, n));
        }
    }

    /// <summary>
    /// How far the lengths are drawn towards √n. Samples of one length are ranked by their direction alone, which is what C must learn.
    /// A population that is large for its dimension needs the spread, as it contracts by selecting the short ones.
    /// </summary>
    private static double Evenness(int count, int n) => 0.9 / (1 + PortableMath.PowInt(count / (3.5 * n), 2));

    /// <summary>Modified Gram-Schmidt.</summary>
    private static void Orthonormalize(Span<double> rows, int n)
    {
        for (var at = 0; at < rows.Length; at += n)
        {
            var row = rows.Slice(at, n);
            var length = Math.Sqrt(Vectors.SquaredNorm(row));
            Vectors.Scale(length > 0 ? 1 / length : 0, row, row);
            for (var next = at + n; next < rows.Length; next += n)
            {
                var later = rows.Slice(next, n);
                Vectors.AddScaled(later, -Vectors.Dot(later, row), row, later);
            }
        }
    }
}
