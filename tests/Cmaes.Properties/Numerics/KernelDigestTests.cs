using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Cmaes.Functional.Numerics;
using static Cmaes.Properties.Numerics.KernelChecks;

namespace Cmaes.Properties.Numerics;

/// <summary>Pins the kernels' bits, on which every stored run depends. The other tests show that they are right.</summary>
public sealed class KernelDigestTests
{
    [Fact]
    public void Deviates_keep_their_bits()
    {
        var signs = new double[300];
        Deviates.Signs(Deviates.Derive(1, 2), 3, 256, signs);
        Assert.Equal("61826c67a655ec97", Digest([.. Normals(1, 2, 1001), .. signs, Deviates.Uniform(1, 2, 3)]));
    }

    [Fact]
    public void Elementary_functions_keep_their_bits() => Assert.Equal("7abf8f93356206a6", Digest([.. Normals(1, 0, 500).SelectMany(x => (double[])
    [
        PortableMath.Exp(100 * x), PortableMath.Log(x * x), PortableMath.Log10(x * x), PortableMath.Pow(x * x, x), PortableMath.PowInt(x, 37),
        PortableMath.NormalCdf(3 * x), PortableMath.NormalQuantile(PortableMath.NormalCdf(2 * x)),
    ])]));

    [Theory]
    [InlineData(10, 0, "c40ed3d9e99306fc")]
    [InlineData(43, 0.1, "74fe8c860087c217")]
    [InlineData(70, 0.2, "408abcf213204186")]
    [InlineData(259, 0, "205d0db8cd1c237a")]
    public void Linear_algebra_keeps_its_bits(int n, double grading, string digest)
    {
        int k = n + 5;
        double[] rows = [.. Normals(1, 0, k * n).Select((x, i) => x * PortableMath.Exp(grading * (i % n)))], x = Normals(1, 1, n);
        double[] c = new double[n * n], u = new double[n * n], vectors = new double[n * n], values = new double[n], product = new double[3 * n];
        Matrices.RankUpdate(0, c, rows, [.. Enumerable.Range(1, k).Select(i => 1.0 / i)], c, k, n);
        Assert.True(Cholesky.TryFactor(c, u, n) && SymmetricEigen.TryDecompose(c, values, vectors, n));
        Cholesky.SolveTransposed(u, x, n);
        Cholesky.Solve(u, x, n);
        Matrices.MultiplyUpper(rows, u, product, 3, n);
        Assert.Equal(digest, Digest([.. u, .. values, .. vectors, .. x, .. product, Vectors.Sum(rows), Vectors.SquaredNorm(rows)]));
    }

    private static string Digest(double[] values) => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())))[..16];
}
