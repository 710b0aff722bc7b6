using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

public sealed class CholeskyTests
{
    [SeededProperty(MaxTest = 50)]
    public void Factor_and_solves_match_the_oracle(int seed, byte size) => Check(seed, 1 + size % 70);

    [Fact]
    public void A_blocked_factor_matches_the_oracle() => Check(1, 301);

    [SeededProperty(MaxTest = 20)]
    public void A_condition_of_1e14_leaves_a_small_residual(int seed, byte size)
    {
        int n = 2 + size % 40;
        double[] c = WithSpectrum(seed, [.. Enumerable.Range(0, n).Select(i => Math.Pow(1e-14, i / (n - 1.0)))]), u = new double[n * n];
        Assert.True(Cholesky.TryFactor(c, u, n));
        Close(c, AsMatrix(u, n, n).TransposeThisAndMultiply(AsMatrix(u, n, n)).ToRowMajorArray(), 2e-15);
    }

    [SeededProperty]
    public void Indefinite_and_non_finite_matrices_are_refused(byte size, byte row, byte column)
    {
        int n = 1 + size % 30, i = Math.Min(row % n, column % n), j = Math.Max(row % n, column % n);
        foreach (double bad in (double[])[-2, double.NaN, double.PositiveInfinity, double.NegativeInfinity])
        {
            double[] c = Matrix<double>.Build.DenseIdentity(n).ToRowMajorArray();
            c[i * n + j] = bad;
            Assert.False(Cholesky.TryFactor(c, new double[n * n], n));
        }
    }

    private static void Check(int seed, int n)
    {
        var g = AsMatrix(Normals(seed, 0, n * n), n, n);
        var matrix = g.TransposeAndMultiply(g) / n + Matrix<double>.Build.DenseIdentity(n);
        double[] c = UpperOnly(matrix.ToRowMajorArray(), n), b = Normals(seed, 1, n);

        double[] u = AtEveryWidth(n * n,
            r => Assert.True(Cholesky<Lanes512>.TryFactor(c, r, n)),
            r => Assert.True(Cholesky<Lanes256>.TryFactor(c, r, n)),
            r => Assert.True(Cholesky<Lanes128>.TryFactor(c, r, n)));
        Close(matrix.Cholesky().Factor.ToColumnMajorArray(), u, 1e-13);
        SameBits(u, AtEveryWidth(n * n, r => Cholesky.TryFactor(c, r, n, threads: 2)));

        double[] x = AtEveryWidth(n,
            r => { b.CopyTo(r); Cholesky<Lanes512>.Solve(u, r, n); },
            r => { b.CopyTo(r); Cholesky<Lanes256>.Solve(u, r, n); },
            r => { b.CopyTo(r); Cholesky<Lanes128>.Solve(u, r, n); });
        double[] y = AtEveryWidth(n,
            r => { b.CopyTo(r); Cholesky<Lanes512>.SolveTransposed(u, r, n); },
            r => { b.CopyTo(r); Cholesky<Lanes256>.SolveTransposed(u, r, n); },
            r => { b.CopyTo(r); Cholesky<Lanes128>.SolveTransposed(u, r, n); });
        Close(b, (AsMatrix(u, n, n) * AsMatrix(x, n, 1)).ToRowMajorArray(), 1e-13);
        Close(b, (AsMatrix(y, 1, n) * AsMatrix(u, n, n)).ToRowMajorArray(), 1e-13);
    }
}
