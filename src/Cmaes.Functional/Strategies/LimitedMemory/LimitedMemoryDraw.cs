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
    private const int MostBuffered = 1 << 23;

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

    public override int BlockSize => Variates.FewPaths ? 2 : Buffered();

    private bool IsPairwise => Variates.FewPaths || Variates.Mirrored;

    public override void Fill(int first, int count, Span<double> points) =>
        Strips.Each(points, Dimension, IsPairwise ? Strips.Narrow : Strips.Wide, threads, (strip, rows) =>
        {
            if (IsPairwise)
            {
                FillPairs(first, count, strip, rows);
            }
            else
            {
                Expand(first, count, strip, rows);
            }
        });

    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        // A mirrored sample is its partner with the opposite weight.
        var net = weights.ToArray();
        for (var k = 1; k < Count; k += 2)
        {
            (net[k - 1], net[k]) = Variates.IsMirror(k) ? (net[k - 1] - net[k], 0) : (net[k - 1], net[k]);
        }

        var decayed = Vec.Generate(Count, k => net[k] * algebra.Decay(used[k]));
        var alongPaths = paths.Length > 0 ? VecAlgebra.SumOfRows(net, coefficients, paths.Length) : default;
        var (step, mean) = (Buffers.Fresh(Dimension), Buffers.Fresh(wantsWhitened ? Dimension : 0));
        Strips.Each(step, Dimension, Strips.Wide, threads, (strip, sum) =>
        {
            SumVariates(decayed, strip, strip.Of(sum));
            ThinProducts.Expand(1, strip.Of(sum), 1, Dimension, strip, alongPaths, paths, offset: default);
            if (wantsWhitened)
            {
                SumVariates(net, strip, strip.Of(mean.AsSpan()));
            }
        });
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

    /// <summary>The size of equal blocks that fit the buffer. More rows than half the paths would cost more in memory traffic than they save.</summary>
    private int Buffered()
    {
        var most = Math.Max(1, Math.Min(MostBuffered / Dimension, paths.Length / 2));
        var blocks = (Count - 1) / most + 1;
        return (Count - 1) / blocks + 1;
    }

    [SkipLocalsInit]
    private void SumVariates(ReadOnlySpan<double> weights, Strip strip, Span<double> result)
    {
        using var room = new Workspace(strip.Length, stackalloc double[Strips.Wide + Workspace.Slack]);
        using var sum = new Workspace(strip.Length, stackalloc double[Strips.Wide + Workspace.Slack]);
        sum.Span.Clear();
        for (var k = 0; k < Count; k++)
        {
            if (weights[k] != 0)
            {
                Vectors.AddScaled(sum.Span, weights[k], reader.Read(k, strip.Start, room.Span), sum.Span);
            }
        }

        sum.Span.CopyTo(result);
    }

    /// <summary>One row of c for each sample, with 0 for the paths it does not use. Mirrored samples have none of their own.</summary>
    private double[] Coefficients()
    {
        var m = paths.Length;
        var result = new double[checked(Count * m)];
        var own = Array.FindAll(Variates.Originals(), k => used[k] > 0);
        using var rows = new Workspace(own.Length * m);
        Matrices.Multiply(reader.Dots(own, paths, threads), algebra.Forward, rows.Span, own.Length, m, m);
        for (var k = 0; k < own.Length; k++)
        {
            var skipped = m - used[own[k]];
            rows.Span[(k * m + skipped)..((k + 1) * m)].CopyTo(result.AsSpan(own[k] * m + skipped));
        }

        return result;
    }

    /// <summary>A strip of each point in turn. A mirror image is made from its partner's point, so that its bits do not depend on the block.</summary>
    private void FillPairs(int first, int count, Strip strip, Span<double> points)
    {
        for (var k = 0; k < count; k++)
        {
            var mirror = Variates.IsMirror(first + k);
            var x = points.Slice(k * Dimension, Dimension);
            if (!mirror || k == 0)
            {
                Expand(mirror ? first - 1 : first + k, 1, strip, x);
            }

            if (mirror)
            {
                var partner = k == 0 ? x : points[((k - 1) * Dimension)..];
                Vectors.Combine(2, strip.Of(Distribution.Mean), -1, strip.Of(partner), strip.Of(x));
            }
        }
    }

    /// <summary>A strip of points that use the same number of paths.</summary>
    [SkipLocalsInit]
    private void Expand(int first, int count, Strip strip, Span<double> points)
    {
        var (n, m, s) = (Dimension, paths.Length, used[first]);
        for (var k = 0; k < count; k++)
        {
            reader.CopyTo(first + k, strip.Start, strip.Of(points[(k * n)..]));
        }

        // Without scales, m + σ y takes no pass of its own.
        var direct = Distribution.Scaling.IsUnit;
        var (sigma, mean) = direct ? (Distribution.Sigma, Distribution.Mean) : (1, default);
        using var scaled = new Workspace(count * s, stackalloc double[256]);
        Vectors.Scale(sigma, coefficients.AsSpan(first * m + m - s, count * s), scaled.Span);
        ThinProducts.Expand(sigma * algebra.Decay(s), points[strip.Start..], count, n, strip, scaled.Span, paths.AsSpan(m - s), mean);
        for (var k = 0; k < count && !direct; k++)
        {
            var step = strip.Of(points[(k * n)..]);
            PlacePart(step, strip.Start, step);
        }
    }
}
