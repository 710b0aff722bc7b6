using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation with y = D (z + Σ (√(1 + sⱼ) − 1)(vⱼ · z) vⱼ). Beyond what a diagonal one keeps, it keeps only the products vⱼ · z.</summary>
internal sealed class LowRankDraw : DiagonalDraw
{
    private readonly LowRankShape shape;
    private readonly double[][] axes;
    private readonly double[] dots;
    private readonly Vec stretches;

    public LowRankDraw(Distribution distribution, Variates variates, LowRankShape shape, int threads)
        : base(distribution, variates, deviations: default, threads)
    {
        (this.shape, axes) = (shape, shape.AxisArrays());
        stretches = shape.Excess.Map(excess => Math.Sqrt(1 + excess) - 1);
        dots = new double[checked(Count * axes.Length)];
        var own = variates.Originals();
        var (products, m) = (Reader.Dots(own, axes, threads), axes.Length);
        for (var (k, row) = (0, -1); k < Count; k++)
        {
            var mirror = variates.IsMirror(k);
            row += mirror ? 0 : 1;
            Vectors.Scale(mirror ? -1 : 1, products.AsSpan(row * m, m), DotsOf(k));
        }
    }

    // Points that are read together share one pass over the axes.
    public override int BlockSize => Math.Clamp(Workspace.LongestPooled / Dimension, 2, Strips.MostRows);

    public override void Fill(int first, int count, Span<double> points)
    {
        // A mirror image is made from its partner's point, so that its bits do not depend on the block.
        var lead = Variates.IsMirror(first) ? first - 1 : first;
        int[] own = [.. Enumerable.Range(lead, first + count - lead).Where(k => !Variates.IsMirror(k))];
        var coefficients = Buffers.Fresh(own.Length * axes.Length);
        for (var k = 0; k < own.Length; k++)
        {
            Vectors.Multiply(stretches, DotsOf(own[k]), coefficients.AsSpan(k * axes.Length));
        }

        Strips.Each(points, Dimension, Strips.Narrow, Threads, (strip, rows) =>
        {
            using var made = new Workspace(own.Length * strip.Length);
            Make(own, coefficients, strip, made.Span);
            for (var (k, row) = (0, 0); k < count; k++)
            {
                var mirror = Variates.IsMirror(first + k);
                row += mirror || k == 0 ? 0 : 1;
                var partner = made.Span.Slice(row * strip.Length, strip.Length);
                var x = strip.Of(rows[(k * Dimension)..]);
                if (mirror)
                {
                    Vectors.Combine(2, strip.Of(Distribution.Mean), -1, partner, x);
                }
                else
                {
                    partner.CopyTo(x);
                }
            }
        });
    }

    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        var sphered = base.Select(weights, rule, wantsWhitened);
        var alongAxes = axes.Length == 0 ? default : VecAlgebra.SumOfRows(sphered.ActiveWeights, Vec.Own(dots).Times(Vec.Own(dots)), axes.Length);
        return sphered with { Step = shape.Stretched(sphered.Whitened, stretches).Times(shape.Deviations), AxisSquares = alongAxes };
    }

    /// <summary>One strip of these samples' points, one after the other.</summary>
    private void Make(int[] samples, ReadOnlySpan<double> coefficients, Strip strip, Span<double> points)
    {
        for (var k = 0; k < samples.Length; k++)
        {
            Reader.CopyTo(samples[k], strip.Start, points.Slice(k * strip.Length, strip.Length));
        }

        ThinProducts.Expand(1, points, samples.Length, strip.Length, strip, coefficients, axes, offset: default);
        for (var k = 0; k < samples.Length; k++)
        {
            var x = points.Slice(k * strip.Length, strip.Length);
            Vectors.Multiply(strip.Of(shape.Deviations), x, x);
            PlacePart(x, strip.Start, x);
        }
    }

    private Span<double> DotsOf(int sample) => dots.AsSpan(sample * axes.Length, axes.Length);
}
