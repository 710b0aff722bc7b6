namespace Cmaes.Functional.Numerics;

/// <summary><see cref="ThinProducts{TV}"/> on the widest registers this processor has.</summary>
internal static class ThinProducts
{
    /// <inheritdoc cref="ThinProducts{TV}.Dots"/>
    public static void Dots(ReadOnlySpan<double> rows, int count, int n, ReadOnlySpan<double[]> vectors, Span<double> result, int threads = 1)
    {
        if (Simd.Has512) ThinProducts<Lanes512>.Dots(rows, count, n, vectors, result, threads);
        else if (Simd.Has256) ThinProducts<Lanes256>.Dots(rows, count, n, vectors, result, threads);
        else ThinProducts<Lanes128>.Dots(rows, count, n, vectors, result, threads);
    }

    /// <inheritdoc cref="ThinProducts{TV}.Expand"/>
    /// <remarks>Each vector is read from element <paramref name="start"/> on, so that a long row can be made in parts.</remarks>
    public static void Expand(double scale, Span<double> rows, int count, int n, ReadOnlySpan<double> coefficients, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> offset, int threads = 1, int start = 0)
    {
        if (Simd.Has512) ThinProducts<Lanes512>.Expand(scale, rows, count, n, coefficients, vectors, offset, threads, start);
        else if (Simd.Has256) ThinProducts<Lanes256>.Expand(scale, rows, count, n, coefficients, vectors, offset, threads, start);
        else ThinProducts<Lanes128>.Expand(scale, rows, count, n, coefficients, vectors, offset, threads, start);
    }
}
