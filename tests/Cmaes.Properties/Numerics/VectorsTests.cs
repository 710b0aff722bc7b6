using Cmaes.Functional.Numerics;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

public sealed class VectorsTests
{
    [SeededProperty]
    public void Elementwise_kernels_round_as_documented(int seed, byte size)
    {
        int n = size % 70;
        double[] x = Normals(seed, 0, n), y = Normals(seed, 1, n), z = Normals(seed, 2, n);
        void Check(Func<int, double> element, double[] actual) => SameBits([.. Enumerable.Range(0, n).Select(element)], actual);

        Check(i => 0.3 * x[i], AtEveryWidth(n,
            r => Vectors<Lanes512>.Scale(0.3, x, r),
            r => Vectors<Lanes256>.Scale(0.3, x, r),
            r => Vectors<Lanes128>.Scale(0.3, x, r)));
        Check(i => Math.FusedMultiplyAdd(0.3, y[i], x[i]), AtEveryWidth(n,
            r => Vectors<Lanes512>.AddScaled(x, 0.3, y, r),
            r => Vectors<Lanes256>.AddScaled(x, 0.3, y, r),
            r => Vectors<Lanes128>.AddScaled(x, 0.3, y, r)));
        Check(i => Math.FusedMultiplyAdd(0.7, y[i], 0.3 * x[i]), AtEveryWidth(n,
            r => Vectors<Lanes512>.Combine(0.3, x, 0.7, y, r),
            r => Vectors<Lanes256>.Combine(0.3, x, 0.7, y, r),
            r => Vectors<Lanes128>.Combine(0.3, x, 0.7, y, r)));
        Check(i => x[i] * y[i], AtEveryWidth(n,
            r => Vectors<Lanes512>.Multiply(x, y, r),
            r => Vectors<Lanes256>.Multiply(x, y, r),
            r => Vectors<Lanes128>.Multiply(x, y, r)));
        Check(i => x[i] / y[i], AtEveryWidth(n,
            r => Vectors<Lanes512>.Divide(x, y, r),
            r => Vectors<Lanes256>.Divide(x, y, r),
            r => Vectors<Lanes128>.Divide(x, y, r)));
        Check(i => Math.Sqrt(x[i]), AtEveryWidth(n,
            r => Vectors<Lanes512>.Sqrt(x, r),
            r => Vectors<Lanes256>.Sqrt(x, r),
            r => Vectors<Lanes128>.Sqrt(x, r)));
        Check(i => Math.FusedMultiplyAdd(0.3, y[i] * z[i], x[i]), AtEveryWidth(n,
            r => Vectors<Lanes512>.AddScaledProduct(x, 0.3, y, z, r),
            r => Vectors<Lanes256>.AddScaledProduct(x, 0.3, y, z, r),
            r => Vectors<Lanes128>.AddScaledProduct(x, 0.3, y, z, r)));

        double[] sum = [.. x], squares = [.. y], inPlace = [.. x];
        Vectors.AccumulateMoments(z, 0.3, sum, 0.7, squares);
        Vectors.AddScaled(inPlace, 0.3, z, inPlace);
        Check(i => Math.FusedMultiplyAdd(0.3, z[i], x[i]), sum);
        Check(i => Math.FusedMultiplyAdd(0.7, z[i] * z[i], y[i]), squares);
        SameBits(sum, inPlace);
    }

    [SeededProperty]
    public void Reductions_match_plain_loops(int seed, byte size, bool isLong)
    {
        int n = 1 + (isLong ? size * 13 : size % 40);
        double[] x = Normals(seed, 0, n), y = Normals(seed, 1, n);
        double[] actual = AtEveryWidth(6,
            r => Reduce<Lanes512>(x, y, r),
            r => Reduce<Lanes256>(x, y, r),
            r => Reduce<Lanes128>(x, y, r));
        Close([x.Zip(y, (a, b) => a * b).Sum(), x.Sum(a => a * a), x.Sum()], actual.AsSpan(0, 3), 1e-14 * n);
        SameBits([x.Min(), x.Max(), x.Max(Math.Abs)], actual.AsSpan(3));
    }

    [SeededProperty]
    public void One_bad_element_is_noticed_wherever_it_is(byte size, byte place)
    {
        double[] x = Normals(1, 0, 1 + size % 40);
        Assert.True(Vectors.AllFinite(x));
        x[place % x.Length] = double.NegativeInfinity;
        Assert.False(Vectors.AllFinite(x));
        Assert.Equal(double.NegativeInfinity, Vectors.Min(x));
        Assert.Equal(double.PositiveInfinity, Vectors.MaxAbs(x));
        x[place % x.Length] = double.NaN;
        Assert.False(Vectors.AllFinite(x));
        double[] reduced = AtEveryWidth(6,
            r => Reduce<Lanes512>(x, x, r),
            r => Reduce<Lanes256>(x, x, r),
            r => Reduce<Lanes128>(x, x, r));
        Assert.All(reduced, value => Assert.Equal(double.NaN, value));
    }

    [SeededProperty(MaxTest = 50)]
    public void Row_kernels_have_the_bits_of_the_vector_kernels(int seed, byte size, byte height)
    {
        int n = 1 + size * size % 700, count = 1 + height % 11;
        double[] rows = Normals(seed, 0, count * n), x = Normals(seed, 1, n), weights = Normals(seed, 2, count);
        double[] shifted = new double[count * n], norms = new double[count], dots = new double[count], combined = new double[n], sum = new double[n], one = new double[n];
        Vectors.AddScaledRows(x, 0.3, rows, count, shifted);
        Vectors.RowSquaredNorms(rows, count, n, norms);
        Vectors.CombineRows(weights, rows, n, combined);
        Matrices.MultiplyVector(rows, x, dots, count, n);
        for (int k = 0; k < count; k++)
        {
            var row = rows.AsSpan(k * n, n);
            Vectors.AddScaled(x, 0.3, row, one);
            Vectors.AddScaled(sum, weights[k], row, sum);
            SameBits(one, shifted.AsSpan(k * n, n));
            SameBits([Vectors.SquaredNorm(row), Vectors.Dot(row, x)], [norms[k], dots[k]]);
        }
        SameBits(sum, combined);
    }

    [Fact]
    public void Short_spans_are_refused_by_name()
    {
        Assert.Throws<ArgumentException>("b", () => Vectors.Dot(new double[3], new double[2]));
        Assert.Throws<ArgumentException>("result", () => Vectors.Scale(1, new double[3], new double[2]));
        Assert.Throws<ArgumentException>("c", () => Matrices.Multiply(new double[6], new double[6], new double[3], 2, 3, 2));
        Assert.Throws<ArgumentException>("a", () => Matrices.Transpose([], [], 65536, 65536));
        Assert.Throws<ArgumentException>("a", () => Matrices.Transpose(new double[4], new double[4], -2, -2));
        Assert.Throws<ArgumentException>("vectors", () => ThinProducts.Dots(new double[3], 1, 3, [new double[2]], new double[1]));
    }

    private static void Reduce<TV>(double[] x, double[] y, Span<double> result)
        where TV : unmanaged, ILanes<TV>
    {
        double[] all = [Vectors<TV>.Dot(x, y), Vectors<TV>.SquaredNorm(x), Vectors<TV>.Sum(x), Vectors<TV>.Min(x), Vectors<TV>.Max(x), Vectors<TV>.MaxAbs(x)];
        all.CopyTo(result);
    }
}
