namespace Cmaes.Functional;

/// <summary>The sizes that penalties are measured against, so that none depends on the units of f or x.</summary>
internal static class Spread
{
    /// <summary>The standard deviation that one variable is sampled with. It is far cheaper than all the exact ones.</summary>
    public static double Deviation(this Distribution d, int variable) => d.Sigma * d.Scaling[variable] * Math.Sqrt(d.Shape.Variance(variable));

    /// <summary>The finite values, ascending.</summary>
    public static double[] Finite(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        Array.Sort(finite);
        return finite;
    }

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
        return Vec.Generate(values.Count, k => distances[k] == 0 ? values[k] : kept.Length == 0 ? distances[k] : worst + unit * (1 + distances[k] / furthest));
    }
}
