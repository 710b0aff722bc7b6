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
        var n = Dimension;
        if (!Variates.FewPaths && !Variates.Mirrored)
        {
            for (var k = 0; k < count; k++)
            {
                reader.CopyTo(first + k, points.Slice(k * n, n));
            }

            Expand(first, count, points);
            return;
        }

        for (var k = 0; k < count; k++)
        {
            var (point, mirror) = (Variates.IsMirror(first + k) ? first + k - 1 : first + k, Variates.IsMirror(first + k));
            var x = points.Slice(k * n, n);
            if (!mirror || k == 0)
            {
                reader.CopyTo(point, x);
                Expand(point, 1, x);
            }

            if (mirror)
            {
                Vectors.Combine(2, Distribution.Mean, -1, k == 0 ? x : points.Slice((k - 1) * n, n), x);
            }
        }
    }

    [SkipLocalsInit]
    public override Selection Select(Vec weights)
    {
        // A mirrored sample is its partner with the opposite weight.
        var net = weights.ToArray();
        for (var k = 1; k < Count; k += 2)
        {
            (net[k - 1], net[k]) = Variates.IsMirror(k) ? (net[k - 1] - net[k], 0) : (net[k - 1], net[k]);
        }

        var (step, mean) = (new double[Dimension], new double[Dimension]);
        Span<double> room = stackalloc double[Chunk];
        for (var offset = 0; offset < Dimension; offset += Chunk)
        {
            var length = Math.Min(Chunk, Dimension - offset);
            for (var k = 0; k < Count; k++)
            {
                if (net[k] != 0)
                {
                    var z = reader.Read(k, offset, room[..length]);
                    Vectors.AddScaled(mean.AsSpan(offset, length), net[k], z, mean.AsSpan(offset, length));
                    Vectors.AddScaled(step.AsSpan(offset, length), net[k] * algebra.Decay(used[k]), z, step.AsSpan(offset, length));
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
                reader.CopyTo(own[first + k], z.Span.Slice(k * n, n));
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

    /// <summary>Turns rows of z that use the same number of paths into points, in place.</summary>
    [SkipLocalsInit]
    private void Expand(int first, int count, Span<double> rows)
    {
        var (m, s, direct) = (paths.Length, used[first], Distribution.Scaling.IsUnit);

        // Without scales, m + σ y takes no pass of its own.
        var sigma = direct ? Distribution.Sigma : 1;
        using var scaled = new Workspace(count * s, stackalloc double[256]);
        Vectors.Scale(sigma, coefficients.AsSpan(first * m + m - s, count * s), scaled.Span);
        ThinProducts.Expand(sigma * algebra.Decay(s), rows, count, Dimension, scaled.Span, paths.AsSpan(m - s), direct ? Distribution.Mean : default, threads);
        if (!direct)
        {
            Place(rows, count, rows);
        }
    }
}
