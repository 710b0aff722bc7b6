using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Transposition, eight rows by eight columns at a time.</summary>
[SkipLocalsInit]
internal static unsafe class Transposition<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>target[j, i] = source[i, j]. The two must not overlap.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Copy(double* source, nint sourceRow, double* target, nint targetRow, int rows, int columns)
    {
        if (rows < 8 || columns < 8)
        {
            for (nint i = 0; i < rows; i++)
            {
                for (nint j = 0; j < columns; j++) target[j * targetRow + i] = source[i * sourceRow + j];
            }
            return;
        }
        for (int band = 0; band < rows; band += 32)
        {
            for (int j = 0; j < columns; j += 8)
            {
                for (int i = band; i < Math.Min(rows, band + 32); i += 8)
                {
                    nint top = Math.Min(i, rows - 8), left = Math.Min(j, columns - 8);
                    Square(source + top * sourceRow + left, sourceRow, target + left * targetRow + top, targetRow);
                }
            }
        }
    }

    /// <summary>Copies the upper triangle into the lower.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Mirror(double* a, nint stride, int n)
    {
        for (int first = 0; first < n; first += 8)
        {
            int end = Math.Min(n, first + 8);
            if (first > 0) Copy(a + first, stride, a + first * stride, stride, first, end - first);
            for (nint i = first + 1; i < end; i++)
            {
                for (nint j = first; j < i; j++) a[i * stride + j] = a[j * stride + i];
            }
        }
    }

    // Three perfect shuffles transpose an 8 × 8 block.
    [MethodImpl(Compile.Inline)]
    private static void Square(double* s, nint sourceRow, double* t, nint targetRow)
    {
        TV.Interleave(TV.Load(s), TV.Load(s + 4 * sourceRow), out TV a0, out TV a1);
        TV.Interleave(TV.Load(s + 2 * sourceRow), TV.Load(s + 6 * sourceRow), out TV a4, out TV a5);
        TV.Interleave(TV.Load(s + sourceRow), TV.Load(s + 5 * sourceRow), out TV a2, out TV a3);
        TV.Interleave(TV.Load(s + 3 * sourceRow), TV.Load(s + 7 * sourceRow), out TV a6, out TV a7);
        FourRows(a0, a2, a4, a6, t, targetRow);
        FourRows(a1, a3, a5, a7, t + 4 * targetRow, targetRow);
    }

    [MethodImpl(Compile.Inline)]
    private static void FourRows(TV a, TV b, TV c, TV d, double* t, nint targetRow)
    {
        TV.Interleave(a, c, out TV p0, out TV p1);
        TV.Interleave(b, d, out TV q0, out TV q1);
        TV.Interleave(p0, q0, out TV r0, out TV r1);
        TV.Store(t, r0);
        TV.Store(t + targetRow, r1);
        TV.Interleave(p1, q1, out TV r2, out TV r3);
        TV.Store(t + 2 * targetRow, r2);
        TV.Store(t + 3 * targetRow, r3);
    }
}
