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
    private const int Block = 512;

    [MethodImpl(Compile.Inline)]
    public static double Dot(double* a, double* b, int n) => n <= Block ? 0 + TV.Sum(Lanes(a, b, n)) : LongDot(a, b, n);

    /// <summary>result[i·stride + j] += a[i]·b[j], for contiguous rows a of length n and m separate vectors b.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddAll(double* a, int rows, double** b, int m, int n, double* result, nint stride)
    {
        double* memory = stackalloc double[4 * Block + 8];
        double** group = stackalloc double*[4];
        for (nint start = 0; start < n; start += Block)
        {
            int count = (int)Math.Min(Block, n - start), fetched = 0;
            for (int j = 0, width; j < m; j += width)
            {
                // Many rows repay an aligned copy of the vectors.
                width = TV.ManyRegisters && m - j >= 4 ? 4 : m - j >= 2 ? 2 : 1;
                for (int c = 0; c < width; c++)
                {
                    group[c] = rows > 8 ? Simd.Aligned(memory) + c * Block : b[j + c] + start;
                    if (rows > 8) Elementwise<TV>.Copy(b[j + c] + start, group[c], count);
                }
                for (int i = 0, height; i < rows; i += height, fetched++)
                {
                    // Each tile fetches the next block of one vector or row.
                    height = Math.Min(rows - i, TV.ManyRegisters ? 4 : 2);
                    double* row = a + (nint)i * n + start, target = result + i * stride + j;
                    double* ahead = rows <= 8 || start + Block >= n || fetched >= m + rows ? row
                        : (fetched < m ? b[fetched] : a + (nint)(fetched - m) * n) + start + Block;
                    if (width == 4) Tile<N4>(row, n, height, group, count, target, stride, ahead);
                    else if (width == 2) Tile<N2>(row, n, height, group, count, target, stride, ahead);
                    else Tile<N1>(row, n, height, group, count, target, stride, ahead);
                }
            }
        }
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
                double* part = x + start;
                Tile<N1>(a + i * lda + start, lda, count, &part, (int)Math.Min(Block, n - start), result + i, 1, part);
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
    private static void Tile<TColumns>(double* a, nint lda, int rows, double** b, int count, double* result, nint stride, double* ahead)
        where TColumns : unmanaged, ICount
    {
        if (rows == 4) Tile<N4, TColumns>(a, lda, b, count, result, stride, ahead);
        else if (rows == 3) Tile<N3, TColumns>(a, lda, b, count, result, stride, ahead);
        else if (rows == 2) Tile<N2, TColumns>(a, lda, b, count, result, stride, ahead);
        else Tile<N1, TColumns>(a, lda, b, count, result, stride, ahead);
    }

    [MethodImpl(Compile.Hot)]
    private static void Tile<TRows, TColumns>(double* a, nint lda, double** b, int count, double* result, nint stride, double* ahead)
        where TRows : unmanaged, ICount
        where TColumns : unmanaged, ICount
    {
        TileRow<TV, TColumns> s0 = default, s1 = default, s2 = default, s3 = default, x = default;
        double* a1 = a + lda, a2 = a1 + lda, a3 = a2 + lda;
        double* b0 = b[0], b1 = sizeof(TColumns) > 1 ? b[1] : null, b2 = sizeof(TColumns) > 2 ? b[2] : null, b3 = sizeof(TColumns) > 3 ? b[3] : null;
        nint i = 0, whole = count & ~7;
        for (; i < whole; i += 8)
        {
            if (sizeof(TRows) > 1 && sizeof(TColumns) > 1) Simd.PrefetchLater(ahead + i);
            x.V0 = TV.Load(b0 + i);
            if (sizeof(TColumns) > 1) x.V1 = TV.Load(b1 + i);
            if (sizeof(TColumns) > 2) { x.V2 = TV.Load(b2 + i); x.V3 = TV.Load(b3 + i); }
            s0.Add(TV.Load(a + i), x);
            if (sizeof(TRows) > 1) s1.Add(TV.Load(a1 + i), x);
            if (sizeof(TRows) > 2) s2.Add(TV.Load(a2 + i), x);
            if (sizeof(TRows) > 3) s3.Add(TV.Load(a3 + i), x);
        }
        if (i < count)
        {
            TV mask = Simd.First<TV>(count & 7);
            x.V0 = TV.Load(b0 + i, mask);
            if (sizeof(TColumns) > 1) x.V1 = TV.Load(b1 + i, mask);
            if (sizeof(TColumns) > 2) { x.V2 = TV.Load(b2 + i, mask); x.V3 = TV.Load(b3 + i, mask); }
            s0.Add(TV.Load(a + i, mask), x);
            if (sizeof(TRows) > 1) s1.Add(TV.Load(a1 + i, mask), x);
            if (sizeof(TRows) > 2) s2.Add(TV.Load(a2 + i, mask), x);
            if (sizeof(TRows) > 3) s3.Add(TV.Load(a3 + i, mask), x);
        }
        s0.AddSumsTo(result);
        if (sizeof(TRows) > 1) s1.AddSumsTo(result + stride);
        if (sizeof(TRows) > 2) s2.AddSumsTo(result + 2 * stride);
        if (sizeof(TRows) > 3) s3.AddSumsTo(result + 3 * stride);
    }
}
