using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Products with the reflectors that <see cref="Tridiagonalization{TV}"/> leaves.</summary>
[SkipLocalsInit]
internal static unsafe class Reflections<TV>
    where TV : unmanaged, ILanes<TV>
{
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

    // One pass applies Hₖ and gathers uₖ₊₁ᵀz for the next.
    [MethodImpl(Compile.Hot)]
    private static void Strip<TGroups>(double* reflectors, double* taus, double* z, nint stride, int n)
        where TGroups : struct, ICount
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
