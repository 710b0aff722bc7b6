using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Products of dense row-major matrices.</summary>
[SkipLocalsInit]
internal static unsafe class Matrices<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int StackRows = 1024;

    /// <summary>c = a·b, for a of m × k and b of k × n. A row's bits do not depend on m.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int m, int k, int n, int threads = 1) =>
        MultiplySkipping(a, b, c, m, k, n, Triangle.None, threads);

    /// <summary>c = a·u, for a of m × n and an upper triangular u that stores its zeros.</summary>
    [MethodImpl(Compile.Hot)]
    public static void MultiplyUpper(ReadOnlySpan<double> a, ReadOnlySpan<double> u, Span<double> c, int m, int n, int threads = 1) =>
        MultiplySkipping(a, u, c, m, n, n, Triangle.UpperFactor, threads);

    /// <summary>result = a·x, for a of m × n. Each element has the bits of a dot product.</summary>
    [MethodImpl(Compile.Hot)]
    public static void MultiplyVector(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> result, int m, int n)
    {
        Shape.Require(a, m, n);
        Shape.Require(x, n);
        Shape.Require(result, m);
        fixed (double* rows = a, vector = x, target = result) DotProducts<TV>.Rows(rows, n, m, vector, n, target);
    }

    /// <summary>The upper triangle of decay·c + Σ wᵢ rᵢ rᵢᵀ over k rows; the rest of result is unspecified. The result may be c.</summary>
    [MethodImpl(Compile.Hot)]
    public static void RankUpdate(double decay, ReadOnlySpan<double> c, ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, Span<double> result, int k, int n, int threads = 1)
    {
        Shape.Require(c, n, n);
        Shape.Require(rows, k, n);
        Shape.Require(weights, k);
        Shape.Require(result, n, n);
        fixed (double* initial = c, source = rows, w = weights, target = result)
        {
            var product = new Panel { Rows = n, Columns = n, Depth = k, ARow = 1, AStep = n, BStep = n, C = target, Initial = initial, CRow = n, Beta = decay };
            if (k * n <= StackRows)
            {
                double* weighted = stackalloc double[StackRows];
                AddWeighted(&product, source, w, weighted, threads);
            }
            else
            {
                AddWeightedInChunks(&product, source, w, threads);
            }
        }
    }

    /// <summary>Copies the upper triangle into the lower.</summary>
    public static void MirrorUpper(Span<double> c, int n)
    {
        Shape.Require(c, n, n);
        fixed (double* a = c) Transposition<TV>.Mirror(a, n, n);
    }

    /// <summary>result = scale·a + Σ leftᵢ rightᵢᵀ over k rows. The result may be a.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddProducts(double scale, ReadOnlySpan<double> a, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int k, int n, int threads = 1)
    {
        Shape.Require(a, n, n);
        Shape.Require(left, k, n);
        Shape.Require(right, k, n);
        Shape.Require(result, n, n);
        fixed (double* initial = a, l = left, r = right, target = result)
        {
            var product = new Panel { Rows = n, Columns = n, Depth = k, A = l, ARow = 1, AStep = n, B = r, BStep = n, C = target, Initial = initial, CRow = n, Beta = scale };
            Product<TV>.Run(&product, Triangle.None, threads);
        }
    }

    /// <summary>result = aᵀ, for a of rows × columns. The two must not overlap.</summary>
    public static void Transpose(ReadOnlySpan<double> a, Span<double> result, int rows, int columns)
    {
        Shape.Require(a, rows, columns);
        Shape.Require(result, rows, columns);
        fixed (double* source = a, target = result) Transposition<TV>.Copy(source, columns, target, rows, rows, columns);
    }

    [MethodImpl(Compile.Inline)]
    private static void MultiplySkipping(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int m, int k, int n, Triangle triangle, int threads)
    {
        Shape.Require(a, m, k);
        Shape.Require(b, k, n);
        Shape.Require(c, m, n);
        fixed (double* left = a, right = b, target = c)
        {
            var product = new Panel { Rows = m, Columns = n, Depth = k, A = left, ARow = k, AStep = 1, B = right, BStep = n, C = target, CRow = n };
            Product<TV>.Run(&product, triangle, threads);
        }
    }

    private static void AddWeightedInChunks(Panel* product, double* rows, double* weights, int threads)
    {
        int k = product->Depth, n = product->Columns, chunk = Math.Min(k, n <= 100 ? 64 : 256);
        using var weighted = new Scratch((long)chunk * n);
        for (int first = 0; first < k; first += chunk)
        {
            product->Depth = Math.Min(chunk, k - first);
            AddWeighted(product, rows + first * n, weights + first, weighted.Start, threads);
            product->Initial = product->C;
            product->Beta = 1;
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void AddWeighted(Panel* product, double* rows, double* weights, double* weighted, int threads)
    {
        int n = product->Columns;
        for (int i = 0; i < product->Depth && n > 0; i++) Elementwise<TV>.Scale(weights[i], rows + i * n, weighted + i * n, n);
        product->A = weighted;
        product->B = rows;
        Product<TV>.Run(product, Triangle.UpperResult, threads);
    }
}
