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

    /// <inheritdoc cref="ThinProducts{TV}.AddDots"/>
    public static void AddDots(ReadOnlySpan<double> rows, int count, Strip strip, ReadOnlySpan<double[]> vectors, Span<double> result)
    {
        if (Simd.Has512) ThinProducts<Lanes512>.AddDots(rows, count, strip, vectors, result);
        else if (Simd.Has256) ThinProducts<Lanes256>.AddDots(rows, count, strip, vectors, result);
        else ThinProducts<Lanes128>.AddDots(rows, count, strip, vectors, result);
    }

    /// <summary>In place, row k = offset + scale·row k + Σⱼ coefficients[k, j]·vectors[j]. An empty offset stands for none.</summary>
    public static void Expand(double scale, Span<double> rows, int count, int n, ReadOnlySpan<double> coefficients, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> offset, int threads = 1) =>
        Expand(scale, rows, count, n, new Strip(0, n), coefficients, vectors, offset, threads);

    /// <summary>The same for one strip of the vectors and the offset. The rows begin with that strip, and lie a stride apart.</summary>
    public static void Expand(double scale, Span<double> rows, int count, int stride, Strip strip, ReadOnlySpan<double> coefficients, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> offset, int threads = 1)
    {
        if (Simd.Has512) ThinProducts<Lanes512>.Expand(scale, rows, count, stride, strip, coefficients, vectors, offset, threads);
        else if (Simd.Has256) ThinProducts<Lanes256>.Expand(scale, rows, count, stride, strip, coefficients, vectors, offset, threads);
        else ThinProducts<Lanes128>.Expand(scale, rows, count, stride, strip, coefficients, vectors, offset, threads);
    }
}
