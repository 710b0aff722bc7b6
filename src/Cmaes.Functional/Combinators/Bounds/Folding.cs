using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// One variable's map from the whole line onto its bounds. It is the identity up to a margin from each bound, then a parabola that touches
/// the bound one margin beyond it, and from there its own mirror image. With no margin it is a plain reflection.
/// </summary>
internal readonly record struct Fold(double Lower, double Upper, double Margin)
{
    private double Left => Lower - Margin;

    private double Right => Upper + Margin;

    public double Image(double y)
    {
        var t = Reflected(y).Point;
        return Math.Clamp(t < Lower + Margin ? Lower + Parabola(t - Left) : t > Upper - Margin ? Upper - Parabola(Right - t) : t, Lower, Upper);
    }

    /// <summary>The point with this image that lies on the same branch as <paramref name="near"/>.</summary>
    public double Preimage(double x, double near)
    {
        var inside = Math.Clamp(x, Lower, Upper);
        var t = inside < Lower + Margin ? Left + Root(inside - Lower) : inside > Upper - Margin ? Right - Root(Upper - inside) : inside;
        var (from, sign) = Reflected(near);
        return from == near ? t : near + sign * (t - from);
    }

    /// <summary>The slope that the samples of one variable of this distribution feel. It is negative on a mirrored branch, and never 0.</summary>
    public double Slope(Distribution d, int variable)
    {
        var (t, sign) = Reflected(d.Mean[variable]);
        var room = Math.Min(t - Left, Right - t);
        return Margin == 0 || room >= 2 * Margin ? sign : sign * Math.Min(1, Math.Max(room, d.Deviation(variable)) / (2 * Margin));
    }

    private double Parabola(double distance) => distance * (distance / (4 * Margin));

    private double Root(double height) => 2 * Math.Sqrt(Margin) * Math.Sqrt(height);

    // Measured from the side that was crossed, as the other may be infinite or too far away to subtract.
    private (double Point, double Sign) Reflected(double y)
    {
        if (y >= Left && y <= Right)
        {
            return (y, 1);
        }

        var (crossed, other, inward, span) = y < Left ? (Left, Right, 1, Right - Left) : (Right, Left, -1, Right - Left);
        var beyond = span == 0 ? 0 : Math.Abs(y - crossed) % (2 * span);
        return beyond <= span ? (crossed + inward * beyond, -1) : (other - inward * (beyond - span), 1);
    }
}

/// <summary>
/// The map from the inner strategy's coordinates into a box. A variable with a margin is folded; one without is clipped, and its excess is left
/// to a penalty. An integer variable is reflected at its bounds, which keeps every value's cell one unit wide.
/// </summary>
internal sealed record Folding(Region Box, Vec Margins, bool Clips, ValueList<bool> Whole, double Unit) : IDomain
{
    // A shorter point does not repay compiling the kernel.
    private const int FewestForKernel = 32;

    /// <summary>The greatest useful standard deviations. Beyond them the samples fill the box evenly, and σ no longer learns that it is too large.</summary>
    public Vec Widest { get; } = Vec.Generate(Margins.Count, i => UsefulWidth(Box.Upper[i] - Box.Lower[i], Whole.Count > 0 && Whole[i]));

    public bool HasFixed { get; } = Enumerable.Range(0, Margins.Count).Any(i => Box.Lower[i] == Box.Upper[i]);

    /// <summary>From this variable on, all have one fold, which spares the kernel three quarters of its reading.</summary>
    private int FirstAlike { get; } = new[] { Box.Lower, Box.Upper, Margins }.Max(side => 1 + side.AsSpan().LastIndexOfAnyExcept(side[^1]));

    public static Folding Of(BoundedStrategy strategy)
    {
        var (box, setup, whole, clips) = (strategy.Box, strategy.Setup, strategy.Whole, strategy.Handling != BoundHandling.Transformation);

        // The margin follows the user's units, and stays small where a bound is only a distant safeguard.
        double Margin(int i) => clips || (whole.Count > 0 && whole[i]) ? 0 : Math.Min((box.Upper[i] - box.Lower[i]) / 20, setup.Sigma * setup.Scaling[i]);
        return new(box, Vec.Generate(setup.Dimension, Margin), clips, whole, setup.Sigma);
    }

    public Fold this[int variable] => new(Box.Lower[variable], Box.Upper[variable], Margins[variable]);

    public bool IsFixed(int variable) => Box.Lower[variable] == Box.Upper[variable];

    public bool IsClipped(int variable) => Clips && !IsWhole(variable) && !IsFixed(variable);

    /// <summary>The least of <see cref="Widest"/>, in units of the scales.</summary>
    public double Narrowest(Scaling scaling) => Vectors.Min(scaling.Remove(Widest));

    public void Confine(Span<double> point)
    {
        var oneByOne = Clips || point.Length < FewestForKernel;
        for (var i = 0; i < point.Length;)
        {
            i = oneByOne ? i : FoldedUpTo(point, i);
            var end = oneByOne ? point.Length : Math.Min(i + Intervals.Block, point.Length);
            ConfineEach(point[..end], i);
            i = end;
        }
    }

    public Vec Nearest(Vec point) => Box.Clip(point);

    public Vec Image(Vec point)
    {
        var image = point.ToArray();
        Confine(image);
        return Vec.Own(image);
    }

    /// <summary>The inner point on the main branch that gives the nearest point of the box.</summary>
    public Vec Unfolded(Vec point) => Preimage(Nearest(point), Nearest(point));

    /// <summary>The inner point that gives this one and is nearest to the inner mean.</summary>
    public Vec Preimage(Vec point, Vec mean) => Vec.Generate(point.Count, i => Preimage(i, point[i], mean[i]));

    public double Preimage(int variable, double value, double mean) =>
        IsClipped(variable) ? value : IsFixed(variable) ? mean : this[variable].Preimage(value, mean);

    /// <summary>The squared distance of the clipped variables from the box, in units of the initial σ times their scales.</summary>
    public double Excess(ReadOnlySpan<double> point, Scaling scaling)
    {
        ReadOnlySpan<double> lower = Box.Lower, upper = Box.Upper;
        var sum = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            if ((point[i] < lower[i] || point[i] > upper[i]) && IsClipped(i))
            {
                var excess = (point[i] - Math.Clamp(point[i], lower[i], upper[i])) / (Unit * scaling[i]);
                sum += excess * excess;
            }
        }

        return sum;
    }

    /// <summary>The inner distribution as it looks from the box, to first order.</summary>
    public Distribution Seen(Distribution inner)
    {
        var slopes = Vec.Generate(inner.Mean.Count, i => SlopeAt(inner, i));
        var scales = Vec.Generate(slopes.Count, i => Scale(inner, i, slopes[i]));
        var shape = Vectors.Min(slopes) < 0 ? ShapeView.Mirrored(inner.Shape, slopes) : inner.Shape;
        return new(Image(inner.Mean), inner.Sigma, new(scales), shape);
    }

    /// <summary>One variable of <see cref="Seen(Distribution)"/>.</summary>
    public Marginal Seen(Distribution inner, int variable) => new(
        Image(variable, inner.Mean[variable]),
        inner.Sigma * Scale(inner, variable, SlopeAt(inner, variable)) * Math.Sqrt(inner.Shape.Variance(variable)));

    private static double Scale(Distribution inner, int variable, double slope) => Math.Max(Math.Abs(slope) * inner.Scaling[variable], Setup.LeastScale);

    private static double UsefulWidth(double width, bool whole) => width == 0 ? double.PositiveInfinity : whole ? (width + 1) / 4 : width / 3;

    /// <summary>Gives the variables from <paramref name="first"/> on to the kernel, and returns the first that it has left.</summary>
    private int FoldedUpTo(Span<double> point, int first) => first >= FirstAlike
        ? first + Intervals.Fold(point[first..], Box.Lower[first], Box.Upper[first], Margins[first])
        : first + Intervals.Fold(point[first..FirstAlike], Box.Lower.AsSpan()[first..], Box.Upper.AsSpan()[first..], Margins.AsSpan()[first..]);

    private void ConfineEach(Span<double> point, int first)
    {
        ReadOnlySpan<double> lower = Box.Lower, upper = Box.Upper, margins = Margins;
        for (var i = first; i < point.Length; i++)
        {
            if (point[i] < lower[i] + margins[i] || point[i] > upper[i] - margins[i])
            {
                point[i] = Image(i, point[i]);
            }
        }
    }

    private double Image(int variable, double value) =>
        IsClipped(variable) ? Math.Clamp(value, Box.Lower[variable], Box.Upper[variable]) : this[variable].Image(value);

    // Two margins from both bounds, the slope is 1 whatever the rounding.
    private double SlopeAt(Distribution inner, int variable)
    {
        var (fold, mean) = (this[variable], inner.Mean[variable]);
        var isClear = mean - fold.Lower > 2 * fold.Margin && fold.Upper - mean > 2 * fold.Margin;
        return isClear || IsClipped(variable) ? 1 : IsFixed(variable) ? 0 : fold.Slope(inner, variable);
    }

    private bool IsWhole(int variable) => Whole.Count > 0 && Whole[variable];
}
