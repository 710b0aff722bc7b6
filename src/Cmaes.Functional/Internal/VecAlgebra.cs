using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Writes the elements of one row from <paramref name="start"/> on, as many as fit.</summary>
internal delegate void RowReader(int row, int start, Span<double> part);

/// <summary>The kernels as pure functions, each giving a fresh vector.</summary>
internal static class VecAlgebra
{
    public static Vec Scaled(this Vec x, double a)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Scale(a, x, result);
        return Vec.Own(result);
    }

    /// <summary>x + a y.</summary>
    public static Vec PlusScaled(this Vec x, double a, Vec y)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.AddScaled(x, a, y, result);
        return Vec.Own(result);
    }

    /// <summary>a x + b y.</summary>
    public static Vec Blend(double a, Vec x, double b, Vec y)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Combine(a, x, b, y, result);
        return Vec.Own(result);
    }

    public static Vec Times(this Vec x, Vec y)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Multiply(x, y, result);
        return Vec.Own(result);
    }

    public static Vec Over(this Vec x, Vec y)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Divide(x, y, result);
        return Vec.Own(result);
    }

    public static Vec Sqrt(this Vec x)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Sqrt(x, result);
        return Vec.Own(result);
    }

    public static Vec Exp(this Vec x)
    {
        var result = Buffers.Fresh(x.Count);
        Vectors.Exp(x, result);
        return Vec.Own(result);
    }

    /// <summary>Σ weights[k] · row k of a row-major matrix with <paramref name="columns"/> columns.</summary>
    public static Vec SumOfRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int columns)
    {
        var result = Buffers.Fresh(columns);
        Vectors.CombineRows(weights, rows, columns, result);
        return Vec.Own(result);
    }

    /// <summary>Adds row k · vectors[j] to dots[k, j]. The rows are read a strip at a time, so they need not exist whole.</summary>
    public static void AddDots(RowReader read, int count, int n, double[][] vectors, Span<double> dots)
    {
        using var rows = new Workspace(count * Math.Min(n, Strips.Wide));
        for (var start = 0; start < n; start += Strips.Wide)
        {
            var strip = new Strip(start, Math.Min(Strips.Wide, n - start));
            for (var k = 0; k < count; k++)
            {
                read(k, start, rows.Span.Slice(k * strip.Length, strip.Length));
            }

            ThinProducts.AddDots(rows.Span, count, strip, vectors, dots);
        }
    }

    /// <summary>For each of <paramref name="count"/> rows of coefficients, Σ coefficients[k, j] · vectors[j].</summary>
    public static Vec[] Combinations(Vec coefficients, int count, double[][] vectors, int n, int threads)
    {
        double[][] sums = [.. Enumerable.Range(0, count).Select(_ => Buffers.Fresh(n))];
        Strips.Each([], n, Strips.Narrow, threads, (strip, _) =>
        {
            using var rows = new Workspace(count * strip.Length);
            rows.Span.Clear();
            ThinProducts.Expand(1, rows.Span, count, strip.Length, strip, coefficients, vectors, offset: default);
            for (var k = 0; k < count; k++)
            {
                rows.Span.Slice(k * strip.Length, strip.Length).CopyTo(sums[k].AsSpan(strip.Start));
            }
        });
        return Array.ConvertAll(sums, Vec.Own);
    }

    /// <summary>start + Σ weights[j] · vectors[j]², elementwise.</summary>
    public static Vec SumOfSquares(double start, Vec weights, double[][] vectors, int n)
    {
        var result = Buffers.Fresh(n);
        Strips.Each(result, n, Strips.Narrow, threads: 1, (strip, sums) =>
        {
            var sum = strip.Of(sums);
            sum.Fill(start);
            for (var j = 0; j < vectors.Length; j++)
            {
                Vectors.AddScaledSquare(sum, weights[j], strip.Of(vectors[j]), sum);
            }
        });
        return Vec.Own(result);
    }

    /// <summary>A row-major matrix times x.</summary>
    public static Vec RowDots(this Vec matrix, Vec x)
    {
        var result = Buffers.Fresh(matrix.Count / x.Count);
        Matrices.MultiplyVector(matrix, x, result, result.Length, x.Count);
        return Vec.Own(result);
    }

    /// <summary>The row-major square matrix with this diagonal.</summary>
    public static Vec AsDiagonalMatrix(this Vec diagonal)
    {
        var n = diagonal.Count;
        var result = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            result[i * n + i] = diagonal[i];
        }

        return Vec.Own(result);
    }

    /// <summary>One vector of each item, as the arrays that the thin products take.</summary>
    public static double[][] BackingOf<T>(this ReadOnlySpan<T> items, Func<T, Vec> vector)
    {
        var arrays = new double[items.Length][];
        for (var i = 0; i < arrays.Length; i++)
        {
            arrays[i] = vector(items[i]).Backing;
        }

        return arrays;
    }

    public static Vec DiagonalOf(Vec matrix, int n) => Vec.Generate(n, i => matrix[i * n + i]);
}
