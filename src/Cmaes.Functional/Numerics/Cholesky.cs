namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Cholesky{TV}"/> on the widest registers this processor has.</summary>
internal static class Cholesky
{
    /// <inheritdoc cref="Cholesky{TV}.TryFactor"/>
    public static bool TryFactor(ReadOnlySpan<double> c, Span<double> u, int n, int threads = 1) =>
        Simd.Has512 ? Cholesky<Lanes512>.TryFactor(c, u, n, threads)
        : Simd.Has256 ? Cholesky<Lanes256>.TryFactor(c, u, n, threads)
        : Cholesky<Lanes128>.TryFactor(c, u, n, threads);

    /// <inheritdoc cref="Cholesky{TV}.SolveTransposed"/>
    public static void SolveTransposed(ReadOnlySpan<double> u, Span<double> x, int n)
    {
        if (Simd.Has512) Cholesky<Lanes512>.SolveTransposed(u, x, n);
        else if (Simd.Has256) Cholesky<Lanes256>.SolveTransposed(u, x, n);
        else Cholesky<Lanes128>.SolveTransposed(u, x, n);
    }

    /// <inheritdoc cref="Cholesky{TV}.Solve"/>
    public static void Solve(ReadOnlySpan<double> u, Span<double> x, int n)
    {
        if (Simd.Has512) Cholesky<Lanes512>.Solve(u, x, n);
        else if (Simd.Has256) Cholesky<Lanes256>.Solve(u, x, n);
        else Cholesky<Lanes128>.Solve(u, x, n);
    }
}
