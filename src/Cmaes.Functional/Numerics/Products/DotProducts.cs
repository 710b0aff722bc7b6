using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Dot products in their one order. Within a block of 512 elements, element i goes to lane i mod 8;
/// each block's lanes are then summed, and the blocks are added first to last.
/// </summary>
[SkipLocalsInit]
internal static unsafe class DotProducts<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int Block = 512;

    [MethodImpl(Compile.Inline)]
    public static double Dot(double* a, double* b, int n) => n <= Block ? 0 + TV.Sum(Lanes(a, b, n)) : LongDot(a, b, n);

    /// <summary>result[i·stride + j] += a[i]·b[j] over count ≤ Block elements from start, for rows a a distance lda apart.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddBlock(double* a, nint lda, int rows, double** b, int m, nint start, int count, double* result, nint stride)
    {
        int j = 0;
        if (TV.ManyRegisters)
        {
            for (; j + 4 <= m; j += 4) AddColumns<N4>(a + start, lda, rows, b + j, start, count, result + j, stride);
        }
        for (; j + 2 <= m; j += 2) AddColumns<N2>(a + start, lda, rows, b + j, start, count, result + j, stride);
        if (j < m) AddColumns<N1>(a + start, lda, rows, b + j, start, count, result + j, stride);
    }

    /// <summary>result[i] = a[i]·x, for rows a a distance lda apart.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Rows(double* a, nint lda, int rows, double* x, int n, double* result)
    {
        if (n <= 64)
        {
            for (int i = 0; i < rows; i++) result[i] = 0 + TV.Sum(Lanes(a + i * lda, x, n));
            return;
        }
        for (int i = 0; i < rows; i += 4)
        {
            int count = Math.Min(4, rows - i);
            for (int r = 0; r < count; r++) result[i + r] = 0;
            for (nint start = 0; start < n; start += Block)
            {
                AddColumns<N1>(a + i * lda + start, lda, count, &x, start, (int)Math.Min(Block, n - start), result + i, 1);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static TV Lanes(double* a, double* b, int n)
    {
        TV sum = default;
        nint i = 0;
        for (; i + 8 <= n; i += 8) sum = TV.Fma(TV.Load(a + i), TV.Load(b + i), sum);
        if (i == n) return sum;
        TV mask = Simd.First<TV>(n & 7);
        return TV.Fma(TV.Load(a + i, mask), TV.Load(b + i, mask), sum);
    }

    [MethodImpl(Compile.Hot)]
    private static double LongDot(double* a, double* b, int n)
    {
        double total = 0;
        for (; n >= 2 * Block; n -= 2 * Block, a += 2 * Block, b += 2 * Block)
        {
            TV first = default, second = default;
            for (nint i = 0; i < Block; i += 8)
            {
                first = TV.Fma(TV.Load(a + i), TV.Load(b + i), first);
                second = TV.Fma(TV.Load(a + i + Block), TV.Load(b + i + Block), second);
            }
            total = total + TV.Sum(first) + TV.Sum(second);
        }
        for (; n > 0; n -= Block, a += Block, b += Block) total += TV.Sum(Lanes(a, b, Math.Min(n, Block)));
        return total;
    }

    [MethodImpl(Compile.Inline)]
    private static void AddColumns<TColumns>(double* a, nint lda, int rows, double** b, nint start, int count, double* result, nint stride)
        where TColumns : struct, ICount
    {
        int most = TV.ManyRegisters || TColumns.Value == 1 ? 4 : 2;
        for (; rows >= most; rows -= most, a += most * lda, result += most * stride)
        {
            if (most == 4) Tile<N4, TColumns>(a, lda, b, start, count, result, stride);
            else Tile<N2, TColumns>(a, lda, b, start, count, result, stride);
        }
        if (rows == 3) Tile<N3, TColumns>(a, lda, b, start, count, result, stride);
        else if (rows == 2) Tile<N2, TColumns>(a, lda, b, start, count, result, stride);
        else if (rows == 1) Tile<N1, TColumns>(a, lda, b, start, count, result, stride);
    }

    [MethodImpl(Compile.Hot)]
    private static void Tile<TRows, TColumns>(double* a, nint lda, double** b, nint start, int count, double* result, nint stride)
        where TRows : struct, ICount
        where TColumns : struct, ICount
    {
        TileRow<TV, TColumns> s0 = default, s1 = default, s2 = default, s3 = default, x = default;
        double* a1 = a + lda, a2 = a1 + lda, a3 = a2 + lda;
        double* b0 = b[0] + start, b1 = TColumns.Value > 1 ? b[1] + start : null, b2 = TColumns.Value > 2 ? b[2] + start : null, b3 = TColumns.Value > 3 ? b[3] + start : null;
        nint i = 0, whole = count & ~7;
        for (; i < whole; i += 8)
        {
            x.V0 = TV.Load(b0 + i);
            if (TColumns.Value > 1) x.V1 = TV.Load(b1 + i);
            if (TColumns.Value > 2) { x.V2 = TV.Load(b2 + i); x.V3 = TV.Load(b3 + i); }
            s0.Add(TV.Load(a + i), x);
            if (TRows.Value > 1) s1.Add(TV.Load(a1 + i), x);
            if (TRows.Value > 2) s2.Add(TV.Load(a2 + i), x);
            if (TRows.Value > 3) s3.Add(TV.Load(a3 + i), x);
        }
        if (i < count)
        {
            TV mask = Simd.First<TV>(count & 7);
            x.V0 = TV.Load(b0 + i, mask);
            if (TColumns.Value > 1) x.V1 = TV.Load(b1 + i, mask);
            if (TColumns.Value > 2) { x.V2 = TV.Load(b2 + i, mask); x.V3 = TV.Load(b3 + i, mask); }
            s0.Add(TV.Load(a + i, mask), x);
            if (TRows.Value > 1) s1.Add(TV.Load(a1 + i, mask), x);
            if (TRows.Value > 2) s2.Add(TV.Load(a2 + i, mask), x);
            if (TRows.Value > 3) s3.Add(TV.Load(a3 + i, mask), x);
        }
        s0.AddSumsTo(result);
        if (TRows.Value > 1) s1.AddSumsTo(result + stride);
        if (TRows.Value > 2) s2.AddSumsTo(result + 2 * stride);
        if (TRows.Value > 3) s3.AddSumsTo(result + 3 * stride);
    }
}
