using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What diagonal decoding does to a row-major C before decomposing it.</summary>
internal static class Correlations
{
    private const double MostLoss = 0.75;

    /// <summary>
    /// <paramref name="updated"/>, or as much of the way there as takes at most three quarters of the variance in any direction.
    /// This keeps C positive definite, so that the negative weights need not shrink as the population grows.
    /// </summary>
    public static Vec Guarded(Vec updated, DenseShape before, int threads)
    {
        var n = before.Dimension;
        if (CholeskyFactor.Of(updated.PlusScaled(MostLoss - 1, before.Folded), n, threads) is not null)
        {
            return updated;
        }

        var loss = 1 - LeastRelativeVariance(updated, (EigenFactor)before.Factor, n, threads);
        return loss <= MostLoss ? updated : VecAlgebra.Blend(1 - MostLoss / loss, before.Folded, MostLoss / loss, updated);
    }

    /// <summary>The factors that a matrix's rows and columns were multiplied by, and what is left: a matrix with a unit diagonal.</summary>
    public static (Vec Deviations, Vec Correlation) Split(Vec covariance, int n)
    {
        var deviations = VecAlgebra.DiagonalOf(covariance, n).Sqrt();
        return (deviations, covariance.Over(Outer(deviations)));
    }

    /// <summary>d dᵀ, which is symmetric to the last bit.</summary>
    public static Vec Outer(Vec d)
    {
        var outer = Buffers.Fresh(d.Count * d.Count);
        Matrices.Multiply(d, d, outer, d.Count, 1, d.Count);
        return Vec.Own(outer);
    }

    /// <summary>The least eigenvalue of A⁻¹ C A⁻ᵀ.</summary>
    private static double LeastRelativeVariance(Vec c, EigenFactor root, int n, int threads)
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
