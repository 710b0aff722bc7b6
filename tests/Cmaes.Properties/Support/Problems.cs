using Cmaes.Functional.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Support;

/// <summary>Test functions, with the minimum 0. All but Rastrigin give the same bits on every platform.</summary>
internal static class Problems
{
    public static double Sphere(ReadOnlySpan<double> x) => Vectors.SquaredNorm(x);

    public static Objective Ellipsoid(int n, double condition = 1e6) => Quadratic(Vec.Generate(n, i => PortableMath.Pow(condition, i / Math.Max(1.0, n - 1))));

    public static Objective Cigar(int n) => Quadratic(Vec.Generate(n, i => i == 0 ? 1 : 1e6));

    public static Objective Discus(int n) => Quadratic(Vec.Generate(n, i => i == 0 ? 1e6 : 1));

    public static Objective Quadratic(Vec coefficients) => x =>
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += coefficients[i] * x[i] * x[i];
        }

        return sum;
    };

    public static double Rosenbrock(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var i = 0; i + 1 < x.Length; i++)
        {
            sum += 100 * (x[i + 1] - x[i] * x[i]) * (x[i + 1] - x[i] * x[i]) + (1 - x[i]) * (1 - x[i]);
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

    /// <summary>Multimodal like Rastrigin, but from arithmetic alone, so that it can pin digests.</summary>
    public static double Rugged(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var xi in x)
        {
            var off = xi - Math.Round(xi);
            sum += xi * xi + 40 * off * off;
        }

        return sum;
    }

    /// <summary>A random orthogonal matrix.</summary>
    public static Matrix<double> Rotation(int n, long seed) =>
        CreateMatrix.Dense(n, n, RandomKey.FromSeed(seed).For("rotation").Normals(n * n).ToArray()).QR().Q;

    /// <summary>x ↦ f(M x).</summary>
    public static Objective After(this Objective f, Matrix<double> matrix)
    {
        var (rows, n) = (matrix.ToRowMajorArray(), matrix.RowCount);
        return x =>
        {
            Span<double> y = stackalloc double[n];
            Matrices.MultiplyVector(rows, x, y, n, n);
            return f(y);
        };
    }

    /// <summary>Values that know nothing of the points.</summary>
    public static Population RandomValues(this State state, long seed) =>
        state.Ask().With(RandomKey.FromSeed(seed).For("values").For(state.Evaluations).Normals(state.Ask().Count));
}
