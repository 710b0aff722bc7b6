using Cmaes.Functional.Numerics;

namespace Cmaes.Benchmarks.Kernels;

/// <summary>One kernel at one size. <see cref="Prepare"/> makes the inputs and returns the call to time.</summary>
internal sealed record Workload(string Name, double Flops, Func<Action> Prepare)
{
    // Dimensions with their default population sizes.
    private static readonly (int N, int Lambda)[] Sizes = [(10, 10), (20, 12), (40, 15), (100, 17), (200, 19), (1000, 24)];

    public static IReadOnlyList<Workload> All { get; } =
    [
        .. Sizes.Select(s => Eigen("eigen", s.N, rank: 2 * s.N)),
        .. Sizes[2..].Select(s => Eigen("eigen low rank", s.N, rank: s.N / 4)),
        .. Sizes.Select(s => Factor(s.N)),
        .. Sizes.Select(s => Solve(s.N)),
        .. Sizes.Select(s => Multiply(s.Lambda, s.N)),
        Multiply(200, 200),
        Multiply(1000, 1000),
        .. Sizes.Select(s => MultiplyUpper(s.Lambda, s.N)),
        .. Sizes.Select(s => MultiplyVector(s.N)),
        .. Sizes.Select(s => RankUpdate(s.Lambda + 1, s.N)),
        RankUpdate(200, 100),
        RankUpdate(2000, 1000),
        .. Sizes[3..].Select(s => AddProducts(1, s.N)),
        Thin(1, 4, 1000, expand: false),
        Thin(1, 4, 1000, expand: true),
        .. Thin(24, 1000),
        .. Thin(31, 10_000),
        .. Thin(38, 100_000),
        Eigen("two threads: eigen", 1000, rank: 2000, threads: 2),
        Multiply(24, 1000, threads: 2) with { Name = "two threads: multiply" },
        Thin(38, 38, 100_000, expand: false, threads: 2) with { Name = "two threads: dots" },
        Thin(38, 38, 100_000, expand: true, threads: 2) with { Name = "two threads: expand" },
        Fill("normals 10x10", 100, z => Deviates.NormalRows(1, 0, 10, 10, z)),
        Fill("normals 1000", 1000, z => Deviates.Normals(1, 0, z)),
        Fill("signs 1000", 1000, z => Deviates.Signs(1, 0, 0, z)),
        Fill("dot 10", 10, z => Vectors.Dot(z, z)),
        Fill("dot 1000", 1000, z => Vectors.Dot(z, z)),
        Fill("combine 10", 10, z => Vectors.Combine(0.5, z, 0.5, z, z)),
        Fill("combine 1000", 1000, z => Vectors.Combine(0.5, z, 0.5, z, z)),
    ];

    // Matrices take turns, or the branch predictor would learn the iteration of a small one.
    private static Workload Eigen(string name, int n, int rank, int threads = 1) => new($"{name} {n}", 0, () =>
    {
        double[][] c = [.. Enumerable.Range(0, n <= 40 ? 64 : 1).Select(seed => Covariance(n, rank, seed))];
        double[] values = new double[n], vectors = new double[n * n];
        int turn = 0;
        return () => SymmetricEigen.TryDecompose(c[turn++ % c.Length], values, vectors, n, threads);
    });

    private static Workload Factor(int n) => new($"cholesky {n}", n / 3.0 * n * n, () =>
    {
        double[] c = Covariance(n, 2 * n, 0), u = new double[n * n];
        return () => Cholesky.TryFactor(c, u, n);
    });

    private static Workload Solve(int n) => new($"solve both {n}", 2.0 * n * n, () =>
    {
        double[] u = new double[n * n], b = Random(n), x = new double[n];
        Cholesky.TryFactor(Covariance(n, n, 0), u, n);
        return () =>
        {
            b.CopyTo(x, 0);
            Cholesky.SolveTransposed(u, x, n);
            Cholesky.Solve(u, x, n);
        };
    });

    private static Workload Multiply(int m, int n, int threads = 1) => new($"multiply {m}x{n}", 2.0 * m * n * n, () =>
    {
        double[] a = Random(m * n), b = Random(n * n), c = new double[m * n];
        return () => Matrices.Multiply(a, b, c, m, n, n, threads);
    });

    private static Workload MultiplyUpper(int m, int n) => new($"upper {m}x{n}", 1.0 * m * n * n, () =>
    {
        double[] a = Random(m * n), u = new double[n * n], c = new double[m * n];
        Cholesky.TryFactor(Covariance(n, n, 0), u, n);
        return () => Matrices.MultiplyUpper(a, u, c, m, n);
    });

    private static Workload MultiplyVector(int n) => new($"vector {n}", 2.0 * n * n, () =>
    {
        double[] a = Random(n * n), x = Random(n), y = new double[n];
        return () => Matrices.MultiplyVector(a, x, y, n, n);
    });

    private static Workload RankUpdate(int k, int n) => new($"rank update {k}x{n}", 1.0 * k * n * n, () =>
    {
        double[] c = Random(n * n), rows = Random(k * n), weights = Random(k), result = new double[n * n];
        return () => Matrices.RankUpdate(0.9, c, rows, weights, result, k, n);
    });

    private static Workload AddProducts(int k, int n) => new($"add products {k}x{n}", 2.0 * k * n * n, () =>
    {
        double[] a = Random(n * n), rows = Random(k * n), result = new double[n * n];
        return () => Matrices.AddProducts(0.9, a, rows, rows, result, k, n);
    });

    private static Workload[] Thin(int m, int n) => [Thin(m, m, n, expand: false), Thin(m, m, n, expand: true), Thin(1, m, n, expand: false), Thin(1, m, n, expand: true)];

    private static Workload Thin(int count, int m, int n, bool expand, int threads = 1) => new($"{(expand ? "expand" : "dots")} {count}x{m}x{n}", 2.0 * count * m * n, () =>
    {
        double[][] vectors = [.. Enumerable.Range(0, m).Select(_ => Random(n))];
        double[] rows = Random(count * n), small = Random(count * m), offset = Random(n);
        return expand
            ? () => ThinProducts.Expand(0.5, rows, count, n, small, vectors, offset, threads)
            : () => ThinProducts.Dots(rows, count, n, vectors, small, threads);
    });

    private static Workload Fill(string name, int length, Action<double[]> kernel) => new(name, 0, () =>
    {
        double[] z = Random(length);
        return () => kernel(z);
    });

    // I + GᵀG/rank
    private static double[] Covariance(int n, int rank, int seed)
    {
        var c = new double[n * n];
        for (int i = 0; i < n; i++) c[i * n + i] = 1;
        Matrices.RankUpdate(1, c, Random(rank * n, seed), [.. Enumerable.Repeat(1.0 / rank, rank)], c, rank, n);
        return c;
    }

    private static double[] Random(int length, int seed = 0)
    {
        var z = new double[length];
        Deviates.Normals((ulong)seed, (ulong)length, z);
        return z;
    }
}
