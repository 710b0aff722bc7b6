using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cmaes.Functional.Numerics;

/// <summary>Eight doubles in one AVX-512 register.</summary>
internal readonly unsafe struct Lanes512 : ILanes<Lanes512>
{
    private readonly Vector512<double> _v;

    [MethodImpl(Compile.Inline)]
    private Lanes512(Vector512<double> v)
    {
        _v = v;
    }

    public static bool ManyRegisters
    {
        [MethodImpl(Compile.Inline)]
        get => true;
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes512 All(double x) => new(Vector512.Create(x));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 AllBits(ulong x) => new(Vector512.Create(x).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Indices() => new(Vector512.Create(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Load(double* p) => new(Vector512.Load(p));

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes512 a)
    {
        a._v.Store(p);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Load(double* p, Lanes512 mask) =>
        Avx512F.IsSupported ? new(Avx512F.MaskLoad(p, mask._v, Vector512<double>.Zero)) : Simd.LoadByLane(p, mask);

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes512 a, Lanes512 mask)
    {
        if (Avx512F.IsSupported)
        {
            Avx512F.MaskStore(p, mask._v, a._v);
        }
        else
        {
            Simd.StoreByLane(p, a, mask);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._v + b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._v - b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._v * b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._v / b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a._v & b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a._v | b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a._v ^ b._v);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.FusedMultiplyAdd(a._v, b._v, c._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Fnma(Lanes512 a, Lanes512 b, Lanes512 c) => Avx512F.IsSupported
        ? new(Avx512F.FusedMultiplyAddNegated(a._v, b._v, c._v))
        : new(Vector512.FusedMultiplyAdd(-a._v, b._v, c._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a._v, b._v));

    [MethodImpl(Compile.Inline)]
    public static bool Any(Lanes512 mask) => Vector512.ExtractMostSignificantBits(mask._v) != 0;

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MaxOfNumbers(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MinOfNumbers(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 a, Lanes512 b) => new(Vector512.ConditionalSelect(mask._v, a._v, b._v));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Xor(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a._v, b._v, c._v, 0x96)) : a ^ (b ^ c);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 AndXor(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a._v, b._v, c._v, 0x6A)) : (a & b) ^ c;

    [MethodImpl(Compile.Inline)]
    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => new((a._v.AsUInt64() + b._v.AsUInt64()).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes512 ShiftLeft(Lanes512 a, [ConstantExpected] byte count) => new((a._v.AsUInt64() << count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes512 ShiftRight(Lanes512 a, [ConstantExpected] byte count) => new((a._v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MultiplyLow32(Lanes512 a, Lanes512 b) => new(MultiplyLow32(a._v, b._v));

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes512 a)
    {
        var four = a._v.GetLower() + a._v.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }

    [MethodImpl(Compile.Inline)]
    public static double Greatest(Lanes512 a)
    {
        var four = Vector256.MaxNative(a._v.GetLower(), a._v.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(Compile.Inline)]
    public static void Interleave(Lanes512 a, Lanes512 b, out Lanes512 first, out Lanes512 second)
    {
        if (Avx512F.IsSupported)
        {
            first = new(Avx512F.PermuteVar8x64x2(a._v, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), b._v));
            second = new(Avx512F.PermuteVar8x64x2(a._v, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), b._v));
        }
        else
        {
            (first, second) = Simd.InterleaveByLane(a, b);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> MultiplyLow32(Vector512<double> a, Vector512<double> b) =>
        Avx512F.IsSupported ? Avx512F.Multiply(a.AsUInt32(), b.AsUInt32()).AsDouble()
        : ((a.AsUInt64() << 32 >>> 32) * (b.AsUInt64() << 32 >>> 32)).AsDouble();
}
