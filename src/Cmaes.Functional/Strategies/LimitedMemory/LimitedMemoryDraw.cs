using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Az (algorithm 3) for a generation, as two thin products. Each step is y = aˢ z + Σ cⱼ pⱼ over the newest s paths. A large generation keeps
/// only the coefficients c, and makes z again whenever a point is read.
/// </summary>
internal sealed class LimitedMemoryDraw : Draw
{
    // Rows read together share one pass over the stored paths. This many doubles (64 MB) bound the buffer for them.
    private const int MostBuffered = (1 << 23) - 8;
    private const int Chunk = 1024;

    private readonly VariateReader reader;
    private readonly PathAlgebra algebra;
    private readonly double[][] paths;
    private readonly int threads;
    private readonly double[] coefficients;
    private readonly int[] used;

    public LimitedMemoryDraw(Distribution distribution, Variates variates, LimitedMemoryShape shape, int threads)
        : base(distribution, variates)
    {
        (reader, algebra, paths, this.threads) = (new(variates), shape.Algebra, shape.PathArrays(), threads);
        used = PathsUsed(variates, paths.Length);
        coefficients = Coefficients();
    }

    public override int BlockSize => Variates.FewPaths ? 2 : Buffered(Count);

    public override void Fill(int first, int count, Span<double> points)
    {
        if (Variates.FewPaths || Variates.Mirrored)
        {
            for (var offset = 0; offset < Dimension; offset += Chunk)
            {
                FillChunks(first, count, offset, points);
            }

            return;
        }

        for (var k = 0; k < count; k++)
        {
            reader.CopyTo(first + k, 0, points.Slice(k * Dimension, Dimension));
        }

        Expand(first, count, 0, points[..(count * Dimension)]);
    }

    [SkipLocalsInit]
    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        // A mirrored sample is its partner with the opposite weight.
        var net = weights.ToArray();
        for (var k = 1; k < Count; k += 2)
        {
            (net[k - 1], net[k]) = Variates.IsMirror(k) ? (net[k - 1] - net[k], 0) : (net[k - 1], net[k]);
        }

        var (step, mean) = (new double[Dimension], new double[wantsWhitened ? Dimension : 0]);
        Span<double> room = stackalloc double[Chunk];
        for (var offset = 0; offset < Dimension; offset += Chunk)
        {
            var length = Math.Min(Chunk, Dimension - offset);
            for (var k = 0; k < Count; k++)
            {
                if (net[k] != 0)
                {
                    var z = reader.Read(k, offset, room[..length]);
                    Vectors.AddScaled(step.AsSpan(offset, length), net[k] * algebra.Decay(used[k]), z, step.AsSpan(offset, length));
                    if (wantsWhitened)
                    {
                        Vectors.AddScaled(mean.AsSpan(offset, length), net[k], z, mean.AsSpan(offset, length));
                    }
                }
            }
        }

        if (paths.Length > 0)
        {
            ThinProducts.Expand(1, step, 1, Dimension, VecAlgebra.SumOfRows(net, coefficients, paths.Length), paths, offset: default, threads);
        }

        return new(Vec.Own(step), Vec.Own(mean));
    }

    /// <summary>In Loshchilov 2017, each sample uses the newest ⌊4 |N(0, 1)|⌋ paths, and the first ⌊40 |N(0, 1)|⌋.</summary>
    private static int[] PathsUsed(Variates variates, int stored)
    {
        var (used, normals) = (new int[variates.Count], variates.FewPaths ? variates.Random.For(-1).Normals(variates.Count) : default);
        for (var k = 0; k < used.Length; k++)
        {
            used[k] = !variates.FewPaths || variates.IsGiven(k) ? stored
                : variates.IsMirror(k) ? used[k - 1]
                : Math.Min(stored, (int)((k == 0 ? 40 : 4) * Math.Abs(normals[k])));
        }

        return used;
    }

    private int Buffered(int rows) => (rows - 1) / ((rows - 1) / Math.Max(1, MostBuffered / Dimension) + 1) + 1;

    /// <summary>One row of c for each sample, with 0 for the paths it does not use. Mirrored samples have none of their own.</summary>
    private double[] Coefficients()
    {
        var (n, m) = (Dimension, paths.Length);
        var result = new double[checked(Count * m)];
        int[] own = [.. Enumerable.Range(0, Count).Where(k => used[k] > 0 && !Variates.IsMirror(k))];
        if (own.Length == 0)
        {
            return result;
        }

        var block = Buffered(own.Length);
        using Workspace z = new(block * n), dots = new(block * m), rows = new(block * m);
        for (var first = 0; first < own.Length; first += block)
        {
            var count = Math.Min(block, own.Length - first);
            for (var k = 0; k < count; k++)
            {
                reader.CopyTo(own[first + k], 0, z.Span.Slice(k * n, n));
            }

            ThinProducts.Dots(z.Span, count, n, paths, dots.Span, threads);
            Matrices.Multiply(dots.Span, algebra.Forward, rows.Span, count, m, m);
            for (var k = 0; k < count; k++)
            {
                var (sample, skipped) = (own[first + k], m - used[own[first + k]]);
                rows.Span[(k * m + skipped)..((k + 1) * m)].CopyTo(result.AsSpan(sample * m + skipped));
            }
        }

        return result;
    }

    /// <summary>One chunk of each point. A point that uses few paths costs little but its passes through memory, and this way there is one.</summary>
    private void FillChunks(int first, int count, int offset, Span<double> points)
    {
        var (n, length) = (Dimension, Math.Min(Chunk, Dimension - offset));
        for (var k = 0; k < count; k++)
        {
            var mirror = Variates.IsMirror(first + k);
            var x = points.Slice(k * n + offset, length);
            if (!mirror || k == 0)
            {
                var own = mirror ? first - 1 : first + k;
                reader.CopyTo(own, offset, x);
                Expand(own, 1, offset, x);
            }

            if (mirror)
            {
                Vectors.Combine(2, Distribution.Mean.AsSpan().Slice(offset, length), -1, k == 0 ? x : points.Slice((k - 1) * n + offset, length), x);
            }
        }
    }

    /// <summary>Turns rows of z that use the same number of paths into points, in place. They hold the variables from <paramref name="offset"/> on.</summary>
    [SkipLocalsInit]
    private void Expand(int first, int count, int offset, Span<double> rows)
    {
        var (m, s, length) = (paths.Length, used[first], rows.Length / count);

        // Without scales, m + σ y takes no pass of its own.
        var direct = Distribution.Scaling.IsUnit;
        var sigma = direct ? Distribution.Sigma : 1;
        var mean = direct ? Distribution.Mean.AsSpan().Slice(offset, length) : default;
        using var scaled = new Workspace(count * s, stackalloc double[256]);
        Vectors.Scale(sigma, coefficients.AsSpan(first * m + m - s, count * s), scaled.Span);
        ThinProducts.Expand(sigma * algebra.Decay(s), rows, count, length, scaled.Span, paths.AsSpan(m - s), mean, threads, offset);
        for (var k = 0; k < count && !direct; k++)
        {
            PlacePart(rows.Slice(k * length, length), offset, rows.Slice(k * length, length));
        }
    }
}
