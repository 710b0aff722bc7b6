using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using X86Fma = System.Runtime.Intrinsics.X86.Fma;

namespace Cmaes.Functional.Numerics;

/// <summary>Eight doubles in two AVX2 registers.</summary>
internal readonly unsafe struct Lanes256 : ILanes<Lanes256>
{
    private readonly Vector256<double> _lo;
    private readonly Vector256<double> _hi;

    [MethodImpl(Compile.Inline)]
    private Lanes256(Vector256<double> lo, Vector256<double> hi)
    {
        _lo = lo;
        _hi = hi;
    }

    public static bool ManyRegisters
    {
        [MethodImpl(Compile.Inline)]
        get => false;
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes256 All(double x)
    {
        var v = Vector256.Create(x);
        return new(v, v);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes256 AllBits(ulong x)
    {
        var v = Vector256.Create(x).AsDouble();
        return new(v, v);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Indices() => new(Vector256.Create(0.0, 1.0, 2.0, 3.0), Vector256.Create(4.0, 5.0, 6.0, 7.0));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Load(double* p) => new(Vector256.Load(p), Vector256.Load(p + 4));

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes256 a)
    {
        a._lo.Store(p);
        a._hi.Store(p + 4);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Load(double* p, Lanes256 mask) =>
        Avx.IsSupported ? new(Avx.MaskLoad(p, mask._lo), Avx.MaskLoad(p + 4, mask._hi)) : Simd.LoadByLane(p, mask);

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes256 a, Lanes256 mask)
    {
        if (Avx.IsSupported)
        {
            Avx.MaskStore(p, mask._lo, a._lo);
            Avx.MaskStore(p + 4, mask._hi, a._hi);
        }
        else
        {
            Simd.StoreByLane(p, a, mask);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a._lo + b._lo, a._hi + b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a._lo - b._lo, a._hi - b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a._lo * b._lo, a._hi * b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a._lo / b._lo, a._hi / b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a._lo & b._lo, a._hi & b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a._lo | b._lo, a._hi | b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a._lo ^ b._lo, a._hi ^ b._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a._lo, b._lo, c._lo), Vector256.FusedMultiplyAdd(a._hi, b._hi, c._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Fnma(Lanes256 a, Lanes256 b, Lanes256 c) => X86Fma.IsSupported
        ? new(X86Fma.MultiplyAddNegated(a._lo, b._lo, c._lo), X86Fma.MultiplyAddNegated(a._hi, b._hi, c._hi))
        : new(Vector256.FusedMultiplyAdd(-a._lo, b._lo, c._lo), Vector256.FusedMultiplyAdd(-a._hi, b._hi, c._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a._lo), Vector256.Sqrt(a._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a._lo), Vector256.Abs(a._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a._lo, b._lo), Vector256.LessThan(a._hi, b._hi));

    [MethodImpl(Compile.Inline)]
    public static bool Any(Lanes256 mask) => Vector256.ExtractMostSignificantBits(mask._lo | mask._hi) != 0;

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MaxOfNumbers(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a._lo, b._lo), Vector256.MaxNative(a._hi, b._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MinOfNumbers(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a._lo, b._lo), Vector256.MinNative(a._hi, b._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 a, Lanes256 b) =>
        new(Vector256.ConditionalSelect(mask._lo, a._lo, b._lo), Vector256.ConditionalSelect(mask._hi, a._hi, b._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Xor(Lanes256 a, Lanes256 b, Lanes256 c) => new(a._lo ^ (b._lo ^ c._lo), a._hi ^ (b._hi ^ c._hi));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 AndXor(Lanes256 a, Lanes256 b, Lanes256 c) => new((a._lo & b._lo) ^ c._lo, (a._hi & b._hi) ^ c._hi);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) =>
        new((a._lo.AsUInt64() + b._lo.AsUInt64()).AsDouble(), (a._hi.AsUInt64() + b._hi.AsUInt64()).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes256 ShiftLeft(Lanes256 a, [ConstantExpected] byte count) =>
        new((a._lo.AsUInt64() << count).AsDouble(), (a._hi.AsUInt64() << count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes256 ShiftRight(Lanes256 a, [ConstantExpected] byte count) =>
        new((a._lo.AsUInt64() >>> count).AsDouble(), (a._hi.AsUInt64() >>> count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MultiplyLow32(Lanes256 a, Lanes256 b) => new(MultiplyLow32(a._lo, b._lo), MultiplyLow32(a._hi, b._hi));

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes256 a)
    {
        var four = a._lo + a._hi;
        var two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }

    [MethodImpl(Compile.Inline)]
    public static double Greatest(Lanes256 a)
    {
        var four = Vector256.MaxNative(a._lo, a._hi);
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(Compile.Inline)]
    public static void Interleave(Lanes256 a, Lanes256 b, out Lanes256 first, out Lanes256 second)
    {
        if (Avx.IsSupported)
        {
            Vector256<double> even = Avx.UnpackLow(a._lo, b._lo), odd = Avx.UnpackHigh(a._lo, b._lo);
            Vector256<double> evenHi = Avx.UnpackLow(a._hi, b._hi), oddHi = Avx.UnpackHigh(a._hi, b._hi);
            first = new(Avx.Permute2x128(even, odd, 0x20), Avx.Permute2x128(even, odd, 0x31));
            second = new(Avx.Permute2x128(evenHi, oddHi, 0x20), Avx.Permute2x128(evenHi, oddHi, 0x31));
        }
        else
        {
            (first, second) = Simd.InterleaveByLane(a, b);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> MultiplyLow32(Vector256<double> a, Vector256<double> b) =>
        Avx2.IsSupported ? Avx2.Multiply(a.AsUInt32(), b.AsUInt32()).AsDouble()
        : ((a.AsUInt64() << 32 >>> 32) * (b.AsUInt64() << 32 >>> 32)).AsDouble();
}
