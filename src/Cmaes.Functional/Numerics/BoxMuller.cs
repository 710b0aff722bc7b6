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

    /// <summary>Writes count normals. The words must be readable in whole pairs of groups.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Transform(double* radial, double* angular, double* z, int count)
    {
        for (; count > 0; count -= TV.ManyRegisters ? 32 : 16)
        {
            // The coefficients interpolate the three series at Chebyshev nodes, to about 1e-16.
            Points a = new(radial, angular, -0.29232968396733205, 3.291791502603771e-07, 3.983792781681386e-08), b = a;
            if (TV.ManyRegisters) b.Start(radial + 8, angular + 8);
            Step(ref a, ref b, -0.3066343761656014, -1.7819186532194025e-05, -2.544625117965686e-06);
            Step(ref a, ref b, -0.3636577841853319, 0.0006500149443476654, 0.00011344902567117628);
            Step(ref a, ref b, -0.44444422267284167, -0.014752708706835612, -0.0033105000948264454);
            Step(ref a, ref b, -0.571428572519651, 0.17937142921624885, 0.05635119642914205);
            Step(ref a, ref b, -0.7999999999979898, -0.8723580249548468, -0.45676559374971354);
            Step(ref a, ref b, -1.333333333333334, 0.7071067811865475, 1.1107207345395915);
            a.Store(angular, z, count);
            if (TV.ManyRegisters && count > 16) b.Store(angular + 8, z + 16, count - 16);
            radial += TV.ManyRegisters ? 16 : 8;
            angular += TV.ManyRegisters ? 16 : 8;
            z += TV.ManyRegisters ? 32 : 16;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Step(ref Points a, ref Points b, double log, double even, double odd)
    {
        TV l = TV.All(log), e = TV.All(even), o = TV.All(odd);
        a.Step(l, e, o);
        if (TV.ManyRegisters) b.Step(l, e, o);
    }

    // With u = 2ᵏm uniform in (0, 1) and s = (m − 1)/(m + 1), the squared radius is −2 ln u = −2k ln 2 − 4s + s³·Log(s²).
    // With t uniform in [−½, ½), the cosine and sine of π/4 + πt/2 are Even(t²) ∓ t·Odd(t²).
    private struct Points
    {
        private TV _k, _s, _sSquared, _t, _tSquared, _log, _even, _odd;

        [MethodImpl(Compile.Inline)]
        public Points(double* radial, double* angular, double log, double even, double odd)
        {
            _log = TV.All(log);
            _even = TV.All(even);
            _odd = TV.All(odd);
            Start(radial, angular);
        }

        [MethodImpl(Compile.Inline)]
        public void Start(double* radial, double* angular)
        {
            TV one = TV.All(1), mantissa = TV.AllBits(MantissaBits);
            TV u = TV.AndXor(TV.Load(radial), mantissa, one) - TV.All(1 - 1.0 / (1L << 53));
            TV shifted = TV.AddBits(u, TV.AllBits(OneBits - PortableMath.SqrtHalfBits));
            TV m = TV.AddBits(shifted & mantissa, TV.AllBits(PortableMath.SqrtHalfBits));
            _k = (TV.ShiftRight(shifted, 52) | TV.All(1L << 52)) - TV.All((1L << 52) + 1023);
            _s = (m - one) / (m + one);
            _sSquared = _s * _s;
            _t = TV.AndXor(TV.Load(angular), mantissa, one) - TV.All(1.5);
            _tSquared = _t * _t;
        }

        [MethodImpl(Compile.Inline)]
        public void Step(TV log, TV even, TV odd)
        {
            _log = TV.Fma(_log, _sSquared, log);
            _even = TV.Fma(_even, _tSquared, even);
            _odd = TV.Fma(_odd, _tSquared, odd);
        }

        [MethodImpl(Compile.Inline)]
        public readonly void Store(double* angular, double* z, int count)
        {
            TV word = TV.Load(angular), sign = TV.All(-0.0);
            TV radius = TV.Sqrt(TV.Fma(_s, TV.Fma(_log, _sSquared, TV.All(-4)), _k * TV.All(-2 * PortableMath.Ln2)));
            TV cosine = TV.AndXor(word, sign, TV.Fnma(_t, _odd, _even)), sine = TV.AndXor(TV.ShiftLeft(word, 1), sign, TV.Fma(_t, _odd, _even));
            TV.Interleave(cosine * radius, sine * radius, out TV first, out TV second);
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
}
