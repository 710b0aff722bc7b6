using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>The factorisation c = uᵀu, and solves with u.</summary>
[SkipLocalsInit]
internal static unsafe class Cholesky<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>Factors the upper triangle of c into an upper triangular u, with zeros below; u may be c. False if c is not positive definite or not finite.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool TryFactor(ReadOnlySpan<double> c, Span<double> u, int n, int threads = 1)
    {
        Shape.Require(c, n, n);
        Shape.Require(u, n, n);
        fixed (double* source = c, factor = u)
        {
            // Rows yet to be factored are kept negated, so that updating them is a plain multiply-add.
            for (int i = 0; i < n; i++)
            {
                int first = i & ~7;
                Elementwise<TV>.Scale(-1, source + i * n + first, factor + i * n + first, n - first);
            }
            if (!FactorRows(factor, n, 0, n, threads)) return false;
            for (nint i = 8; i < n; i++)
            {
                for (nint j = 0; j + 8 <= i; j += 8) TV.Store(factor + i * n + j, default);
            }
            return true;
        }
    }

    /// <summary>x ← u⁻ᵀx.</summary>
    [MethodImpl(Compile.Hot)]
    public static void SolveTransposed(ReadOnlySpan<double> u, Span<double> x, int n)
    {
        Shape.Require(u, n, n);
        Shape.Require(x, n);
        fixed (double* factor = u, y = x)
        {
            for (nint first = 0; first < n; first += 8)
            {
                nint end = Math.Min(n, first + 8);
                for (nint i = first; i < end; i++)
                {
                    double sum = y[i];
                    for (nint p = first; p < i; p++) sum = Math.FusedMultiplyAdd(-factor[p * n + i], y[p], sum);
                    y[i] = sum * (1 / factor[i * n + i]);
                }
                for (nint j = end; j < n; j += 8)
                {
                    TV mask = Simd.First<TV>((int)(n - j)), rest = TV.Load(y + j, mask);
                    for (nint p = first; p < end; p++) rest = TV.Fnma(TV.All(y[p]), TV.Load(factor + p * n + j, mask), rest);
                    TV.Store(y + j, rest, mask);
                }
            }
        }
    }

    /// <summary>x ← u⁻¹x.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Solve(ReadOnlySpan<double> u, Span<double> x, int n)
    {
        Shape.Require(u, n, n);
        Shape.Require(x, n);
        double* known = stackalloc double[8];
        fixed (double* factor = u, y = x)
        {
            for (int end = n; end > 0; end -= 8)
            {
                int first = Math.Max(0, end - 8);
                DotProducts<TV>.Rows(factor + first * n + end, n, end - first, y + end, n - end, known);
                for (nint i = end - 1; i >= first; i--)
                {
                    double sum = y[i] - known[i - first];
                    for (nint p = end - 1; p > i; p--) sum = Math.FusedMultiplyAdd(-factor[i * n + p], y[p], sum);
                    y[i] = sum * (1 / factor[i * n + i]);
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static bool FactorRows(double* u, int n, int from, int to, int threads)
    {
        if (to - from <= 8) return FactorBand(u, n, from, to);
        int middle = from + Simd.Padded((to - from) / 2);
        if (!FactorRows(u, n, from, middle, threads)) return false;
        double* done = u + from * n + middle, rest = u + middle * n + middle;
        var update = new Panel { Rows = to - middle, Columns = n - middle, Depth = middle - from, A = done, ARow = 1, AStep = n, B = done, BStep = n, C = rest, Initial = rest, CRow = n, Beta = 1 };
        Product<TV>.Run(&update, Triangle.UpperResult, threads);
        return FactorRows(u, n, middle, to, threads);
    }

    // Up to eight rows: the block on the diagonal, then a triangular solve for each group of columns to its right.
    [MethodImpl(Compile.Hot)]
    private static bool FactorBand(double* u, int n, int from, int to)
    {
        int count = to - from;
        double* corner = u + from * n + from;
        double* memory = stackalloc double[64 + 8 + 8];
        double* block = Simd.Aligned(memory), scales = block + 64;
        TV columns = Simd.First<TV>(count);
        for (int i = 0; i < count; i++) TV.Store(block + 8 * i, TV.Load(corner + i * n, columns));
        for (int i = 0; i < count; i++)
        {
            double pivot = -block[9 * i];
            if (!(pivot > 0 && pivot < double.PositiveInfinity)) return false;

            // The next pivot waits for the division alone, and not for the root.
            TV row = TV.Load(block + 8 * i), ratios = row / TV.All(pivot);
            for (int r = i + 1; r < count; r++) TV.Store(block + 8 * r, TV.Fma(TV.All(block[8 * i + r]), ratios, TV.Load(block + 8 * r)));
            scales[i] = -1 / Math.Sqrt(pivot);
            row = TV.Select(Simd.First<TV>(i), default, row * TV.All(scales[i]));
            TV.Store(block + 8 * i, row);
            TV.Store(corner + i * n, row, columns);
        }
        for (int j = to; j < n; j += 8) SolveGroup(block, scales, u + from * n + j, n, Simd.First<TV>(n - j));
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private static void SolveGroup(double* block, double* scales, double* x, nint n, TV mask)
    {
        TV x0 = TV.Load(x, mask) * TV.All(scales[0]);
        TV x1 = TV.Fma(TV.All(block[1]), x0, TV.Load(x + n, mask)) * TV.All(scales[1]);
        TV x2 = AddTwo(TV.Load(x + 2 * n, mask), block + 2, x0, x1) * TV.All(scales[2]);
        TV x3 = TV.Fma(TV.All(block[19]), x2, AddTwo(TV.Load(x + 3 * n, mask), block + 3, x0, x1)) * TV.All(scales[3]);
        TV x4 = AddFour(TV.Load(x + 4 * n, mask), block + 4, x0, x1, x2, x3) * TV.All(scales[4]);
        TV x5 = TV.Fma(TV.All(block[37]), x4, AddFour(TV.Load(x + 5 * n, mask), block + 5, x0, x1, x2, x3)) * TV.All(scales[5]);
        TV x6 = AddTwo(AddFour(TV.Load(x + 6 * n, mask), block + 6, x0, x1, x2, x3), block + 38, x4, x5) * TV.All(scales[6]);
        TV x7 = TV.Fma(TV.All(block[55]), x6, AddTwo(AddFour(TV.Load(x + 7 * n, mask), block + 7, x0, x1, x2, x3), block + 39, x4, x5)) * TV.All(scales[7]);
        TV.Store(x, x0, mask);
        TV.Store(x + n, x1, mask);
        TV.Store(x + 2 * n, x2, mask);
        TV.Store(x + 3 * n, x3, mask);
        TV.Store(x + 4 * n, x4, mask);
        TV.Store(x + 5 * n, x5, mask);
        TV.Store(x + 6 * n, x6, mask);
        TV.Store(x + 7 * n, x7, mask);
    }

    [MethodImpl(Compile.Inline)]
    private static TV AddTwo(TV sum, double* column, TV a, TV b) => TV.Fma(TV.All(column[8]), b, TV.Fma(TV.All(column[0]), a, sum));

    [MethodImpl(Compile.Inline)]
    private static TV AddFour(TV sum, double* column, TV a, TV b, TV c, TV d) => AddTwo(AddTwo(sum, column, a, b), column + 16, c, d);
}
