using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

internal enum Factoring
{
    Eigen,
    Cholesky,
}

/// <summary>A linear map from z to y = A z, applied to a whole generation at once.</summary>
internal interface IStepMap
{
    /// <summary>Writes y = A z for each of <paramref name="count"/> rows.</summary>
    void Apply(ReadOnlySpan<double> z, Span<double> y, int count, int threads);

    /// <summary>What feeds p_σ for the step A z.</summary>
    Vec Isotropic(Vec z);
}

/// <summary>A root of C, stored as the rows of Aᵀ, so that a generation's steps are one matrix product.</summary>
internal abstract record Factor(Vec Rows, double Shortest, double Longest) : IStepMap
{
    public abstract Factoring Factoring { get; }

    public abstract void Apply(ReadOnlySpan<double> z, Span<double> y, int count, int threads);

    public abstract Vec Isotropic(Vec z);

    /// <summary>A⁻¹ y.</summary>
    public abstract Vec Whiten(Vec step);

    public abstract Factor Scaled(double factor);

    public abstract Snapshot Save();

    public abstract Factor Restore(Snapshot saved);
}

/// <summary>A = B D: row i is principal axis i, of length <c>Lengths[i]</c>.</summary>
internal sealed record EigenFactor(Vec Rows, Vec Lengths) : Factor(Rows, Lengths[0], Lengths[^1])
{
    public override Factoring Factoring => Factoring.Eigen;

    private int Dimension => Lengths.Count;

    /// <summary>The factor, with length 0 for an eigenvalue that is not positive; null if there is no positive one.</summary>
    public static EigenFactor? Of(ReadOnlySpan<double> c, int n, int threads)
    {
        var (rows, lengths) = (Buffers.Fresh(n * n), Buffers.Fresh(n));
        if (!SymmetricEigen.TryDecompose(c, lengths, rows, n, threads) || lengths[^1] <= 0)
        {
            return null;
        }

        for (var i = 0; i < n; i++)
        {
            lengths[i] = Math.Sqrt(Math.Max(lengths[i], 0));
            Vectors.Scale(lengths[i], rows.AsSpan(i * n, n), rows.AsSpan(i * n, n));
        }

        return new(Vec.Own(rows), Vec.Own(lengths));
    }

    public static Vec LengthsOf(Vec c, int n) => Of(c, n, threads: 1)?.Lengths ?? Vec.Filled(n, 0);

    public override void Apply(ReadOnlySpan<double> z, Span<double> y, int count, int threads) => Matrices.Multiply(z, Rows, y, count, Dimension, Dimension, threads);

    /// <summary>C^(−1/2) B D z = B z.</summary>
    public override Vec Isotropic(Vec z) => VecAlgebra.SumOfRows(z.Over(Lengths), Rows, Dimension);

    public override Vec Whiten(Vec step) => Rows.RowDots(step).Over(Lengths).Over(Lengths);

    public override Factor Scaled(double factor) => new EigenFactor(Rows.Scaled(factor), Lengths.Scaled(factor));

    public override Snapshot Save() => Snapshot.Empty.With("axes", Rows).With("lengths", Lengths);

    public override Factor Restore(Snapshot saved) => new EigenFactor(saved.GetVec("axes", Rows.Count), saved.GetVec("lengths", Dimension));
}

/// <summary>A = Uᵀ with C = Uᵀ U and U upper triangular (Krause, Arbonès and Igel 2016). The axis lengths are estimates.</summary>
internal sealed record CholeskyFactor(int Dimension, Vec Rows, double Shortest, double Longest) : Factor(Rows, Shortest, Longest)
{
    public override Factoring Factoring => Factoring.Cholesky;

    /// <summary>The factor; null if the matrix is not positive definite.</summary>
    public static CholeskyFactor? Of(ReadOnlySpan<double> c, int n, int threads)
    {
        var u = Buffers.Fresh(n * n);
        if (!Cholesky.TryFactor(c, u, n, threads))
        {
            return null;
        }

        var (weakest, widest) = (0, 0.0);
        for (var i = 0; i < n; i++)
        {
            (weakest, widest) = (u[i * (n + 1)] < u[weakest * (n + 1)] ? i : weakest, Math.Max(widest, c[i * (n + 1)]));
        }

        // The diagonals understate the condition, which matters only near its limit.
        var factor = new CholeskyFactor(n, Vec.Own(u), u[weakest * (n + 1)], Math.Sqrt(widest));
        return factor.Longest < 1e4 * factor.Shortest ? factor : factor.Sharpened(weakest);
    }

    public override void Apply(ReadOnlySpan<double> z, Span<double> y, int count, int threads) => Matrices.MultiplyUpper(z, Rows, y, count, Dimension, threads);

    public override Vec Isotropic(Vec z) => z;

    public override Vec Whiten(Vec step)
    {
        var z = step.ToArray();
        Cholesky.SolveTransposed(Rows, z, Dimension);
        return Vec.Own(z);
    }

    public override Factor Scaled(double factor) => new CholeskyFactor(Dimension, Rows.Scaled(factor), factor * Shortest, factor * Longest);

    public override Snapshot Save() => Snapshot.Empty.With("upper", Rows).With("shortest", Shortest).With("longest", Longest);

    public override Factor Restore(Snapshot saved) =>
        new CholeskyFactor(Dimension, saved.GetVec("upper", Rows.Count), saved.GetNumber("shortest"), saved.GetNumber("longest"));

    /// <summary>The estimates after one step of inverse iteration from the weakest pivot, and one of power iteration from the first row.</summary>
    private CholeskyFactor Sharpened(int weakest)
    {
        var thin = new double[Dimension];
        thin[weakest] = 1;
        Cholesky.Solve(Rows, thin, Dimension);
        var wide = VecAlgebra.SumOfRows(Rows.RowDots(Vec.Of(Rows.AsSpan()[..Dimension])), Rows, Dimension);
        return this with
        {
            Shortest = Math.Min(Shortest, Vec.Own(thin).Norm() / Whiten(Vec.Own(thin)).Norm()),
            Longest = Math.Max(Longest, Rows.RowDots(wide).Norm() / wide.Norm()),
        };
    }
}
