namespace Cmaes.Functional;

/// <summary>The part of the plane that is shown.</summary>
internal sealed record Window(Ruler X, Ruler Y)
{
    private const double UsualShape = 0.7;

    /// <summary>The height over the width that the picture should have: true to scale unless the variables' ranges are far apart.</summary>
    public double Shape => (Y.High - Y.Low) / (X.High - X.Low) is >= 0.42 and <= 1.3 and var shape ? shape : UsualShape;

    public static Window Of(Region region) =>
        region.Lower.Count == 2 && (region.Upper - region.Lower).All(side => side is >= 1e-300 and <= 1e300)
            ? new(new(region.Lower[0], region.Upper[0]), new(region.Lower[1], region.Upper[1]))
            : throw new ArgumentException(
                Invariant($"region is from {region.Lower} to {region.Upper}, but must be a finite box in two variables, with lower below upper."),
                nameof(region));

    public static Window Around(IReadOnlyList<Ellipse> ellipses)
    {
        var x = Ruler.Linear(ellipses.SelectMany(ellipse => (double[])[ellipse.X - ellipse.SpreadX, ellipse.X + ellipse.SpreadX]));
        var y = Ruler.Linear(ellipses.SelectMany(ellipse => (double[])[ellipse.Y - ellipse.SpreadY, ellipse.Y + ellipse.SpreadY]));
        var excess = (y.High - y.Low) / (x.High - x.Low) / UsualShape;
        return excess is < 0.2 or > 5 ? new(x, y) : new(Widened(x, Math.Max(excess, 1)), Widened(y, Math.Max(1 / excess, 1)));
    }

    private static Ruler Widened(Ruler ruler, double factor) => new(ruler.At(0.5 - factor / 2), ruler.At(0.5 + factor / 2));
}
