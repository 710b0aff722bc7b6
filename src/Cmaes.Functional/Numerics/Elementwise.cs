using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Loops that treat each element alike. An output may be one of the inputs.</summary>
[SkipLocalsInit]
internal static unsafe class Elementwise<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>A function of up to three elements x, y, z and two constants a, b.</summary>
    public interface IFormula
    {
        static abstract TV Of(TV x, TV y, TV z, TV a, TV b);
    }

    /// <summary>Applies a formula to the first TInputs of x, y and z.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Map<TFormula, TInputs>(double* x, double* y, double* z, double a, double b, double* result, int n)
        where TFormula : struct, IFormula
        where TInputs : unmanaged, ICount
    {
        TV va = TV.All(a), vb = TV.All(b);
        if (n < 8)
        {
            TV mask = Simd.First<TV>(n);
            TV.Store(result, TFormula.Of(TV.Load(x, mask), sizeof(TInputs) > 1 ? TV.Load(y, mask) : default, sizeof(TInputs) > 2 ? TV.Load(z, mask) : default, va, vb), mask);
            return;
        }

        // The last group overlaps the one before, and is computed first in case the result overwrites an input.
        nint last = n - 8;
        TV tail = TFormula.Of(TV.Load(x + last), sizeof(TInputs) > 1 ? TV.Load(y + last) : default, sizeof(TInputs) > 2 ? TV.Load(z + last) : default, va, vb);
        for (nint i = 0; i < last; i += 8)
        {
            TV.Store(result + i, TFormula.Of(TV.Load(x + i), sizeof(TInputs) > 1 ? TV.Load(y + i) : default, sizeof(TInputs) > 2 ? TV.Load(z + i) : default, va, vb));
        }
        TV.Store(result + last, tail);
    }

    /// <summary>The same over spans, whose length is that of x.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Map<TFormula, TInputs>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, double a, double b, Span<double> result)
        where TFormula : struct, IFormula
        where TInputs : unmanaged, ICount
    {
        if (sizeof(TInputs) > 1) Shape.Require(y, x.Length);
        if (sizeof(TInputs) > 2) Shape.Require(z, x.Length);
        Shape.Require(result, x.Length);
        fixed (double* px = &MemoryMarshal.GetReference(x), py = &MemoryMarshal.GetReference(y), pz = &MemoryMarshal.GetReference(z), target = &MemoryMarshal.GetReference(result))
        {
            if (x.Length > 0) Map<TFormula, TInputs>(px, py, pz, a, b, target, x.Length);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static void Copy(double* x, double* result, int n) => Map<Same, N1>(x, null, null, 0, 0, result, n);

    [MethodImpl(Compile.Inline)]
    public static void Scale(double a, double* x, double* result, int n) => Map<Scaled, N1>(x, null, null, a, 0, result, n);

    [MethodImpl(Compile.Inline)]
    public static void AddScaled(double* x, double a, double* y, double* result, int n) => Map<PlusScaled, N2>(x, y, null, a, 0, result, n);

    public readonly struct Same : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => x; }

    public readonly struct Magnitude : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => TV.Abs(x); }

    public readonly struct Scaled : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => a * x; }

    public readonly struct PlusScaled : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => TV.Fma(a, y, x); }

    public readonly struct Combination : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => TV.Fma(b, y, a * x); }

    public readonly struct Product : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => x * y; }

    public readonly struct Quotient : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => x / y; }

    public readonly struct Root : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => TV.Sqrt(x); }

    public readonly struct Exponential : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => PortableMath.Exp(x); }

    public readonly struct PlusScaledSquare : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => x + a * y * y; }

    public readonly struct PlusScaledProduct : IFormula { [MethodImpl(Compile.Inline)] public static TV Of(TV x, TV y, TV z, TV a, TV b) => TV.Fma(a, y * z, x); }
}
