using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Two standard normals from two random words. The first word's low 52 bits give the radius. The second's give
/// an angle in the first quadrant, and its top two bits the signs.
/// </summary>
[SkipLocalsInit]
internal static unsafe class BoxMuller<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const ulong OneBits = 0x3FF0000000000000, MantissaBits = (1UL << 52) - 1;

    /// <summary>Writes count normals, and destroys the radial words. The words must be readable in whole groups.</summary>
    /// <remarks>Each stage is a loop of its own. Short chains of dependent operations let the processor overlap more of their iterations.</remarks>
    [MethodImpl(Compile.Hot)]
    public static void Transform(double* radial, double* angular, double* z, int count)
    {
        nint pairs = (count + 1) / 2;
        for (nint i = 0; i < pairs; i += 8) TV.Store(radial + i, SquaredRadius(TV.Load(radial + i)));
        for (nint i = 0; i < pairs; i += 8, z += 16, count -= 16)
        {
            Turn(TV.Sqrt(TV.Load(radial + i)), TV.Load(angular + i), out TV first, out TV second);
            if (count >= 16)
            {
                TV.Store(z, first);
                TV.Store(z + 8, second);
            }
            else
            {
                TV.Store(z, first, Simd.First<TV>(count));
                if (count > 8) TV.Store(z + 8, second, Simd.First<TV>(count - 8));
            }
        }
    }

    // With u = 2ᵏm uniform in (0, 1) and s = (m − 1)/(m + 1), it is −2 ln u = −2k ln 2 − 4s + s³·Log(s²).
    [MethodImpl(Compile.Inline)]
    private static TV SquaredRadius(TV word)
    {
        TV one = TV.All(1), mantissa = TV.AllBits(MantissaBits);
        TV u = TV.AndXor(word, mantissa, one) - TV.All(1 - 1.0 / (1L << 53));
        TV shifted = TV.AddBits(u, TV.AllBits(OneBits - PortableMath.SqrtHalfBits));
        TV m = TV.AddBits(shifted & mantissa, TV.AllBits(PortableMath.SqrtHalfBits));
        TV k = (TV.ShiftRight(shifted, 52) | TV.All(1L << 52)) - TV.All((1L << 52) + 1023);
        TV s = (m - one) / (m + one), squared = s * s;
        TV log = Series(squared, -0.29232968396733205, -0.3066343761656014, -0.3636577841853319, -0.44444422267284167, -0.571428572519651, -0.7999999999979898, -1.333333333333334);
        return TV.Fma(s, TV.Fma(log, squared, TV.All(-4)), k * TV.All(-2 * PortableMath.Ln2));
    }

    // With t uniform in [−½, ½), the cosine and sine of π/4 + πt/2 are Even(t²) ∓ t·Odd(t²).
    [MethodImpl(Compile.Inline)]
    private static void Turn(TV radius, TV word, out TV first, out TV second)
    {
        TV t = TV.AndXor(word, TV.AllBits(MantissaBits), TV.All(1)) - TV.All(1.5), squared = t * t, sign = TV.All(-0.0);
        TV even = Series(squared, 3.291791502603771e-07, -1.7819186532194025e-05, 0.0006500149443476654, -0.014752708706835612, 0.17937142921624885, -0.8723580249548468, 0.7071067811865475);
        TV odd = Series(squared, 3.983792781681386e-08, -2.544625117965686e-06, 0.00011344902567117628, -0.0033105000948264454, 0.05635119642914205, -0.45676559374971354, 1.1107207345395915);
        TV cosine = TV.AndXor(word, sign, TV.Fnma(t, odd, even)), sine = TV.AndXor(TV.ShiftLeft(word, 1), sign, TV.Fma(t, odd, even));
        TV.Interleave(cosine * radius, sine * radius, out first, out second);
    }

    // The coefficients, highest first, interpolate each series at Chebyshev nodes, to about 1e-16.
    [MethodImpl(Compile.Inline)]
    private static TV Series(TV x, double c6, double c5, double c4, double c3, double c2, double c1, double c0)
    {
        TV sum = TV.Fma(TV.Fma(TV.Fma(TV.All(c6), x, TV.All(c5)), x, TV.All(c4)), x, TV.All(c3));
        return TV.Fma(TV.Fma(TV.Fma(sum, x, TV.All(c2)), x, TV.All(c1)), x, TV.All(c0));
    }
}
