using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

public sealed class SymmetricEigenTests
{
    private static readonly Func<int, int, double>[] Spectra =
    [
        (i, n) => 1 + i / (double)n,
        (i, n) => Math.Pow(1e-14, i / (double)n),
        (i, n) => 1 + i % 3,
        (i, n) => 1 + i % 2 + 1e-13 * i,
        (i, n) => i < 4 ? 2 + i : 1,
        (i, n) => i == 0 ? 1 : 1e-14,
        (i, n) => 1,
        (i, n) => i - n / 2,
    ];

    [SeededProperty(MaxTest = 120)]
    public void Even_clustered_repeated_and_ill_conditioned_spectra_are_recovered(int seed, byte size, byte kind) => CheckSpectrum(seed, 1 + size % 75, kind % Spectra.Length);

    [Theory]
    [InlineData(100, 0)]
    [InlineData(97, 1)]
    [InlineData(128, 2)]
    [InlineData(131, 3)]
    [InlineData(150, 4)]
    [InlineData(111, 5)]
    [InlineData(105, 6)]
    [InlineData(333, 7)]
    public void Large_spectra_are_recovered(int n, int kind) => CheckSpectrum(n, n, kind);

    [SeededProperty(MaxTest = 30)]
    public void Values_match_the_oracle(int seed, byte size)
    {
        int n = 1 + size % 60;
        double[] c = Normals(seed, 0, n * n);
        Matrices.MirrorUpper(c, n);
        Close([.. AsMatrix(c, n, n).Evd(Symmetricity.Symmetric).EigenValues.Select(x => x.Real).Order()], Decompose(c, n), 1e-14 * n);
    }

    [Theory]
    [InlineData(21, 21, 1)]
    [InlineData(63, 21, 1e-9)]
    [InlineData(168, 21, 1e-13)]
    [InlineData(168, 21, 1e-5)]
    [InlineData(120, 1, 1)]
    [InlineData(120, 1, 1e-170)]
    public void Glued_Wilkinson_matrices_keep_orthogonal_vectors(int n, int block, double glue)
    {
        var c = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            c[i * n + i] = 1 + Math.Abs(i % block - block / 2);
            if (i > 0) c[i * n + i - 1] = c[(i - 1) * n + i] = i % block == 0 ? glue : 1;
        }
        Decompose(c, n);
    }

    [SeededProperty(MaxTest = 40)]
    public void Tridiagonal_matrices_with_elements_of_every_magnitude_converge(int seed, byte size, bool wildDiagonal)
    {
        int n = 1 + size % 90;
        var c = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            c[i * n + i] = Math.Pow(10, (wildDiagonal ? -200 : -7) * Deviates.Uniform((ulong)seed, 0, i));
            if (i > 0) c[i * n + i - 1] = c[(i - 1) * n + i] = Math.Pow(10, -30 * Deviates.Uniform((ulong)seed, 1, i));
        }
        Decompose(c, n);
    }

    [SeededProperty(MaxTest = 30)]
    public void Scaling_by_a_power_of_two_changes_only_the_exponents(int seed, byte size, bool up)
    {
        int n = 1 + size % 40, exponent = up ? 997 : -997;
        double[] c = WithSpectrum(seed, [.. Enumerable.Range(1, n).Select(i => (double)i)]);
        double[] values = new double[n];
        Assert.True(SymmetricEigen.TryDecompose([.. c.Select(x => Math.ScaleB(x, exponent))], values, new double[n * n], n));
        SameBits(Decompose(c, n), [.. values.Select(x => Math.ScaleB(x, -exponent))]);
    }

    [SeededProperty(MaxTest = 40)]
    public void A_diagonal_matrix_gives_its_elements_and_exact_unit_vectors(int seed, byte size, byte spread)
    {
        int n = 1 + size % 140;
        double[] diagonal = [.. Normals(seed, 0, n).Select(x => Math.Exp(Math.Round(4 * x) * (spread % 5) * (spread % 5) / 10))], values = new double[n], vectors = new double[n * n];
        Assert.True(SymmetricEigen.TryDecompose(Matrix<double>.Build.DenseOfDiagonalArray(diagonal).ToRowMajorArray(), values, vectors, n));
        int[] order = [.. Enumerable.Range(0, n).OrderBy(i => diagonal[i])];
        SameBits([.. order.Select(i => diagonal[i])], values);
        Close([.. order.SelectMany(i => Enumerable.Range(0, n).Select(j => i == j ? 1.0 : 0))], vectors, 0);
    }

    // The determinant is the product of the eigenvalues, so one small value with a large relative error would show.
    [SeededProperty(MaxTest = 30)]
    public void Badly_scaled_variables_keep_their_small_eigenvalues(int seed, byte size, byte decades)
    {
        int n = 2 + size % 130;
        double[] c = WithSpectrum(seed, [.. Enumerable.Range(0, n).Select(i => 1 + 3.0 * i / n)]);
        double[] scales = [.. Enumerable.Range(0, n).Select(i => Math.Pow(10, -(3 + decades % 8) * Deviates.Uniform((ulong)seed, 0, i)))];
        double logDeterminant = Enumerable.Range(0, n).Sum(i => Math.Log((1 + 3.0 * i / n) * scales[i] * scales[i]));
        for (int i = 0; i < n * n; i++) c[i] *= scales[i / n] * scales[i % n];
        Assert.Equal(logDeterminant, Decompose(c, n).Sum(Math.Log), 1e-6);
    }

    [SeededProperty(MaxTest = 40)]
    public void A_non_finite_element_is_refused(byte size, byte row, byte column, bool infinite)
    {
        int n = 1 + size % 40;
        double[] c = Normals(1, 0, n * n);
        c[Math.Min(row % n, column % n) * n + Math.Max(row % n, column % n)] = infinite ? double.NegativeInfinity : double.NaN;
        Assert.False(SymmetricEigen.TryDecompose(c, new double[n], new double[n * n], n));
    }

    [Fact]
    public void The_zero_matrix_has_zero_eigenvalues() => Assert.Equal(new double[90], Decompose(new double[90 * 90], 90));

    private static void CheckSpectrum(int seed, int n, int kind)
    {
        double[] spectrum = [.. Enumerable.Range(0, n).Select(i => Spectra[kind](i, n)).Order()];
        Close(spectrum, Decompose(WithSpectrum(seed, spectrum), n), Tolerance(n) * spectrum.Max(Math.Abs));
    }

    private static double Tolerance(int n) => 2e-15 * (2 + Math.Sqrt(n));

    // Checks order, residual, orthogonality and equal bits, and returns the values.
    private static double[] Decompose(double[] c, int n)
    {
        double[] upper = UpperOnly(c, n);
        double[] both = AtEveryWidth(n + n * n,
            r => Assert.True(SymmetricEigen<Lanes512>.TryDecompose(upper, r[..n], r[n..], n)),
            r => Assert.True(SymmetricEigen<Lanes256>.TryDecompose(upper, r[..n], r[n..], n)),
            r => Assert.True(SymmetricEigen<Lanes128>.TryDecompose(upper, r[..n], r[n..], n)));
        SameBits(both, AtEveryWidth(n + n * n, r => SymmetricEigen.TryDecompose(upper, r[..n], r[n..], n, threads: 2)));
        double[] values = both[..n];
        var vectors = AsMatrix(both[n..], n, n);
        Assert.Equal(values.Order(), values);
        Close(Matrix<double>.Build.DenseIdentity(n).ToRowMajorArray(), vectors.TransposeAndMultiply(vectors).ToRowMajorArray(), Tolerance(n));
        Close((Matrix<double>.Build.DiagonalOfDiagonalArray(values) * vectors).ToRowMajorArray(), (vectors * AsMatrix(c, n, n)).ToRowMajorArray(), Tolerance(n) * values.Max(Math.Abs));
        return values;
    }
}
