using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Operations on vectors. An elementwise result may be one of the inputs.</summary>
[SkipLocalsInit]
internal static unsafe class Vectors<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>a·b.</summary>
    [MethodImpl(Compile.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Shape.Require(b, a.Length);
        fixed (double* x = a, y = b) return DotProducts<TV>.Dot(x, y, a.Length);
    }

    /// <summary>a·a.</summary>
    public static double SquaredNorm(ReadOnlySpan<double> a) => Dot(a, a);

    /// <summary>The sum of the elements.</summary>
    [MethodImpl(Compile.Hot)]
    public static double Sum(ReadOnlySpan<double> a)
    {
        TV even = default, odd = default;
        fixed (double* x = a)
        {
            int i = 0;
            for (; i <= a.Length - 16; i += 16)
            {
                even += TV.Load(x + i);
                odd += TV.Load(x + i + 8);
            }
            if (i < a.Length) even += TV.Load(x + i, Simd.First<TV>(a.Length - i));
            if (i + 8 < a.Length) odd += TV.Load(x + i + 8, Simd.First<TV>(a.Length - i - 8));
        }
        return TV.Sum(even + odd);
    }

    /// <summary>The least element: NaN if any is, and +∞ if there is none.</summary>
    public static double Min(ReadOnlySpan<double> a) => 0 - Greatest<Elementwise<TV>.Scaled>(a, double.NegativeInfinity);

    /// <summary>The greatest element: NaN if any is, and −∞ if there is none.</summary>
    public static double Max(ReadOnlySpan<double> a) => Greatest<Elementwise<TV>.Same>(a, double.NegativeInfinity);

    /// <summary>The greatest magnitude: NaN if any element is, and 0 if there is none.</summary>
    public static double MaxAbs(ReadOnlySpan<double> a) => Greatest<Elementwise<TV>.Magnitude>(a, 0);

    /// <summary>Whether no element is infinite or NaN.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool AllFinite(ReadOnlySpan<double> a)
    {
        // x − x is zero for a finite x, and NaN otherwise.
        TV any = default;
        fixed (double* x = a)
        {
            int i = 0;
            for (; i <= a.Length - 8; i += 8) any |= TV.Load(x + i) - TV.Load(x + i);
            if (i < a.Length)
            {
                TV last = TV.Load(x + i, Simd.First<TV>(a.Length - i));
                any |= last - last;
            }
        }
        return TV.Sum(any) == 0;
    }

    /// <summary>result = a·x.</summary>
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Scaled, N1>(x, default, default, a, 0, result);

    /// <summary>result = fma(a, y, x).</summary>
    public static void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.PlusScaled, N2>(x, y, default, a, 0, result);

    /// <summary>result = fma(b, y, a·x).</summary>
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Combination, N2>(x, y, default, a, b, result);

    /// <summary>result = x·y, elementwise.</summary>
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Product, N2>(x, y, default, 0, 0, result);

    /// <summary>result = x/y, elementwise.</summary>
    public static void Divide(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Quotient, N2>(x, y, default, 0, 0, result);

    /// <summary>result = √x, elementwise.</summary>
    public static void Sqrt(ReadOnlySpan<double> x, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Root, N1>(x, default, default, 0, 0, result);

    /// <summary>result = eˣ, with the bits of <see cref="PortableMath.Exp(double)"/>.</summary>
    public static void Exp(ReadOnlySpan<double> x, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.Exponential, N1>(x, default, default, 0, 0, result);

    /// <summary>result = fma(a, y·z, x), elementwise.</summary>
    public static void AddScaledProduct(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, ReadOnlySpan<double> z, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.PlusScaledProduct, N3>(x, y, z, a, 0, result);

    /// <summary>result = x + a·y·y, elementwise and rounded after each operation, as scalar code is.</summary>
    public static void AddScaledSquare(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result) =>
        Elementwise<TV>.Map<Elementwise<TV>.PlusScaledSquare, N2>(x, y, default, a, 0, result);

    /// <summary>sum = fma(a, z, sum) and squares = fma(b, z·z, squares), in one pass.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AccumulateMoments(ReadOnlySpan<double> z, double a, Span<double> sum, double b, Span<double> squares)
    {
        Shape.Require(sum, z.Length);
        Shape.Require(squares, z.Length);
        TV va = TV.All(a), vb = TV.All(b);
        fixed (double* source = z, first = sum, second = squares)
        {
            nint i = 0;
            for (; i <= z.Length - 8; i += 8)
            {
                TV x = TV.Load(source + i);
                TV.Store(first + i, TV.Fma(va, x, TV.Load(first + i)));
                TV.Store(second + i, TV.Fma(vb, x * x, TV.Load(second + i)));
            }
            if (i < z.Length)
            {
                TV mask = Simd.First<TV>(z.Length & 7), x = TV.Load(source + i, mask);
                TV.Store(first + i, TV.Fma(va, x, TV.Load(first + i, mask)), mask);
                TV.Store(second + i, TV.Fma(vb, x * x, TV.Load(second + i, mask)), mask);
            }
        }
    }

    /// <summary>Each row of the result is fma(a, row, x).</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddScaledRows(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> rows, int count, Span<double> result)
    {
        int n = x.Length;
        Shape.Require(rows, count, n);
        Shape.Require(result, count, n);
        fixed (double* offset = x, source = rows, target = result)
        {
            for (nint k = 0; k < count && n > 0; k++) Elementwise<TV>.AddScaled(offset, a, source + k * n, target + k * n, n);
        }
    }

    /// <summary>Each row's <see cref="SquaredNorm"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public static void RowSquaredNorms(ReadOnlySpan<double> rows, int count, int n, Span<double> result)
    {
        Shape.Require(rows, count, n);
        Shape.Require(result, count);
        fixed (double* source = rows)
        {
            for (int k = 0; k < count; k++) result[k] = DotProducts<TV>.Dot(source + k * n, source + k * n, n);
        }
    }

    /// <summary>result = Σ weights[k]·row k, in ascending k.</summary>
    public static void CombineRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int n, Span<double> result) =>
        Matrices<TV>.Multiply(weights, rows, result, 1, weights.Length, n);

    // The greatest value of a formula whose constant a is −1. A zero is always returned as +0.
    [MethodImpl(Compile.Hot)]
    private static double Greatest<TFormula>(ReadOnlySpan<double> a, double start)
        where TFormula : struct, Elementwise<TV>.IFormula
    {
        if (a.IsEmpty) return start;
        TV best = TV.All(start), minusOne = TV.All(-1), infinity = TV.All(double.PositiveInfinity), ordered = TV.AllBits(ulong.MaxValue);
        fixed (double* x = a)
        {
            TV mask = Simd.First<TV>(a.Length);
            for (int i = 0; i < a.Length; i += 8)
            {
                TV group = a.Length < 8 ? TV.Select(mask, TV.Load(x, mask), TV.All(*x)) : TV.Load(x + Math.Min(i, a.Length - 8));
                TV value = TFormula.Of(group, default, default, minusOne, default);
                best = TV.MaxOfNumbers(value, best);
                ordered &= TV.Less(value, infinity) | TV.Less(minusOne, value);
            }
        }
        return TV.Sum(TV.Select(ordered, default, minusOne)) == 0 ? TV.Greatest(best) + 0 : double.NaN;
    }
}
