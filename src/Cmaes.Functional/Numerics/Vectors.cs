namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Vectors{TV}"/> on the widest registers this processor has.</summary>
internal static class Vectors
{
    /// <inheritdoc cref="Vectors{TV}.Dot"/>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Simd.Has512 ? Vectors<Lanes512>.Dot(a, b)
        : Simd.Has256 ? Vectors<Lanes256>.Dot(a, b)
        : Vectors<Lanes128>.Dot(a, b);

    /// <inheritdoc cref="Vectors{TV}.SquaredNorm"/>
    public static double SquaredNorm(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.SquaredNorm(a)
        : Simd.Has256 ? Vectors<Lanes256>.SquaredNorm(a)
        : Vectors<Lanes128>.SquaredNorm(a);

    /// <inheritdoc cref="Vectors{TV}.Sum"/>
    public static double Sum(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.Sum(a)
        : Simd.Has256 ? Vectors<Lanes256>.Sum(a)
        : Vectors<Lanes128>.Sum(a);

    /// <inheritdoc cref="Vectors{TV}.Min"/>
    public static double Min(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.Min(a)
        : Simd.Has256 ? Vectors<Lanes256>.Min(a)
        : Vectors<Lanes128>.Min(a);

    /// <inheritdoc cref="Vectors{TV}.Max"/>
    public static double Max(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.Max(a)
        : Simd.Has256 ? Vectors<Lanes256>.Max(a)
        : Vectors<Lanes128>.Max(a);

    /// <inheritdoc cref="Vectors{TV}.MaxAbs"/>
    public static double MaxAbs(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.MaxAbs(a)
        : Simd.Has256 ? Vectors<Lanes256>.MaxAbs(a)
        : Vectors<Lanes128>.MaxAbs(a);

    /// <inheritdoc cref="Vectors{TV}.AllFinite"/>
    public static bool AllFinite(ReadOnlySpan<double> a) =>
        Simd.Has512 ? Vectors<Lanes512>.AllFinite(a)
        : Simd.Has256 ? Vectors<Lanes256>.AllFinite(a)
        : Vectors<Lanes128>.AllFinite(a);

    /// <inheritdoc cref="Vectors{TV}.Scale"/>
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Scale(a, x, result);
        else if (Simd.Has256) Vectors<Lanes256>.Scale(a, x, result);
        else Vectors<Lanes128>.Scale(a, x, result);
    }

    /// <inheritdoc cref="Vectors{TV}.AddScaled"/>
    public static void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.AddScaled(x, a, y, result);
        else if (Simd.Has256) Vectors<Lanes256>.AddScaled(x, a, y, result);
        else Vectors<Lanes128>.AddScaled(x, a, y, result);
    }

    /// <inheritdoc cref="Vectors{TV}.Combine"/>
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Combine(a, x, b, y, result);
        else if (Simd.Has256) Vectors<Lanes256>.Combine(a, x, b, y, result);
        else Vectors<Lanes128>.Combine(a, x, b, y, result);
    }

    /// <inheritdoc cref="Vectors{TV}.Multiply"/>
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Multiply(x, y, result);
        else if (Simd.Has256) Vectors<Lanes256>.Multiply(x, y, result);
        else Vectors<Lanes128>.Multiply(x, y, result);
    }

    /// <inheritdoc cref="Vectors{TV}.Divide"/>
    public static void Divide(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Divide(x, y, result);
        else if (Simd.Has256) Vectors<Lanes256>.Divide(x, y, result);
        else Vectors<Lanes128>.Divide(x, y, result);
    }

    /// <inheritdoc cref="Vectors{TV}.Sqrt"/>
    public static void Sqrt(ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Sqrt(x, result);
        else if (Simd.Has256) Vectors<Lanes256>.Sqrt(x, result);
        else Vectors<Lanes128>.Sqrt(x, result);
    }

    /// <inheritdoc cref="Vectors{TV}.Exp"/>
    public static void Exp(ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.Exp(x, result);
        else if (Simd.Has256) Vectors<Lanes256>.Exp(x, result);
        else Vectors<Lanes128>.Exp(x, result);
    }

    /// <inheritdoc cref="Vectors{TV}.AddScaledProduct"/>
    public static void AddScaledProduct(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, ReadOnlySpan<double> z, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.AddScaledProduct(x, a, y, z, result);
        else if (Simd.Has256) Vectors<Lanes256>.AddScaledProduct(x, a, y, z, result);
        else Vectors<Lanes128>.AddScaledProduct(x, a, y, z, result);
    }

    /// <inheritdoc cref="Vectors{TV}.AddScaledSquare"/>
    public static void AddScaledSquare(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.AddScaledSquare(x, a, y, result);
        else if (Simd.Has256) Vectors<Lanes256>.AddScaledSquare(x, a, y, result);
        else Vectors<Lanes128>.AddScaledSquare(x, a, y, result);
    }

    /// <inheritdoc cref="Vectors{TV}.AccumulateMoments"/>
    public static void AccumulateMoments(ReadOnlySpan<double> z, double a, Span<double> sum, double b, Span<double> squares)
    {
        if (Simd.Has512) Vectors<Lanes512>.AccumulateMoments(z, a, sum, b, squares);
        else if (Simd.Has256) Vectors<Lanes256>.AccumulateMoments(z, a, sum, b, squares);
        else Vectors<Lanes128>.AccumulateMoments(z, a, sum, b, squares);
    }

    /// <inheritdoc cref="Vectors{TV}.AddScaledRows"/>
    public static void AddScaledRows(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> rows, int count, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.AddScaledRows(x, a, rows, count, result);
        else if (Simd.Has256) Vectors<Lanes256>.AddScaledRows(x, a, rows, count, result);
        else Vectors<Lanes128>.AddScaledRows(x, a, rows, count, result);
    }

    /// <inheritdoc cref="Vectors{TV}.RowSquaredNorms"/>
    public static void RowSquaredNorms(ReadOnlySpan<double> rows, int count, int n, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.RowSquaredNorms(rows, count, n, result);
        else if (Simd.Has256) Vectors<Lanes256>.RowSquaredNorms(rows, count, n, result);
        else Vectors<Lanes128>.RowSquaredNorms(rows, count, n, result);
    }

    /// <inheritdoc cref="Vectors{TV}.CombineRows"/>
    public static void CombineRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int n, Span<double> result)
    {
        if (Simd.Has512) Vectors<Lanes512>.CombineRows(weights, rows, n, result);
        else if (Simd.Has256) Vectors<Lanes256>.CombineRows(weights, rows, n, result);
        else Vectors<Lanes128>.CombineRows(weights, rows, n, result);
    }
}
