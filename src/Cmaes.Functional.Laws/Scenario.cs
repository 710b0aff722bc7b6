using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>The objectives of generated scenarios. Each has the minimum 0.</summary>
public enum ScenarioFunction
{
    /// <summary>Σ xᵢ².</summary>
    Sphere,

    /// <summary>A convex quadratic with the condition number 10⁴.</summary>
    Ellipsoid,

    /// <summary>Rosenbrock's bent valley. In one dimension, where it is constant, <see cref="Rugged"/> stands in.</summary>
    Rosenbrock,

    /// <summary>A bowl with a local minimum near every whole point, like Rastrigin's function.</summary>
    Rugged,
}

/// <summary>A short search to try a law on. Its start point, objective and rotation all follow from these few numbers.</summary>
/// <param name="Dimension">The number of variables, from 1 to 1,000.</param>
/// <param name="Seed">For the search, and for all that is random about the scenario.</param>
/// <param name="Function">The objective before it is rotated.</param>
/// <param name="Rounds">How many times to ask and tell, at least 1.</param>
/// <exception cref="ArgumentException">A number is out of range.</exception>
public sealed record Scenario(int Dimension, int Seed, ScenarioFunction Function, int Rounds = 25)
{
    /// <summary>The number of variables, from 1 to 1,000.</summary>
    public int Dimension { get; init => field = Counts.Checked(value, nameof(Dimension), 1000); } = Counts.Checked(Dimension, nameof(Dimension), 1000);

    /// <summary>How many times to ask and tell, at least 1.</summary>
    public int Rounds { get; init => field = Counts.Checked(value, nameof(Rounds)); } = Counts.Checked(Rounds, nameof(Rounds));

    /// <summary>A start point in [−4, 4]ⁿ, meant for σ = 1.</summary>
    public Vec Start => RandomKey.FromSeed(Seed).For("start").Normals(Dimension).Map(z => Math.Clamp(2 * z, -4, 4));

    /// <summary>A random orthogonal matrix, which has nothing to do with the one in <see cref="Objective"/>.</summary>
    public Matrix<double> Rotation => Orthogonal(Seed + 1L);

    /// <summary>The function in a random rotation. Each read makes that rotation again.</summary>
    public Objective Objective
    {
        get
        {
            Vec[] rows = [.. Orthogonal(Seed).ToRowArrays().Select(row => Vec.Of(row))];
            Func<Vec, double> function = Function switch
            {
                ScenarioFunction.Sphere => y => y.Dot(y),
                ScenarioFunction.Ellipsoid => Ellipsoid(Dimension),
                ScenarioFunction.Rosenbrock when Dimension > 1 => Rosenbrock,
                _ => y => y.Sum(yi => yi * yi + 40 * Square(yi - Math.Round(yi))),
            };
            return x =>
            {
                var point = Vec.Of(x);
                return function(Vec.Generate(rows.Length, i => rows[i].Dot(point)));
            };
        }
    }

    /// <summary>The C# expression that makes this scenario.</summary>
    public override string ToString() => Invariant($"new Scenario({Dimension}, {Seed}, ScenarioFunction.{Function}, Rounds: {Rounds})");

    private static double Square(double x) => x * x;

    private static double Rosenbrock(Vec y) => Enumerable.Range(0, y.Count - 1).Sum(i => 100 * Square(y[i + 1] - y[i] * y[i]) + Square(1 - y[i]));

    private static Func<Vec, double> Ellipsoid(int n)
    {
        var coefficients = Vec.Generate(n, i => Math.Pow(1e4, i / Math.Max(1.0, n - 1)));
        return y => coefficients.Dot(y.Map(Square));
    }

    private Matrix<double> Orthogonal(long seed) =>
        CreateMatrix.Dense(Dimension, Dimension, RandomKey.FromSeed(seed).For("rotation").Normals(Dimension * Dimension).ToArray()).QR().Q;
}
