using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Support;

/// <summary>A generated problem: a dimension, a seed, and one of several objectives in a random rotation.</summary>
public sealed record Case(int N, int Seed, string Function)
{
    public Vec Start => 2 * RandomKey.FromSeed(Seed).For("start").Normals(N);

    public Matrix<double> Rotation => Problems.Rotation(N, Seed + 1L);

    public Objective Objective => (Function switch
    {
        "sphere" => Problems.Sphere,
        "ellipsoid" => Problems.Ellipsoid(N, 1e4),
        "rosenbrock" when N > 1 => Problems.Rosenbrock,
        _ => Problems.Rugged,
    }).After(Problems.Rotation(N, Seed));
}

public static class Cases
{
    public static Arbitrary<Case> Any() => (
        from n in Gen.Frequency((4, Gen.Choose(1, 12)), (1, Gen.Choose(13, 40)))
        from seed in Gen.Choose(0, int.MaxValue - 1)
        from function in Gen.Elements("sphere", "ellipsoid", "rosenbrock", "rugged")
        select new Case(n, seed, function)).ToArbitrary();

    /// <summary>The plain strategies by name.</summary>
    public static CmaStrategy Plain(string name, Vec mean, double sigma) => name switch
    {
        "Full" => Cma.Full(mean, sigma),
        "Cholesky" => Cma.Cholesky(mean, sigma),
        "CholeskyRankOne" => Cma.CholeskyRankOne(mean, sigma),
        "DiagonalDecoding" => Cma.DiagonalDecoding(mean, sigma),
        "Recommended" => (CmaStrategy)Cma.Recommended(mean, sigma),
        "Separable" => Cma.Separable(mean, sigma),
        "Isotropic" => Cma.Isotropic(mean, sigma),
        "LimitedMemory" => Cma.LimitedMemory(mean, sigma),
        "LimitedMemory2014" => Cma.LimitedMemory2014(mean, sigma),
        _ => throw new ArgumentException($"No strategy is named {name}.", nameof(name)),
    };

    public static IReadOnlyList<string> PlainNames { get; } =
        ["Full", "Cholesky", "CholeskyRankOne", "DiagonalDecoding", "Recommended", "Separable", "Isotropic", "LimitedMemory", "LimitedMemory2014"];
}
