namespace Cmaes.Functional;

/// <summary>The sizes that penalties are measured against, so that none depends on the units of f or x.</summary>
internal static class Spread
{
    /// <summary>The factor beyond which two sizes are not of one scale, as with a huge value that stands for a failed evaluation.</summary>
    public const double Gulf = 1e6;

    /// <summary>The finite values, ascending.</summary>
    public static double[] Finite(IEnumerable<double> values) => Finite(Vec.From(values));

    /// <inheritdoc cref="Finite(IEnumerable{double})"/>
    public static double[] Finite(Vec values)
    {
        var finite = Numerics.Vectors.AllFinite(values) ? values.Backing : Array.FindAll(values.Backing, double.IsFinite);
        var (order, ascending) = (Ranks.Order(finite), Buffers.Fresh(finite.Length));
        for (var rank = 0; rank < order.Length; rank++)
        {
            ascending[rank] = finite[order[rank]];
        }

        return ascending;
    }

    /// <summary>
    /// The ascending values without those at either end that are <paramref name="gulf"/> times the size of all the rest. Quantiles would not do,
    /// as failures may well be most of a generation.
    /// </summary>
    public static ReadOnlySpan<double> Typical(ReadOnlySpan<double> ascending, double gulf = Gulf)
    {
        bool Dwarfs(double value, double least, double most) => Math.Max(Math.Abs(least), Math.Abs(most)) is > 0 and var size && value / gulf > size;
        for (var k = 1; k < ascending.Length; k++)
        {
            ascending = Dwarfs(ascending[k], ascending[0], ascending[k - 1]) ? ascending[..k] : ascending;
        }

        for (var k = ascending.Length - 1; k > 0; k--)
        {
            if (Dwarfs(-ascending[k - 1], ascending[k], ascending[^1]))
            {
                return ascending[k..];
            }
        }

        return ascending;
    }

    /// <summary>The values, with NaN for the finite ones that are not <see cref="Typical"/>.</summary>
    public static Vec Screened(Vec values)
    {
        // Nearly always the sizes are too close for a gulf, which saves the sorting.
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (var value in values.AsSpan())
        {
            (least, most) = double.IsFinite(value) ? (Math.Min(least, Math.Abs(value)), Math.Max(most, Math.Abs(value))) : (least, most);
        }

        return most / Gulf > least && Typical(Finite(values)) is [var low, ..] and [.., var high]
            ? values.Map(value => double.IsFinite(value) && (value < low || value > high) ? double.NaN : value)
            : values;
    }

    /// <summary>The <see cref="Unit"/> of the typical ones among ascending values. Where outliers leave only one value, it is that one's size.</summary>
    public static double TypicalUnit(ReadOnlySpan<double> ascending) =>
        Typical(ascending) is var typical && typical.Length < ascending.Length && Of(typical) == 0 ? Math.Abs(typical[0]) : Unit(typical);

    /// <summary>The interquartile range of ascending values, or their whole range if that is 0.</summary>
    public static double Of(ReadOnlySpan<double> ascending) =>
        ascending.Length == 0 ? 0
        : ascending[^(1 + ascending.Length / 4)] - ascending[ascending.Length / 4] is > 0 and var middle ? middle
        : ascending[^1] - ascending[0];

    /// <summary>A step in value that is sure to show beside these ascending values: their spread, unless that is lost in their rounding.</summary>
    public static double Unit(ReadOnlySpan<double> ascending) =>
        ascending.Length > 0 && Math.Max(Of(ascending), 1e-12 * Math.Abs(ascending[ascending.Length / 2])) is > 0 and var unit ? unit : 1;

    /// <summary>The values, with each one that has a positive distance put behind all the others, nearest first (eq. 64).</summary>
    public static Vec Behind(Vec values, Vec distances)
    {
        var kept = Finite(Enumerable.Range(0, values.Count).Where(k => distances[k] == 0).Select(k => values[k]));
        var (worst, unit, furthest) = (kept.LastOrDefault(), Unit(kept), Finite(distances).LastOrDefault());
        unit = Math.Max(unit, 1e-13 * Math.Abs(worst));
        return Vec.Generate(values.Count, k => distances[k] == 0 ? values[k] : kept.Length == 0 ? distances[k] : worst + unit * (1 + distances[k] / furthest));
    }
}
