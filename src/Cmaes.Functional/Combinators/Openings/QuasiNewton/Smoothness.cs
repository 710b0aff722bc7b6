namespace Cmaes.Functional;

/// <summary>
/// Whether finite differences can work, from four evenly spaced values on a line. Their third difference is what a parabola leaves unexplained,
/// and so measures the noise (after Moré and Wild 2011). Two spacings are tried, the wider for values that are rounded to a few digits.
/// </summary>
internal static class Smoothness
{
    public const int Points = 4;

    /// <summary>The relative rounding error of a double.</summary>
    public const double Rounding = 2.2e-16;

    public const double FineSpacing = 1e-6;
    public const double CoarseSpacing = 1e-3;

    // The noise may be this part of the change over one spacing.
    private const double MostNoise = 0.01;

    // Relative noise is no guide where the values happen to be near 0.
    private const double MostRelativeNoise = 1e-5;

    /// <summary>The noise relative to the size of the values; null if they are flat, rough or not finite.</summary>
    public static double? Noise(Vec values)
    {
        var change = Math.Abs(values[3] - values[0]) / 3;
        var noise = Math.Abs(values[3] - values[0] - 3 * (values[2] - values[1])) / 4;
        return noise < MostNoise * change && double.IsFinite(change)
            ? Math.Clamp(noise / Numerics.Vectors.MaxAbs(values), Rounding, MostRelativeNoise)
            : null;
    }
}
