using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>Checks a user's covariance matrix and copies it, row-major.</summary>
internal static class CovarianceInput
{
    public static Vec Read(Matrix<double> covariance, int n) => ReadWithFactor(covariance, n).Matrix;

    /// <summary>A matrix to start a run from, which must not end that run at once.</summary>
    public static Vec ReadInitial(Matrix<double> covariance, int n) =>
        ReadWithFactor(covariance, n) is var (matrix, factor) && factor.Longest / factor.Shortest <= 1e7
            ? matrix
            : throw new ArgumentException(
                "covariance has a condition number above 1e14. Give the variables' units with WithScales, and only their correlations here.", nameof(covariance));

    private static (Vec Matrix, Factor Factor) ReadWithFactor(Matrix<double> covariance, int n)
    {
        if (Require.NotNull(covariance).RowCount != n || covariance.ColumnCount != n)
        {
            throw new ArgumentException(
                Invariant($"covariance is {covariance.RowCount} × {covariance.ColumnCount}, but must be {n} × {n}, the dimension of the mean."), nameof(covariance));
        }

        var c = Require.Each(Vec.Own(covariance.ToRowMajorArray()), x => Math.Abs(x) <= 1e100, "finite, and at most 1e100 (put the size into sigma)", nameof(covariance));
        Require.Each(VecAlgebra.DiagonalOf(c, n), x => x >= 1e-100, "at least 1e-100 for a positive definite matrix", "the diagonal of covariance");
        int Mirror(int at) => at % n * n + at / n;
        bool Lopsided(int at) => Math.Abs(c[at] - c[Mirror(at)]) > 1e-8 * Math.Sqrt(c[at / n * (n + 1)] * c[at % n * (n + 1)]);
        if (Enumerable.Range(0, n * n).FirstOrDefault(Lopsided, -1) is >= 0 and var bad)
        {
            throw new ArgumentException(
                Invariant($"covariance is not symmetric: [{bad / n}, {bad % n}] is {c[bad]}, but its mirror image is {c[Mirror(bad)]}. Pass (C + Cᵀ)/2."), nameof(covariance));
        }

        var symmetric = Vec.Generate(n * n, at => (c[at] + c[Mirror(at)]) / 2);
        return EigenFactor.Of(symmetric, n, threads: 1) is { Shortest: > 0 } factor
            ? (symmetric, factor)
            : throw new ArgumentException("covariance is not positive definite. Add a small multiple of the identity matrix to it.", nameof(covariance));
    }
}
