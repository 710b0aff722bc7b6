using Cmaes.Functional.Numerics;
using MathNet.Numerics;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

public sealed class PortableMathTests
{
    private static readonly double[] Edges =
        [0, -0.0, 1, -1, double.Epsilon, 1e-310, double.MaxValue, double.MinValue, 709.78, 709.79, -745.1, -745.2, -720, double.PositiveInfinity, double.NegativeInfinity, double.NaN];

    [Fact]
    public void Exp_is_within_an_ulp_of_the_platform_and_the_same_in_vectors()
    {
        double[] x = [.. Edges, .. Uniform(0).Select(u => 1460 * u - 748), .. Uniform(1).Select(u => 2 * u - 1)];
        foreach (double value in x) WithinUlps(1, Math.Exp(value), PortableMath.Exp(value));
        SameBits([.. x.Select(PortableMath.Exp)], AtEveryWidth(x.Length,
            r => Vectors<Lanes512>.Exp(x, r),
            r => Vectors<Lanes256>.Exp(x, r),
            r => Vectors<Lanes128>.Exp(x, r)));
        Assert.Equal(1, PortableMath.Exp(0));
    }

    [Fact]
    public void Logarithms_are_within_an_ulp_of_the_platform()
    {
        foreach (double x in (double[])[.. Edges, .. Uniform(0).Select(u => Math.Exp(1454 * u - 745)), .. Uniform(1).Select(u => 0.5 + u), .. Uniform(2).Select(u => 1 + 1e-9 * u)])
        {
            WithinUlps(1, Math.Log(x), PortableMath.Log(x));
            WithinUlps(2, Math.Log10(x), PortableMath.Log10(x));
        }
        Assert.Equal(0, PortableMath.Log(1));
        Assert.All(Enumerable.Range(0, 23), k => Assert.Equal(k, PortableMath.Log10(PortableMath.PowInt(10, k))));
    }

    [Fact]
    public void Powers_match_the_platform()
    {
        foreach (var (u, v) in Uniform(0).Zip(Uniform(1))) WithinUlps(2, Math.Pow(100 * u, 4 * v - 2), PortableMath.Pow(100 * u, 4 * v - 2));
        foreach (double x in (double[])[0, 0.5, 1, 2, double.PositiveInfinity, double.NaN])
        {
            foreach (double y in (double[])[0, 1, -1, 0.5, 1e300, -1e300, double.PositiveInfinity, double.NegativeInfinity, double.NaN]) WithinUlps(1, Math.Pow(x, y), PortableMath.Pow(x, y));
        }
        Assert.Equal([1, -8, 0.125, 0, 1], (double[])[PortableMath.PowInt(0, 0), PortableMath.PowInt(-2, 3), PortableMath.PowInt(2, -3), PortableMath.PowInt(0.9, long.MaxValue), PortableMath.PowInt(-1, long.MinValue)]);
    }

    [Fact]
    public void The_normal_distribution_matches_the_oracle_far_into_the_tail()
    {
        for (double x = -37; x < 9; x += 0.01)
        {
            double expected = 0.5 * SpecialFunctions.Erfc(-x / Math.Sqrt(2));
            Assert.Equal(1, PortableMath.NormalCdf(x) / expected, 1e-13 + 1e-15 * x * x);
            if (x < 2) Assert.Equal(x, PortableMath.NormalQuantile(expected), 1e-13);
        }
        Assert.Equal([0, 0.5, 1, double.NaN], ((double[])[double.NegativeInfinity, 0, double.PositiveInfinity, double.NaN]).Select(PortableMath.NormalCdf));
        Assert.Equal([double.NegativeInfinity, 0, double.PositiveInfinity, double.NaN, double.NaN], ((double[])[0, 0.5, 1, -0.1, double.NaN]).Select(PortableMath.NormalQuantile));
        Assert.InRange(PortableMath.NormalQuantile(double.Epsilon), -38.5, -38.4);
    }

    private static IEnumerable<double> Uniform(ulong stream) => Enumerable.Range(0, 20_000).Select(i => Deviates.Uniform(1, stream, i));

    private static void WithinUlps(int ulps, double expected, double actual)
    {
        bool near = double.IsFinite(expected) && Math.Abs(BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(actual)) <= ulps;
        if (!near && !expected.Equals(actual)) Assert.Fail($"{actual:R} is not within {ulps} ulp of {expected:R}.");
    }
}
