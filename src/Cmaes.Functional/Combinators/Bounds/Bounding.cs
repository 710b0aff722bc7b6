namespace Cmaes.Functional;

/// <summary>How <c>Within</c> keeps samples in the box. Equation numbers are those of Hansen's tutorial.</summary>
public enum BoundHandling
{
    /// <summary>A smooth map folds all of space into the box. An optimum on a face or in a corner becomes an ordinary smooth one.</summary>
    Transformation = 0,

    /// <summary>A sample outside is evaluated at the nearest point of the box, and ranked with a penalty on its squared distance (eq. 65).</summary>
    Repair = 1,

    /// <summary>A sample outside is drawn again, from at most 20 more generations' worth. Where that fails, it is treated as by <see cref="Repair"/>.</summary>
    Resampling = 2,

    /// <summary>A sample outside is not evaluated, and ranks last by its distance (eq. 64). It suits only optima well inside the box.</summary>
    DeathPenalty = 3,
}

/// <summary>The combinator for bounds on the variables.</summary>
public static class Bounding
{
    /// <summary>
    /// Keeps every point that the objective is given inside a box, from which restarts also draw their start points. It may stand anywhere among the
    /// built-in combinators. A second call narrows the box; to widen it, call <see cref="WithoutBounds"/> first.
    /// </summary>
    /// <param name="strategy">The strategy, whose start point must lie in the box but for rounding.</param>
    /// <param name="lower">Each variable's least value, or −∞.</param>
    /// <param name="upper">Each variable's greatest value, or +∞. Equal bounds fix a variable, which then costs no evaluations.</param>
    /// <param name="handling">The method.</param>
    /// <exception cref="ArgumentException">A length is not the dimension, the box is empty, or the start point is outside it.</exception>
    public static Strategy Within(this Strategy strategy, Vec lower, Vec upper, BoundHandling handling = BoundHandling.Transformation)
    {
        var box = new Region(Require.Length(lower, Require.NotNull(strategy).Dimension), upper);
        Require.That(handling, Enum.IsDefined(handling), "one of the named methods");
        var setup = strategy.Setup with
        {
            Mean = Inside(strategy.Setup.Mean, box),
            StartRegion = box.Clipping(strategy.Setup.Region ?? box) with { MayBeOpen = strategy.Setup.Region?.MayBeOpen ?? true },
        };
        var moved = strategy.NotHiding(Place.Integers, nameof(Within)).WithSetup(setup);
        return moved.Change<BoundedStrategy>(earlier => new BoundedStrategy(earlier.Inner, earlier.Box.Clipping(box), handling))
            .IfNone(() => moved.Wrap(inner => new BoundedStrategy(inner, box, handling)))
            .WithWholeBounds();
    }

    /// <summary>Gives every variable the same bounds.</summary>
    /// <inheritdoc cref="Within(Strategy, Vec, Vec, BoundHandling)"/>
    public static Strategy Within(this Strategy strategy, double lower, double upper, BoundHandling handling = BoundHandling.Transformation) =>
        strategy.Within(Vec.Filled(Require.NotNull(strategy).Dimension, lower), Vec.Filled(strategy.Dimension, upper), handling);

    /// <summary>The strategy without its bounds, and without the start region that they gave. The start point and the scales stay.</summary>
    /// <exception cref="ArgumentException">An opaque combinator hides the bounds.</exception>
    public static Strategy WithoutBounds(this Strategy strategy)
    {
        var free = strategy.NotHiding(Place.Bounds, nameof(WithoutBounds)).Change<BoundedStrategy>(bounded => bounded.Inner).IfNone(strategy);
        return free.Setup.Region is { MayBeOpen: true } ? free.WithSetup(free.Setup with { StartRegion = default }) : free;
    }

    /// <summary>A strategy from the centre of a finite box, with each variable's standard deviation a quarter of its range.</summary>
    internal static Strategy FromBox(Func<Vec, double, Strategy> strategy, Vec lower, Vec upper, BoundHandling handling)
    {
        const string Finite = "finite, and below 1e300 in size, for the box alone to give a start; otherwise give a start point and call Within on that strategy";
        static bool IsReal(double bound) => Math.Abs(bound) < 1e300;
        var box = new Region(Require.Point(Require.Each(lower, IsReal, Finite), nameof(lower)), Require.Each(upper, IsReal, Finite));
        var scales = (upper - lower).Map(width => width == 0 ? 1 : Math.Clamp(width, Setup.LeastScale, Setup.MostScale));
        return strategy(box.Clip(VecAlgebra.Blend(0.5, lower, 0.5, upper)), 0.25).WithScales(scales).Within(lower, upper, handling);
    }

    internal static void RequireInside(this Region box, Vec mean, int i)
    {
        if (mean[i] < box.Lower[i] || mean[i] > box.Upper[i])
        {
            throw new ArgumentException(Invariant($"mean[{i}] is {mean[i]}, outside its bounds {box.Lower[i]} to {box.Upper[i]}."), nameof(mean));
        }
    }

    private static Region Clipping(this Region box, Region other) => new(box.Clip(other.Lower), box.Clip(other.Upper));

    private static Vec Inside(Vec start, Region box)
    {
        var inside = box.Clip(start);

        // Rounding is relative to the bound, or near 0 to the width of a narrow box.
        double Size(int i) => Math.Max(Math.Abs(inside[i]), box.Upper[i] - box.Lower[i] is > 0 and < 1 and var width ? width : 1);
        return Enumerable.Range(0, start.Count).FirstOrDefault(i => Math.Abs(start[i] - inside[i]) > 1e-12 * Size(i), -1) is >= 0 and var bad
            ? throw new ArgumentException(Invariant(
                $"Variable {bad} starts at {start[bad]}, outside its bounds {box.Lower[bad]} to {box.Upper[bad]}. Move the start point or widen the bounds."))
            : inside;
    }
}
