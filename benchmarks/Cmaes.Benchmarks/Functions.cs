using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace Cmaes.Benchmarks;

/// <summary>The usual test functions, with the minimum 0. The quadratic ones are vectorised, so that timings show the optimiser.</summary>
internal static class Functions
{
    public static Objective Sphere(int n) => Quadratic(Vec.Filled(n, 1));

    public static Objective Ellipsoid(int n) => Quadratic(Vec.Generate(n, i => Math.Pow(1e6, i / (n - 1.0))));

    public static Objective Cigar(int n) => Quadratic(Vec.Generate(n, i => i == 0 ? 1 : 1e6));

    public static Objective Discus(int n) => Quadratic(Vec.Generate(n, i => i == 0 ? 1e6 : 1));

    public static double Rosenbrock(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var i = 0; i + 1 < x.Length; i++)
        {
            var (valley, slope) = (x[i + 1] - x[i] * x[i], 1 - x[i]);
            sum += 100 * valley * valley + slope * slope;
        }

        return sum;
    }

    public static double Rastrigin(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var xi in x)
        {
            sum += xi * xi + 10 * (1 - Math.Cos(2 * Math.PI * xi));
        }

        return sum;
    }

    /// <summary>x ↦ f(Q x) for a random orthogonal Q.</summary>
    public static Objective Rotated(this Objective f, int n, long seed)
    {
        var q = CreateMatrix.Dense(n, n, RandomKey.FromSeed(seed).For("rotation").Normals(n * n).ToArray()).QR().Q;
        Vec[] rows = [.. q.EnumerateRows().Select(row => (Vec)row)];
        return x =>
        {
            var point = Vec.Of(x);
            Span<double> rotated = stackalloc double[n];
            for (var i = 0; i < n; i++)
            {
                rotated[i] = rows[i].Dot(point);
            }

            return f(rotated);
        };
    }

    private static Objective Quadratic(Vec coefficients) => x =>
    {
        var xs = MemoryMarshal.Cast<double, Lanes>(x);
        var cs = MemoryMarshal.Cast<double, Lanes>(coefficients.AsSpan());
        var (even, odd) = (Lanes.Zero, Lanes.Zero);
        var pairs = xs.Length / 2 * 2;
        for (var i = 0; i < pairs; i += 2)
        {
            (even, odd) = (even + cs[i] * xs[i] * xs[i], odd + cs[i + 1] * xs[i + 1] * xs[i + 1]);
        }

        var sum = System.Numerics.Vector.Sum(even + odd);
        for (var i = pairs * Lanes.Count; i < x.Length; i++)
        {
            sum += coefficients[i] * x[i] * x[i];
        }

        return sum;
    };
}
