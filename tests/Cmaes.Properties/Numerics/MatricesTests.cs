using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

public sealed class MatricesTests
{
    [SeededProperty(MaxTest = 60)]
    public void Small_products_match_the_oracle(int seed, byte m, byte k, byte n) => CheckProducts(seed, 1 + m % 27, 1 + k % 45, 1 + n % 75);

    [Theory]
    [InlineData(17, 190, 203)]
    [InlineData(251, 263, 137)]
    [InlineData(40, 41, 281)]
    [InlineData(700, 600, 10)]
    public void Blocked_products_match_the_oracle(int m, int k, int n) => CheckProducts(1, m, k, n);

    [Fact]
    public void An_update_of_rank_zero_only_scales()
    {
        var result = new double[4];
        Matrices.AddProducts(2, [1, 2, 3, 4], [], [], result, 0, 2);
        Assert.Equal([2, 4, 6, 8], result);
    }

    [SeededProperty(MaxTest = 50)]
    public void Transposing_and_mirroring_move_every_element(int seed, byte height, byte width)
    {
        int m = 1 + height % 75, n = 1 + width % 75;
        double[] a = Normals(seed, 0, m * n), c = Normals(seed, 1, n * n);
        double[] transposed = AtEveryWidth(m * n,
            r => Matrices<Lanes512>.Transpose(a, r, m, n),
            r => Matrices<Lanes256>.Transpose(a, r, m, n),
            r => Matrices<Lanes128>.Transpose(a, r, m, n));
        SameBits(AsMatrix(a, m, n).ToColumnMajorArray(), transposed);

        var expected = AsMatrix(c, n, n).UpperTriangle() + AsMatrix(c, n, n).StrictlyUpperTriangle().Transpose();
        Matrices.MirrorUpper(c, n);
        SameBits(expected.ToRowMajorArray(), c);
    }

    [SeededProperty(MaxTest = 40)]
    public void Thin_products_are_dots_and_multiply_adds_in_order(int seed, byte rows, byte vectors, byte size, bool shifted) =>
        CheckThinProducts(seed, 1 + rows % 15, vectors % 11, 1 + size * 5, shifted);

    [Theory]
    [InlineData(1, 9, 333)]
    [InlineData(3, 150, 77)]
    [InlineData(13, 21, 4099)]
    public void Thin_products_take_many_vectors_and_threads(int count, int m, int n) => CheckThinProducts(1, count, m, n, shifted: true);

    private static void CheckProducts(int seed, int m, int k, int n)
    {
        double[] a = Normals(seed, 0, m * k), b = Normals(seed, 1, k * n), c = Normals(seed, 2, n * n), left = Normals(seed, 3, k * n), weights = Normals(seed, 4, k);
        double tolerance = 1e-14 * (k + n);

        double[] product = AtEveryWidth(m * n,
            r => Matrices<Lanes512>.Multiply(a, b, r, m, k, n),
            r => Matrices<Lanes256>.Multiply(a, b, r, m, k, n),
            r => Matrices<Lanes128>.Multiply(a, b, r, m, k, n));
        Close((AsMatrix(a, m, k) * AsMatrix(b, k, n)).ToRowMajorArray(), product, tolerance);
        SameBits(product, AtEveryWidth(m * n, r => Matrices.Multiply(a, b, r, m, k, n, threads: 3)));
        SameBits(product.AsSpan((m - 1) * n), AtEveryWidth(n, r => Matrices.Multiply(a.AsSpan((m - 1) * k), b, r, 1, k, n)));

        double[] u = [.. c], rows = Normals(seed, 5, m * n);
        FillLower(u, n, 0);
        double[] upper = AtEveryWidth(m * n,
            r => Matrices<Lanes512>.MultiplyUpper(rows, u, r, m, n),
            r => Matrices<Lanes256>.MultiplyUpper(rows, u, r, m, n),
            r => Matrices<Lanes128>.MultiplyUpper(rows, u, r, m, n));
        SameBits(upper, AtEveryWidth(m * n, r => Matrices.Multiply(rows, u, r, m, n, n), r => Matrices.MultiplyUpper(rows, u, r, m, n, threads: 2)));

        double[] sum = AtEveryWidth(n * n,
            r => Matrices<Lanes512>.AddProducts(0.9, c, left, b, r, k, n),
            r => Matrices<Lanes256>.AddProducts(0.9, c, left, b, r, k, n),
            r => Matrices<Lanes128>.AddProducts(0.9, c, left, b, r, k, n));
        Close((0.9 * AsMatrix(c, n, n) + AsMatrix(left, k, n).TransposeThisAndMultiply(AsMatrix(b, k, n))).ToRowMajorArray(), sum, tolerance);
        double[] inPlace = [.. c];
        Matrices.AddProducts(0.9, inPlace, left, b, inPlace, k, n, threads: 2);
        SameBits(sum, inPlace);

        double[] updated = AtEveryWidth(n * n,
            r => Update<Lanes512>(c, b, weights, r, n),
            r => Update<Lanes256>(c, b, weights, r, n),
            r => Update<Lanes128>(c, b, weights, r, n));
        var weighted = Matrix<double>.Build.DiagonalOfDiagonalArray(weights) * AsMatrix(b, k, n);
        Close((0.9 * AsMatrix(c, n, n) + weighted.TransposeThisAndMultiply(AsMatrix(b, k, n))).UpperTriangle().ToRowMajorArray(), updated, tolerance);
        Matrices.RankUpdate(0.9, c, b, weights, c, k, n, threads: 2);
        FillLower(c, n, 0);
        SameBits(updated, c);
    }

    private static void Update<TV>(double[] c, double[] rows, double[] weights, Span<double> result, int n)
        where TV : unmanaged, ILanes<TV>
    {
        Matrices<TV>.RankUpdate(0.9, UpperOnly(c, n), rows, weights, result, weights.Length, n);
        FillLower(result, n, 0);
    }

    private static void CheckThinProducts(int seed, int count, int m, int n, bool shifted)
    {
        double[] rows = Normals(seed, 0, count * n), offset = Normals(seed, 1, shifted ? n : 0), expected = new double[count * n];
        double[][] vectors = [.. Enumerable.Range(0, m).Select(j => Normals(seed, 2 + j, n))];

        double[] dots = AtEveryWidth(count * m,
            r => ThinProducts<Lanes512>.Dots(rows, count, n, vectors, r),
            r => ThinProducts<Lanes256>.Dots(rows, count, n, vectors, r),
            r => ThinProducts<Lanes128>.Dots(rows, count, n, vectors, r));
        SameBits([.. Enumerable.Range(0, count * m).Select(i => Vectors.Dot(rows.AsSpan(i / m * n, n), vectors[i % m]))], dots);
        SameBits(dots, AtEveryWidth(count * m, r => ThinProducts.Dots(rows, count, n, vectors, r, threads: 2)));

        for (int i = 0; i < expected.Length; i++)
        {
            double sum = 0.9 * rows[i];
            for (int j = 0; j < m; j++) sum = Math.FusedMultiplyAdd(dots[i / n * m + j], vectors[j][i % n], sum);
            expected[i] = shifted ? offset[i % n] + sum : sum;
        }
        double[] expanded = AtEveryWidth(count * n,
            r => { rows.CopyTo(r); ThinProducts<Lanes512>.Expand(0.9, r, count, n, dots, vectors, offset); },
            r => { rows.CopyTo(r); ThinProducts<Lanes256>.Expand(0.9, r, count, n, dots, vectors, offset); },
            r => { rows.CopyTo(r); ThinProducts<Lanes128>.Expand(0.9, r, count, n, dots, vectors, offset); });
        ThinProducts.Expand(0.9, rows, count, n, dots, vectors, offset, threads: 2);
        SameBits(expected, expanded);
        SameBits(expected, rows);
    }
}
