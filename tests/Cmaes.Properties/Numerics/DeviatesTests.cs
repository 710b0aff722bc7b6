using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;
using FsCheck;
using MathNet.Numerics;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

/// <summary>
/// Each statistic must lie within five standard errors, which a sound generator misses with probability 6e-7.
/// There are fewer than 200 of them, so another key would raise a false alarm less than once in 5,000 runs.
/// </summary>
public sealed class DeviatesTests
{
    [Fact]
    public void Philox_gives_its_published_answers()
    {
        Assert.Equal((0x0d893f64_5f6fb709UL, 0x4f730a48_4f121f81UL), Philox.Block(0, 0, 0));
        Assert.Equal((0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c), Philox.Block(0, 0, 0, rounds: 10));
        Assert.Equal((0x94fdcceb_d16cfe09, 0x24126ea1_5001e420UL), Philox.Block(0x299f31d0_a4093822, 0x85a308d3_243f6a88, 0x03707344_13198a2e, rounds: 10));
    }

    [SeededProperty(MaxTest = 40)]
    public void Normals_are_the_Box_Muller_transform_of_Philox(DoNotSize<ulong> key, DoNotSize<ulong> stream, byte size, bool far)
    {
        long offset = far ? (1L << 33) - 256 : 0;
        double[] z = AtEveryWidth(3 * size,
            r => Deviates<Lanes512>.Normals(key.Item, stream.Item, offset, r),
            r => Deviates<Lanes256>.Normals(key.Item, stream.Item, offset, r),
            r => Deviates<Lanes128>.Normals(key.Item, stream.Item, offset, r));
        for (int i = 0; i < z.Length; i++)
        {
            var (low, high) = Philox.Block(key.Item, (ulong)(offset + i) / 2, stream.Item);
            double radius = Math.Sqrt(-2 * Math.Log((low % (1L << 52) + 0.5) / (1L << 52))), angle = (double)(high % (1L << 52)) / (1L << 52) * Math.PI / 2;
            double expected = (i % 2 == 0 ? Math.Cos(angle) : Math.Sin(angle)) * ((long)(high << (i % 2)) < 0 ? -1 : 1);
            Assert.Equal(radius * expected, z[i], 1e-15 * radius);
        }
    }

    [SeededProperty(MaxTest = 40)]
    public void Signs_are_the_bits_of_Philox(DoNotSize<ulong> key, DoNotSize<ulong> stream, byte size, byte skipped, bool isLong)
    {
        double[] z = AtEveryWidth(size * (isLong ? 101 : 1),
            r => Deviates<Lanes512>.Signs(key.Item, stream.Item, 256 * skipped, r),
            r => Deviates<Lanes256>.Signs(key.Item, stream.Item, 256 * skipped, r),
            r => Deviates<Lanes128>.Signs(key.Item, stream.Item, 256 * skipped, r));
        SameBits([.. Enumerable.Range(256 * skipped, z.Length).Select(Sign)], z);

        double Sign(int i)
        {
            var (low, high) = Philox.Block(key.Item, Philox.SignPositions | (uint)(i / 128), stream.Item);
            return ((i % 128 < 64 ? low : high) >> (i % 64) & 1) == 0 ? 1 : -1;
        }
    }

    [SeededProperty]
    public void Rows_are_prefixes_of_their_streams(ulong key, byte height, byte size, bool isLong)
    {
        int rows = height % 50, n = isLong ? size : size % 20;
        const ulong first = uint.MaxValue - 3;
        double[] z = AtEveryWidth(rows * n,
            r => Deviates<Lanes512>.NormalRows(key, first, rows, n, r),
            r => Deviates<Lanes256>.NormalRows(key, first, rows, n, r),
            r => Deviates<Lanes128>.NormalRows(key, first, rows, n, r)), stream = new double[300];
        for (int r = 0; r < rows; r++)
        {
            Deviates.Normals(key, first + (ulong)r, stream);
            SameBits(stream.AsSpan(0, n), z.AsSpan(r * n, n));
        }
    }

    [Fact]
    public void Normals_have_the_right_moments_and_tails()
    {
        double[] z = Normals(0, 0, 2_000_000);
        MeanIs(0, 1, z);
        MeanIs(1, 2, z.Select(x => x * x));
        MeanIs(0, 15, z.Select(x => x * x * x));
        MeanIs(3, 96, z.Select(x => x * x * x * x));
        foreach (double edge in (double[])[-4, -3, -2, -1, -0.3, 0, 0.3, 1, 2, 3, 4])
        {
            double p = 0.5 * SpecialFunctions.Erfc(edge / Math.Sqrt(2));
            MeanIs(p, p * (1 - p), z.Select(x => x > edge ? 1.0 : 0));
        }
    }

    [Fact]
    public void Normals_are_independent_across_elements_streams_and_adjacent_keys()
    {
        const int count = 100_000;
        double[] z = Normals(0, 0, count + 256);
        foreach (int lag in (int[])[1, 2, 3, 8, 16, 256]) Independent(z[..count], z[lag..]);
        Independent(z, Normals(0, 1, count));
        Independent(z, Normals(1, 0, count));
        Independent(Normals(0, 1, count), Normals(1, 0, count));

        Func<ulong, (ulong Key, ulong Stream)>[] walks = [i => (0, i), i => (i, 0), i => (i << 32, 0), i => (Deviates.Derive(0, i), 0), i => (Deviates.Derive(i, 0), 0)];
        foreach (var walk in walks)
        {
            var firsts = new double[count];
            for (int i = 0; i < count; i++) Deviates.Normals(walk((ulong)i).Key, walk((ulong)i).Stream, firsts.AsSpan(i, 1));
            MeanIs(0, 1, firsts);
            MeanIs(1, 2, firsts.Select(x => x * x));
            Independent(firsts, firsts[1..]);
        }
    }

    [Fact]
    public void Uniforms_and_signs_are_even_and_independent_of_the_normals_of_their_stream()
    {
        double[] u = [.. Enumerable.Range(0, 100_000).Select(i => Deviates.Uniform(0, 0, i))], signs = new double[u.Length], z = Normals(0, 0, 2 * u.Length);
        Deviates.Signs(0, 0, 0, signs);
        Assert.True(u.Min() > 0 && u.Max() < 1);
        MeanIs(0.5, 1.0 / 12, u);
        MeanIs(1.0 / 3, 4.0 / 45, u.Select(x => x * x));
        MeanIs(0, 2.0 / 12, u.Select((x, i) => (x - 0.5) * (z[2 * i] * z[2 * i] - 1)));
        MeanIs(0, 1, signs);
        MeanIs(0, 1, signs.Zip(signs[1..], (a, b) => a * b));
        MeanIs(0, 1, signs.Zip(z, (a, b) => a * b));
    }

    [Fact]
    public void An_offset_inside_a_block_is_refused() => Assert.Throws<ArgumentOutOfRangeException>("offset", () => Deviates.Normals(0, 0, 100, new double[1]));

    private static void Independent(double[] a, double[] b)
    {
        MeanIs(0, 1, a.Zip(b, (x, y) => x * y));
        MeanIs(0, 4, a.Zip(b, (x, y) => (x * x - 1) * (y * y - 1)));
    }

    private static void MeanIs(double mean, double variance, IEnumerable<double> sample)
    {
        var (sum, count) = sample.Aggregate((Sum: 0.0, Count: 0), (total, x) => (total.Sum + x, total.Count + 1));
        Assert.InRange((sum / count - mean) / Math.Sqrt(variance / count), -5, 5);
    }
}
