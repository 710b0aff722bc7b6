namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Matrices{TV}"/> on the widest registers this processor has.</summary>
internal static class Matrices
{
    /// <inheritdoc cref="Matrices{TV}.Multiply"/>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int m, int k, int n, int threads = 1)
    {
        if (Simd.Has512) Matrices<Lanes512>.Multiply(a, b, c, m, k, n, threads);
        else if (Simd.Has256) Matrices<Lanes256>.Multiply(a, b, c, m, k, n, threads);
        else Matrices<Lanes128>.Multiply(a, b, c, m, k, n, threads);
    }

    /// <inheritdoc cref="Matrices{TV}.MultiplyUpper"/>
    public static void MultiplyUpper(ReadOnlySpan<double> a, ReadOnlySpan<double> u, Span<double> c, int m, int n, int threads = 1)
    {
        if (Simd.Has512) Matrices<Lanes512>.MultiplyUpper(a, u, c, m, n, threads);
        else if (Simd.Has256) Matrices<Lanes256>.MultiplyUpper(a, u, c, m, n, threads);
        else Matrices<Lanes128>.MultiplyUpper(a, u, c, m, n, threads);
    }

    /// <inheritdoc cref="Matrices{TV}.MultiplyVector"/>
    public static void MultiplyVector(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> result, int m, int n)
    {
        if (Simd.Has512) Matrices<Lanes512>.MultiplyVector(a, x, result, m, n);
        else if (Simd.Has256) Matrices<Lanes256>.MultiplyVector(a, x, result, m, n);
        else Matrices<Lanes128>.MultiplyVector(a, x, result, m, n);
    }

    /// <inheritdoc cref="Matrices{TV}.RankUpdate"/>
    public static void RankUpdate(double decay, ReadOnlySpan<double> c, ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, Span<double> result, int k, int n, int threads = 1)
    {
        if (Simd.Has512) Matrices<Lanes512>.RankUpdate(decay, c, rows, weights, result, k, n, threads);
        else if (Simd.Has256) Matrices<Lanes256>.RankUpdate(decay, c, rows, weights, result, k, n, threads);
        else Matrices<Lanes128>.RankUpdate(decay, c, rows, weights, result, k, n, threads);
    }

    /// <inheritdoc cref="Matrices{TV}.MirrorUpper"/>
    public static void MirrorUpper(Span<double> c, int n)
    {
        if (Simd.Has512) Matrices<Lanes512>.MirrorUpper(c, n);
        else if (Simd.Has256) Matrices<Lanes256>.MirrorUpper(c, n);
        else Matrices<Lanes128>.MirrorUpper(c, n);
    }

    /// <inheritdoc cref="Matrices{TV}.AddProducts"/>
    public static void AddProducts(double scale, ReadOnlySpan<double> a, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int k, int n, int threads = 1)
    {
        if (Simd.Has512) Matrices<Lanes512>.AddProducts(scale, a, left, right, result, k, n, threads);
        else if (Simd.Has256) Matrices<Lanes256>.AddProducts(scale, a, left, right, result, k, n, threads);
        else Matrices<Lanes128>.AddProducts(scale, a, left, right, result, k, n, threads);
    }

    /// <inheritdoc cref="Matrices{TV}.Transpose"/>
    public static void Transpose(ReadOnlySpan<double> a, Span<double> result, int rows, int columns)
    {
        if (Simd.Has512) Matrices<Lanes512>.Transpose(a, result, rows, columns);
        else if (Simd.Has256) Matrices<Lanes256>.Transpose(a, result, rows, columns);
        else Matrices<Lanes128>.Transpose(a, result, rows, columns);
    }
}
