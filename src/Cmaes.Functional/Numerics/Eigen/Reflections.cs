using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Products with the reflectors that <see cref="Tridiagonalization{TV}"/> leaves.</summary>
[SkipLocalsInit]
internal static unsafe class Reflections<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int MostInBlock = 32;

    public static int WorkLength(int stride) => MostInBlock * (2 * stride + MostInBlock);

    /// <summary>z ← Qᵀz = ⋯H₁H₀z. Rows are padded to whole groups.</summary>
    [MethodImpl(Compile.Hot)]
    public static void ApplyTransposed(double* reflectors, double* taus, double* z, nint stride, int n)
    {
        for (int j = 0, padded = Simd.Padded(n), width; j < padded; j += width)
        {
            width = TV.ManyRegisters ? Tiles<TV>.NextWidth(padded - j) : Math.Min(16, padded - j);
            if (width == 8) Strip<N1>(reflectors, taus, z + j, stride, n);
            else if (width == 16) Strip<N2>(reflectors, taus, z + j, stride, n);
            else if (width == 24) Strip<N3>(reflectors, taus, z + j, stride, n);
            else Strip<N4>(reflectors, taus, z + j, stride, n);
        }
    }

    /// <summary>z ← zQᵀ = z⋯H₁H₀, as two matrix products for each block of reflectors. Rows are padded to whole groups.</summary>
    [MethodImpl(Compile.Hot)]
    public static void ApplyTransposedOnRight(double* reflectors, double* taus, double* z, nint stride, int n, double* work, int threads)
    {
        int size = n < 256 ? MostInBlock / 2 : MostInBlock;
        double* columns = work, x = columns + MostInBlock * stride, gram = x + MostInBlock * stride;
        for (int k = (n - 3) / size * size; k >= 0; k -= size)
        {
            // With the block's reflectors as the rows of Y, their product is I + YᵀX, where xⱼ = −τⱼ(uⱼ + Σᵢ<ⱼ (uⱼ·uᵢ) xᵢ).
            int count = Math.Min(size, n - 2 - k), length = Simd.Padded(n) - k;
            double* y = reflectors + k * stride + k;
            for (int j = 0; j < count; j++)
            {
                for (int i = 0; i + 8 <= j + 1; i += 8) TV.Store(y + j * stride + i, default);
            }
            Transposition<TV>.Copy(y, stride, columns, size, count, n - k);
            var dots = new Panel { Rows = count, Columns = count, Depth = n - k, A = y, ARow = stride, AStep = 1, B = columns, BStep = size, C = gram, CRow = size };
            Product<TV>.RunInCache(&dots);
            for (int j = 0; j < count; j++)
            {
                for (int i = 0; i < j; i++) gram[j * size + i] *= -taus[k + j];
                var row = new Panel { Rows = 1, Columns = length, Depth = j, A = gram + j * size, AStep = 1, B = x, BStep = stride, C = x + j * stride, Initial = y + j * stride, Beta = -taus[k + j] };
                Product<TV>.RunInCache(&row);
            }

            dots.A = z + k;
            var update = new Panel { Columns = length, Depth = count, ARow = size, AStep = 1, B = x, BStep = stride, C = z + k, CRow = stride, Beta = 1 };
            if (threads > 1 && (long)n * length >= 50_000) ReflectInParallel(dots, update, n, Math.Min(threads, n / 24));
            else ReflectRows(dots, update, 0, n);
        }
    }

    private static void ReflectInParallel(Panel dots, Panel update, int n, int parts) =>
        Parallel.For(0, parts, part => ReflectRows(dots, update, n * part / parts, n * (part + 1) / parts));

    // z += (zYᵀ)X, for as many rows at a time as stay in the cache from one product to the other.
    [MethodImpl(Compile.Hot)]
    private static void ReflectRows(Panel dots, Panel update, int from, int to)
    {
        const int rows = 24;
        double* memory = stackalloc double[rows * MostInBlock + 8];
        double* z = update.C;
        dots.C = update.A = Simd.Aligned(memory);
        for (int i = from; i < to; i += rows)
        {
            dots.Rows = update.Rows = Math.Min(rows, to - i);
            dots.A = update.C = update.Initial = z + i * update.CRow;
            Product<TV>.RunInCache(&dots);
            Product<TV>.RunInCache(&update);
        }
    }

    // One pass applies Hₖ and gathers uₖ₊₁ᵀz for the next.
    [MethodImpl(Compile.Hot)]
    private static void Strip<TGroups>(double* reflectors, double* taus, double* z, nint stride, int n)
        where TGroups : unmanaged, ICount
    {
        TileRow<TV, TGroups> sum = default, scaled = default, x = default;
        for (nint i = 1; i < n; i++)
        {
            x.Load(z + i * stride);
            sum.Add(TV.All(reflectors[i]), x);
        }
        for (nint k = 0; k < n - 2; k++)
        {
            double* u = reflectors + k * stride, next = u + stride, row = z + (k + 1) * stride;
            scaled.Set(TV.All(taus[k]), sum);
            sum = default;
            x.Load(row);
            x.Subtract(TV.All(u[k + 1]), scaled);
            x.Store(row);
            for (nint i = k + 2; i < n; i++)
            {
                x.Load(row += stride);
                x.Subtract(TV.All(u[i]), scaled);
                x.Store(row);
                sum.Add(TV.All(next[i]), x);
            }
        }
    }
}
