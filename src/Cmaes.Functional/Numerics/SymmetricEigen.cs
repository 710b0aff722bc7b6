namespace Cmaes.Functional.Numerics;

/// <summary><see cref="SymmetricEigen{TV}"/> on the widest registers this processor has.</summary>
internal static class SymmetricEigen
{
    /// <inheritdoc cref="SymmetricEigen{TV}.TryDecompose"/>
    public static bool TryDecompose(ReadOnlySpan<double> c, Span<double> values, Span<double> vectors, int n, int threads = 1) =>
        Simd.Has512 ? SymmetricEigen<Lanes512>.TryDecompose(c, values, vectors, n, threads)
        : Simd.Has256 ? SymmetricEigen<Lanes256>.TryDecompose(c, values, vectors, n, threads)
        : SymmetricEigen<Lanes128>.TryDecompose(c, values, vectors, n, threads);
}
