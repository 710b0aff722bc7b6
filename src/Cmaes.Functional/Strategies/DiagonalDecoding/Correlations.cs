using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What diagonal decoding does to a row-major C before decomposing it, in place, as fresh matrices cost more than these passes.</summary>
internal static class Correlations
{
    private const double MostLoss = 0.75;

    /// <summary>
    /// Takes <paramref name="updated"/> back to as much of the way there as takes at most three quarters of the variance in any direction.
    /// This keeps C positive definite, so that the negative weights need not shrink as the population grows.
    /// </summary>
    public static void Guard(double[] updated, DenseShape before, int threads)
    {
        var n = before.Dimension;
        using var spare = new Workspace(n * n, stackalloc double[256]);
        Vectors.AddScaled(updated, MostLoss - 1, before.Folded, spare.Span);
        if (Cholesky.TryFactor(spare.Span, spare.Span, n, threads))
        {
            return;
        }

        var loss = 1 - LeastRelativeVariance(updated, (EigenFactor)before.Factor, n, threads);
        if (!(loss <= MostLoss))
        {
            Vectors.Combine(1 - MostLoss / loss, before.Folded, MostLoss / loss, updated, updated);
        }
    }

    /// <summary>Divides a matrix's rows and columns by the roots of its diagonal, and returns those.</summary>
    public static Vec Normalize(double[] covariance, int n)
    {
        var deviations = VecAlgebra.DiagonalOf(Vec.Own(covariance), n).Sqrt();
        using var divisors = new Workspace(n, stackalloc double[128]);
        for (var i = 0; i < n; i++)
        {
            Vectors.Scale(deviations[i], deviations, divisors.Span);
            Vectors.Divide(covariance.AsSpan(i * n, n), divisors.Span, covariance.AsSpan(i * n, n));
        }

        return deviations;
    }

    /// <summary>d dᵀ, which is symmetric to the last bit.</summary>
    public static Vec Outer(Vec d)
    {
        var outer = Buffers.Fresh(d.Count * d.Count);
        Matrices.Multiply(d, d, outer, d.Count, 1, d.Count);
        return Vec.Own(outer);
    }

    /// <summary>The least eigenvalue of A⁻¹ C A⁻ᵀ.</summary>
    private static double LeastRelativeVariance(ReadOnlySpan<double> c, EigenFactor root, int n, int threads)
    {
        var (left, right) = (Buffers.Fresh(n * n), Buffers.Fresh(n * n));
        var (whitened, values) = (Buffers.Fresh(n * n), Buffers.Fresh(n));
        Matrices.Multiply(root.Rows, c, left, n, n, n, threads);
        Matrices.Transpose(left, right, n, n);
        Matrices.Multiply(root.Rows, right, whitened, n, n, n, threads);
        Vectors.Divide(whitened, Outer(root.Lengths.Times(root.Lengths)), whitened);
        Matrices.MirrorUpper(whitened, n);
        return SymmetricEigen.TryDecompose(whitened, values, left, n, threads) ? values[0] : double.NegativeInfinity;
    }
}
