using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Cmaes.Functional.Numerics;

/// <summary>Eight doubles in four 128-bit registers, or in software.</summary>
internal readonly unsafe struct Lanes128 : ILanes<Lanes128>
{
    private readonly Vector128<double> _a;
    private readonly Vector128<double> _b;
    private readonly Vector128<double> _c;
    private readonly Vector128<double> _d;

    [MethodImpl(Compile.Inline)]
    private Lanes128(Vector128<double> a, Vector128<double> b, Vector128<double> c, Vector128<double> d)
    {
        _a = a;
        _b = b;
        _c = c;
        _d = d;
    }

    public static bool ManyRegisters
    {
        [MethodImpl(Compile.Inline)]
        get => false;
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes128 All(double x)
    {
        var v = Vector128.Create(x);
        return new(v, v, v, v);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes128 AllBits(ulong x)
    {
        var v = Vector128.Create(x).AsDouble();
        return new(v, v, v, v);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Indices() =>
        new(Vector128.Create(0.0, 1.0), Vector128.Create(2.0, 3.0), Vector128.Create(4.0, 5.0), Vector128.Create(6.0, 7.0));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Load(double* p) => new(Vector128.Load(p), Vector128.Load(p + 2), Vector128.Load(p + 4), Vector128.Load(p + 6));

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes128 a)
    {
        a._a.Store(p);
        a._b.Store(p + 2);
        a._c.Store(p + 4);
        a._d.Store(p + 6);
    }

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Load(double* p, Lanes128 mask) => Simd.LoadByLane(p, mask);

    [MethodImpl(Compile.Inline)]
    public static void Store(double* p, Lanes128 a, Lanes128 mask) => Simd.StoreByLane(p, a, mask);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a._a + b._a, a._b + b._b, a._c + b._c, a._d + b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a._a - b._a, a._b - b._b, a._c - b._c, a._d - b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a._a * b._a, a._b * b._b, a._c * b._c, a._d * b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a._a / b._a, a._b / b._b, a._c / b._c, a._d / b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a._a & b._a, a._b & b._b, a._c & b._c, a._d & b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a._a | b._a, a._b | b._b, a._c | b._c, a._d | b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a._a ^ b._a, a._b ^ b._b, a._c ^ b._c, a._d ^ b._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(
        Vector128.FusedMultiplyAdd(a._a, b._a, c._a),
        Vector128.FusedMultiplyAdd(a._b, b._b, c._b),
        Vector128.FusedMultiplyAdd(a._c, b._c, c._c),
        Vector128.FusedMultiplyAdd(a._d, b._d, c._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Fnma(Lanes128 a, Lanes128 b, Lanes128 c) => Fma(new(-a._a, -a._b, -a._c, -a._d), b, c);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a._a), Vector128.Sqrt(a._b), Vector128.Sqrt(a._c), Vector128.Sqrt(a._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a._a), Vector128.Abs(a._b), Vector128.Abs(a._c), Vector128.Abs(a._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(
        Vector128.LessThan(a._a, b._a),
        Vector128.LessThan(a._b, b._b),
        Vector128.LessThan(a._c, b._c),
        Vector128.LessThan(a._d, b._d));

    [MethodImpl(Compile.Inline)]
    public static bool Any(Lanes128 mask) => Vector128.ExtractMostSignificantBits(mask._a | mask._b | mask._c | mask._d) != 0;

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MaxOfNumbers(Lanes128 a, Lanes128 b) => new(
        Vector128.MaxNative(a._a, b._a),
        Vector128.MaxNative(a._b, b._b),
        Vector128.MaxNative(a._c, b._c),
        Vector128.MaxNative(a._d, b._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MinOfNumbers(Lanes128 a, Lanes128 b) => new(
        Vector128.MinNative(a._a, b._a),
        Vector128.MinNative(a._b, b._b),
        Vector128.MinNative(a._c, b._c),
        Vector128.MinNative(a._d, b._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 a, Lanes128 b) => new(
        Vector128.ConditionalSelect(mask._a, a._a, b._a),
        Vector128.ConditionalSelect(mask._b, a._b, b._b),
        Vector128.ConditionalSelect(mask._c, a._c, b._c),
        Vector128.ConditionalSelect(mask._d, a._d, b._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Xor(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(a._a ^ (b._a ^ c._a), a._b ^ (b._b ^ c._b), a._c ^ (b._c ^ c._c), a._d ^ (b._d ^ c._d));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 AndXor(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new((a._a & b._a) ^ c._a, (a._b & b._b) ^ c._b, (a._c & b._c) ^ c._c, (a._d & b._d) ^ c._d);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => new(
        (a._a.AsUInt64() + b._a.AsUInt64()).AsDouble(),
        (a._b.AsUInt64() + b._b.AsUInt64()).AsDouble(),
        (a._c.AsUInt64() + b._c.AsUInt64()).AsDouble(),
        (a._d.AsUInt64() + b._d.AsUInt64()).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes128 ShiftLeft(Lanes128 a, [ConstantExpected] byte count) => new(
        (a._a.AsUInt64() << count).AsDouble(),
        (a._b.AsUInt64() << count).AsDouble(),
        (a._c.AsUInt64() << count).AsDouble(),
        (a._d.AsUInt64() << count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes128 ShiftRight(Lanes128 a, [ConstantExpected] byte count) => new(
        (a._a.AsUInt64() >>> count).AsDouble(),
        (a._b.AsUInt64() >>> count).AsDouble(),
        (a._c.AsUInt64() >>> count).AsDouble(),
        (a._d.AsUInt64() >>> count).AsDouble());

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MultiplyLow32(Lanes128 a, Lanes128 b) =>
        new(MultiplyLow32(a._a, b._a), MultiplyLow32(a._b, b._b), MultiplyLow32(a._c, b._c), MultiplyLow32(a._d, b._d));

    [MethodImpl(Compile.Inline)]
    public static double Sum(Lanes128 a)
    {
        var two = (a._a + a._c) + (a._b + a._d);
        return two.ToScalar() + two.GetElement(1);
    }

    [MethodImpl(Compile.Inline)]
    public static double Greatest(Lanes128 a)
    {
        var two = Vector128.MaxNative(Vector128.MaxNative(a._a, a._c), Vector128.MaxNative(a._b, a._d));
        return double.MaxNative(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(Compile.Inline)]
    public static void Interleave(Lanes128 a, Lanes128 b, out Lanes128 first, out Lanes128 second)
    {
        first = new(Lows(a._a, b._a), Highs(a._a, b._a), Lows(a._b, b._b), Highs(a._b, b._b));
        second = new(Lows(a._c, b._c), Highs(a._c, b._c), Lows(a._d, b._d), Highs(a._d, b._d));
    }

    [MethodImpl(Compile.Inline)]
    private static Vector128<double> Lows(Vector128<double> a, Vector128<double> b) => a.WithElement(1, b.ToScalar());

    [MethodImpl(Compile.Inline)]
    private static Vector128<double> Highs(Vector128<double> a, Vector128<double> b) => b.WithElement(0, a.GetElement(1));

    [MethodImpl(Compile.Inline)]
    private static Vector128<double> MultiplyLow32(Vector128<double> a, Vector128<double> b) =>
        Sse2.IsSupported ? Sse2.Multiply(a.AsUInt32(), b.AsUInt32()).AsDouble()
        : AdvSimd.IsSupported ? AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(a.AsUInt64()), AdvSimd.ExtractNarrowingLower(b.AsUInt64())).AsDouble()
        : ((a.AsUInt64() << 32 >>> 32) * (b.AsUInt64() << 32 >>> 32)).AsDouble();
}
