using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Elementary functions built from correctly rounded operations alone, so their bits are the same everywhere.</summary>
internal static class PortableMath
{
    internal const double Ln2 = 0.6931471805599453;

    /// <summary>Adding it rounds to an integer, and leaves that integer in the low bits.</summary>
    internal const double Rounder = 6755399441055744;

    internal const long SqrtHalfBits = 0x3FE6A09E667F3BCD;

    private const double Ln2Tail = 2.3190468138462996e-17;
    private const double Log2E = 1.4426950408889634;
    private const double Log10E = 0.4342944819032518, Log10ETail = 1.098319650216765e-17;
    private const double InverseSqrt2Pi = 0.3989422804014327;

    // 1/13!, …, 1/1!, 1/0!
    private static ReadOnlySpan<double> ExpSeries =>
        [1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1];

    /// <summary>eˣ, within 1 ulp.</summary>
    [MethodImpl(Compile.Hot)]
    public static double Exp(double x)
    {
        x = x < -746 ? -746 : x > 710 ? 710 : x;
        double k = Math.FusedMultiplyAdd(x, Log2E, Rounder) - Rounder;
        double r = Math.FusedMultiplyAdd(k, -Ln2Tail, Math.FusedMultiplyAdd(k, -Ln2, x));
        double sum = 0;
        foreach (double term in ExpSeries) sum = Math.FusedMultiplyAdd(sum, r, term);

        // 2ᵏ in two factors, each of them normal even where the result is not.
        double half = Math.FusedMultiplyAdd(k, 0.5, Rounder) - Rounder;
        return sum * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    /// <summary>The steps of <see cref="Exp(double)"/> in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Exp<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        TV low = TV.All(-746), high = TV.All(710), rounder = TV.All(Rounder), bias = TV.All(Rounder + 1023);
        x = TV.Select(TV.Less(x, low), low, TV.Select(TV.Less(high, x), high, x));
        TV k = TV.Fma(x, TV.All(Log2E), rounder) - rounder;
        TV r = TV.Fma(k, TV.All(-Ln2Tail), TV.Fma(k, TV.All(-Ln2), x));
        TV sum = default;
        foreach (double term in ExpSeries) sum = TV.Fma(sum, r, TV.All(term));
        TV half = TV.Fma(k, TV.All(0.5), rounder) - rounder;
        return sum * TV.ShiftLeft(half + bias, 52) * TV.ShiftLeft(k - half + bias, 52);
    }

    /// <summary>The natural logarithm, within 1 ulp.</summary>
    public static double Log(double x) => x > 0 && x < double.PositiveInfinity ? ExtendedLog(x).Head : LogAtEdge(x);

    /// <summary>The decimal logarithm, within 1 ulp.</summary>
    public static double Log10(double x)
    {
        if (!(x > 0 && x < double.PositiveInfinity)) return LogAtEdge(x);
        var (head, tail) = ExtendedLog(x);
        return Math.FusedMultiplyAdd(head, Log10E, Math.FusedMultiplyAdd(head, Log10ETail, tail * Log10E));
    }

    /// <summary>xʸ for x ≥ 0, within 2 ulp while |y ln x| is below 20.</summary>
    public static double Pow(double x, double y)
    {
        if (y == 0 || x == 1) return 1;
        if (y == 1) return x;
        if (!(x > 0 && x < double.PositiveInfinity)) return Exp(y * LogAtEdge(x));
        var (head, tail) = ExtendedLog(x);
        double product = y * head, power = Exp(product);
        if (power == 0 || !double.IsFinite(power)) return power;
        return Math.FusedMultiplyAdd(power, Math.FusedMultiplyAdd(y, tail, Math.FusedMultiplyAdd(y, head, -product)), power);
    }

    /// <summary>xᵏ by repeated squaring, within about |k| ulp.</summary>
    public static double PowInt(double x, long k)
    {
        double power = 1;
        for (ulong bits = k < 0 ? 0 - (ulong)k : (ulong)k; bits != 0; bits >>= 1, x *= x)
        {
            if ((bits & 1) != 0) power *= x;
        }
        return k < 0 ? 1 / power : power;
    }

    /// <summary>Φ(x), to a relative 1e-13 in the lower tail too.</summary>
    public static double NormalCdf(double x)
    {
        double t = Math.Abs(x);
        if (!(t < 40)) return x < 0 ? 0 : x > 0 ? 1 : double.NaN;
        if (t < 2) return Math.FusedMultiplyAdd(NormalDensity(x), CentralRatio(x), 0.5);
        double tail = NormalDensity(t) * MillsRatio(t);
        return x < 0 ? tail : 1 - tail;
    }

    /// <summary>Φ⁻¹(p): infinite at 0 and 1, and NaN beyond.</summary>
    public static double NormalQuantile(double p)
    {
        if (!(p > 0 && p < 1)) return p == 0 ? double.NegativeInfinity : p == 1 ? double.PositiveInfinity : double.NaN;
        if (p >= 0.5) return p == 0.5 ? 0 : -NormalQuantile(1 - p);

        // Abramowitz and Stegun's 26.2.23 is within 4.5e-4; each of Halley's steps triples the digits.
        double logP = Log(p), t = Math.Sqrt(-2 * logP);
        double x = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
        for (int i = 0; i < 3; i++)
        {
            double newton = x > -2
                ? CentralRatio(x) + (0.5 - p) / NormalDensity(x)
                : MillsRatio(-x) - Exp(Math.FusedMultiplyAdd(0.5 * x, x, logP)) / InverseSqrt2Pi;
            x -= newton / (1 + 0.5 * x * newton);
        }
        return x;
    }

    [MethodImpl(Compile.Inline)]
    private static double PowerOfTwo(double k) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(k + (Rounder + 1023)) << 52);

    private static double LogAtEdge(double x) => x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;

    // ln x = k ln 2 + 2 artanh s, where x = 2ᵏm and s = (m − 1)/(m + 1), as an unevaluated sum.
    [MethodImpl(Compile.Hot)]
    private static (double Head, double Tail) ExtendedLog(double x)
    {
        int shift = double.IsNormal(x) ? 0 : 54;
        long bits = BitConverter.DoubleToInt64Bits(shift == 0 ? x : x * (1L << 54));
        long exponent = (bits - SqrtHalfBits) >> 52;
        double k = exponent - shift, f = BitConverter.Int64BitsToDouble(bits - (exponent << 52)) - 1;
        double s = f / (2 + f), square = s * s;
        double sTail = Math.FusedMultiplyAdd(-s, f, f - 2 * s) / (2 + f);
        double series = 0;
        foreach (double term in (ReadOnlySpan<double>)[2.0 / 23, 2.0 / 21, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3])
        {
            series = Math.FusedMultiplyAdd(series, square, term);
        }
        double whole = k * Ln2, head = whole + 2 * s;
        double small = (whole - head) + 2 * s + Math.FusedMultiplyAdd(k, Ln2Tail, Math.FusedMultiplyAdd(k, Ln2, -whole));
        double tail = Math.FusedMultiplyAdd(s * square, series, Math.FusedMultiplyAdd(2 * sTail, 1 + square, small));
        double sum = head + tail;
        return (sum, head - sum + tail);
    }

    private static double NormalDensity(double x)
    {
        double square = x * x;
        return InverseSqrt2Pi * Exp(-0.5 * square) * (1 - 0.5 * Math.FusedMultiplyAdd(x, x, -square));
    }

    // (Φ(x) − ½)/φ(x) = x + x³/3 + x⁵/(3·5) + …
    private static double CentralRatio(double x)
    {
        double sum = x, term = x;
        for (int k = 3; Math.Abs(term) > 1e-17 * Math.Abs(sum); k += 2)
        {
            term *= x * x / k;
            sum += term;
        }
        return sum;
    }

    // Φ(−t)/φ(t) = 1/(t + 1/(t + 2/(t + …))) for t ≥ 2, from the innermost fraction outwards.
    private static double MillsRatio(double t)
    {
        double numerator = t, denominator = 1;
        for (int k = 14 + (int)(420 / (t * t)); k > 0; k--)
        {
            (numerator, denominator) = (Math.FusedMultiplyAdd(t, numerator, k * denominator), numerator);
        }
        return denominator / numerator;
    }
}
