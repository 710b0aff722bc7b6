using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// Whether finite differences can work, from five close values on a line. What a parabola through three of them misses at the other
/// two measures the noise (after Moré and Wild 2011). Two spacings are tried, the wider for values that are rounded to a few
/// digits.
/// </summary>
internal static class Smoothness
{
    /// <summary>The relative rounding error of a double.</summary>
    public const double Rounding = 2.2e-16;

    /// <summary>In standard deviations.</summary>
    public const double FineSpacing = 1e-6;

    public const double CoarseSpacing = 1e-3;

    // The noise may be this part of the change along the line.
    private const double MostNoise = 1e-3;

    // Relative noise is no guide where the values happen to be near 0.
    private const double MostRelativeNoise = 1e-5;

    /// <summary>In spacings. They are uneven, as rounded values at even ones often lie exactly on a line.</summary>
    public static Vec Places { get; } = [0, 0.7071, 1.618, 2.2361, 3];

    /// <summary>The noise relative to the size of the values; null if they are flat, rough or not finite.</summary>
    public static double? Noise(Vec values)
    {
        var parabola = Parabola.Through(0, 0, Places[2], values[2] - values[0], Places[4], values[4] - values[0]);
        double Miss(int k) => Math.Abs(values[k] - values[0] - parabola.At(Places[k]));
        var (noise, change) = (Math.Max(Miss(1), Miss(3)), Math.Abs(values[4] - values[0]));
        return noise < MostNoise * change && double.IsFinite(change)
            ? Math.Clamp(noise / Vectors.MaxAbs(values), Rounding, MostRelativeNoise)
            : null;
    }
}
