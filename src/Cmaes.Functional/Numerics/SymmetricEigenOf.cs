using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Eigenvalues and eigenvectors of a symmetric matrix.</summary>
[SkipLocalsInit]
internal static unsafe class SymmetricEigen<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int StackSize = 24;
    private const int DividedSize = 48;

    // Ratios of the largest element to the smallest on the diagonal. From the first, the QR algorithm orders the variables
    // by scale. From the second it is used at every size, since divide and conquer would blur the small eigenvalues.
    private const double Graded = 100, SteeplyGraded = 1e8;

    /// <summary>
    /// Decomposes the upper triangle of c into ascending values, with their unit eigenvectors as the rows of vectors.
    /// False if c is not finite or the iteration does not converge.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static bool TryDecompose(ReadOnlySpan<double> c, Span<double> values, Span<double> vectors, int n, int threads = 1)
    {
        Shape.Require(c, n, n);
        Shape.Require(values, n);
        Shape.Require(vectors, n, n);
        if (n == 0) return true;
        fixed (double* source = c, lambda = values, rows = vectors)
        {
            if (n > StackSize) return DecomposeInPool(source, lambda, rows, n, threads);
            double* memory = stackalloc double[(int)WorkLength(n) + 8];
            return Decompose(source, lambda, rows, n, Simd.Aligned(memory), threads);
        }
    }

    // Rows a multiple of 512 bytes apart would share a few cache sets.
    [MethodImpl(Compile.Inline)]
    private static int Stride(int n) => Simd.Padded(n) % 64 == 0 ? Simd.Padded(n) + 8 : Simd.Padded(n);

    [MethodImpl(Compile.Inline)]
    private static long WorkLength(int n)
    {
        int stride = Stride(n);
        long shared = Math.Max(Tridiagonalization<TV>.WorkRows * stride, TridiagonalQr<TV>.WorkLength(n));
        if (n >= DividedSize) shared = Math.Max(shared, Math.Max(DivideAndConquer<TV>.WorkLength(n, stride), Reflections<TV>.WorkLength(stride)));
        return (2L * n + 5) * stride + shared;
    }

    private static bool DecomposeInPool(double* c, double* values, double* vectors, int n, int threads)
    {
        using var scratch = new Scratch(WorkLength(n));
        return Decompose(c, values, vectors, n, scratch.Start, threads);
    }

    [MethodImpl(Compile.Hot)]
    private static bool Decompose(double* c, double* values, double* vectors, int n, double* memory, int threads)
    {
        nint stride = Stride(n);
        double* a = memory, reflectors = a + n * stride, d = reflectors + n * stride, e = d + stride, taus = e + stride, work = taus + 3 * stride;
        int* variables = (int*)(taus + stride), ranks = (int*)(taus + 2 * stride);

        double largest = LargestMagnitude(c, n);
        if (!double.IsFinite(largest)) return false;
        long exponent = Math.Clamp((BitConverter.DoubleToInt64Bits(largest) >> 52) - 1023, -1022, 1022);
        double scale = BitConverter.Int64BitsToDouble((1023 - exponent) << 52), unscale = BitConverter.Int64BitsToDouble((1023 + exponent) << 52);

        // Eliminating the large variables first keeps the small eigenvalues of a badly scaled matrix.
        double smallest = largest;
        for (int i = 0; i < n; i++)
        {
            d[i] = -Math.Abs(c[i * n + i]);
            if (-d[i] < smallest) smallest = -d[i];
        }
        bool divided = n >= DividedSize && largest <= smallest * SteeplyGraded, reordered = !divided && largest > smallest * Graded;
        if (reordered) Ranking<TV>.Rank(d, n, variables);
        if (reordered) LoadReordered(c, n, scale, variables, a, stride);
        else Load(c, n, scale, a, stride);

        Tridiagonalization<TV>.Reduce(a, stride, n, d, e, reflectors, taus, work);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j += 8) TV.Store(a + i * stride + j, default);
        }
        for (int i = 0; i < n; i++) a[(reordered ? variables[i] : i) * stride + i] = 1;
        if (divided)
        {
            if (!new DivideAndConquer<TV>(d, e, a, stride, n, vectors, work, threads).TrySolve(0, n)) return false;
            Reflections<TV>.ApplyTransposedOnRight(reflectors, taus, a, stride, n, work, threads);
        }
        else
        {
            Reflections<TV>.ApplyTransposed(reflectors, taus, a, stride, n);
            if (!TridiagonalQr<TV>.TryDiagonalize(d, e, n, a, stride, work)) return false;
        }

        Ranking<TV>.Rank(d, n, ranks);
        for (int i = 0; i < n; i++)
        {
            values[ranks[i]] = d[i] * unscale;
            Elementwise<TV>.Copy(a + i * stride, vectors + ranks[i] * n, n);
        }
        return true;
    }

    // NaN if the upper triangle is not finite.
    [MethodImpl(Compile.Hot)]
    private static double LargestMagnitude(double* c, int n)
    {
        TV largest = default, invalid = default;
        for (int i = 0; i < n; i++)
        {
            for (int j = i; j < n; j += 8)
            {
                TV x = TV.Abs(TV.Load(c + i * n + j, Simd.First<TV>(n - j)));
                largest = TV.MaxOfNumbers(x, largest);
                invalid |= x - x;
            }
        }
        return TV.Sum(invalid) == 0 ? TV.Greatest(largest) : double.NaN;
    }

    [MethodImpl(Compile.Hot)]
    private static void Load(double* c, int n, double scale, double* a, nint stride)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = i & ~7; j < n; j += 8) TV.Store(a + i * stride + j, TV.All(scale) * TV.Load(c + i * n + j, Simd.First<TV>(n - j)));
        }
        for (int i = 1; i < n; i++)
        {
            for (int j = Tridiagonalization<TV>.FirstColumn(i, n); j < i; j++) a[i * stride + j] = scale * c[j * n + i];
        }
    }

    // Variable i takes place places[i].
    [MethodImpl(Compile.Hot)]
    private static void LoadReordered(double* c, int n, double scale, int* places, double* a, nint stride)
    {
        for (int i = 0; i < n; i++) TV.Store(a + i * stride + Simd.Padded(n) - 8, default);
        for (int i = 0; i < n; i++)
        {
            double* row = a + places[i] * stride, column = a + places[i];
            for (int j = i; j < n; j++) row[places[j]] = column[places[j] * stride] = scale * c[i * n + j];
        }
    }
}
