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
        using var room = new Workspace(Dimension);
        for (var k = 0; k < Count && axes.Length > 0; k++)
        {
            if (variates.IsMirror(k))
            {
                Vectors.Scale(-1, DotsOf(k - 1), DotsOf(k));
            }
            else
            {
                ThinProducts.Dots(Reader.Read(k, 0, room.Span), 1, Dimension, axes, DotsOf(k), threads);
            }
        }
    }

    public override int BlockSize => Math.Max(base.BlockSize, 2);

    public override void Fill(int first, int count, Span<double> points)
    {
        using var coefficients = new Workspace(axes.Length, stackalloc double[64]);
        for (var k = 0; k < count; k++)
        {
            // A mirror image is made from its partner's point, so that its bits do not depend on the block.
            var mirror = Variates.IsMirror(first + k);
            var x = points.Slice(k * Dimension, Dimension);
            if (!mirror || k == 0)
            {
                var own = mirror ? first - 1 : first + k;
                Reader.CopyTo(own, 0, x);
                Vectors.Multiply(stretches, DotsOf(own), coefficients.Span);
                ThinProducts.Expand(1, x, 1, Dimension, coefficients.Span, axes, offset: default, Threads);
                Vectors.Multiply(shape.Deviations, x, x);
                PlacePart(x, 0, x);
            }

            if (mirror)
            {
                Vectors.Combine(2, Distribution.Mean, -1, k == 0 ? x : points.Slice((k - 1) * Dimension, Dimension), x);
            }
        }
    }

    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        var sphered = base.Select(weights, rule, wantsWhitened);
        var alongAxes = axes.Length == 0 ? default : VecAlgebra.SumOfRows(sphered.ActiveWeights, Vec.Own(dots).Times(Vec.Own(dots)), axes.Length);
        return sphered with { Step = shape.Stretched(sphered.Whitened, stretches).Times(shape.Deviations), AxisSquares = alongAxes };
    }

    private Span<double> DotsOf(int sample) => dots.AsSpan(sample * axes.Length, axes.Length);
}
