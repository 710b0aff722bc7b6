using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A step and the change of the gradient over it.</summary>
internal readonly record struct Secant(Vec Step, Vec Change);

/// <summary>
/// The BFGS estimate of the inverse Hessian, kept as its secants and applied by the two-loop recursion (Nocedal and Wright,
/// algorithm 7.4). So the matrix that the updates start from, γ diag(Diagonal), can be chosen afresh at every step.
/// </summary>
internal readonly record struct InverseHessian(Vec Diagonal, ValueList<Secant> Secants)
{
    // Up to here the secants are enough to span the space several times. Above, the method is L-BFGS.
    private const int MostRememberedDimension = 100;
    private const int LimitedMemory = 30;
    private const double SecantsPerDimension = 10;

    // A variable on a straight slope counts as if its minimum were this many standard deviations away.
    private const double FarthestMinimum = 30;

    private const double MostSpread = 1e30;

    private bool IsLimited => Diagonal.Count > MostRememberedDimension;

    /// <summary>
    /// The start under limited memory has each variable's inverse curvature. With full memory the secants learn the scales better.
    /// </summary>
    public static InverseHessian Of(Vec slopes, Vec curvatures)
    {
        if (slopes.Count <= MostRememberedDimension)
        {
            return new(Vec.Filled(slopes.Count, 1), []);
        }

        var stiffness = Vec.Generate(slopes.Count, i => Math.Max(Math.Abs(curvatures[i]), Math.Abs(slopes[i]) / FarthestMinimum));
        double[] known = [.. stiffness.Where(s => s > 0).DefaultIfEmpty(1).Order()];
        var typical = known[known.Length / 2];
        return new(stiffness.Map(s => s == 0 ? 1 : Math.Clamp(typical / s, 1 / MostSpread, MostSpread)), []);
    }

    public static InverseHessian Restore(Snapshot saved, int n) => new(
        saved.GetVec("diagonal", n),
        [.. saved.GetList("secants").Select(secant => new Secant(secant.GetVec("step", n), secant.GetVec("change", n)))]);

    public InverseHessian With(Secant secant)
    {
        var capacity = IsLimited ? LimitedMemory : LimitedMemory + (int)(SecantsPerDimension * Diagonal.Count);
        return Curves(secant) ? this with { Secants = [.. Secants.AsSpan()[(Secants.Count < capacity ? 0 : 1)..], secant] } : this;
    }

    /// <summary>The estimate for the variables whose mask is 1, with the others held.</summary>
    public InverseHessian Restricted(Vec mask) =>
        Vectors.Min(mask) == 1
            ? this
            : this with { Secants = [.. Secants.Select(s => new Secant(s.Step.Times(mask), s.Change.Times(mask))).Where(Curves)] };

    public Vec Times(Vec gradient) => Times(gradient, Gamma());

    /// <summary>
    /// The matrix, row-major, with 1 as its greatest eigenvalue and the least raised to keep a condition number; empty if it is not
    /// finite.
    /// </summary>
    public Vec Covariance(double mostCondition)
    {
        var n = Diagonal.Count;
        var (values, axes, covariance) = (Buffers.Fresh(n), Buffers.Fresh(n * n), new double[n * n]);
        if (!SymmetricEigen.TryDecompose(Dense(), values, axes, n) || values[^1] is not (> 0 and < double.PositiveInfinity))
        {
            return default;
        }

        Matrices.RankUpdate(
            1, covariance, axes, Vec.Generate(n, k => Math.Max(values[k] / values[^1], 1 / mostCondition)), covariance, n, n);
        Matrices.MirrorUpper(covariance, n);
        return Vec.Own(covariance);
    }

    private Vec Dense()
    {
        var (n, gamma) = (Diagonal.Count, Gamma());
        var matrix = Buffers.Fresh(n * n);
        for (var i = 0; i < n; i++)
        {
            var row = i;
            Times(Vec.Generate(n, j => j == row ? 1 : 0), gamma).AsSpan().CopyTo(matrix.AsSpan(i * n));
        }

        Matrices.MirrorUpper(matrix, n);
        return Vec.Own(matrix);
    }

    public Snapshot Save() => Snapshot.Empty
        .With("diagonal", Diagonal)
        .With("secants", Secants.Select(secant => Snapshot.Empty.With("step", secant.Step).With("change", secant.Change)));

    private static bool Curves(Secant secant) => secant.Step.Dot(secant.Change) is > 0 and < double.PositiveInfinity;

    /// <summary>
    /// The inverse of the flattest curvature met so far, as BFGS soon corrects an estimate that is too large, and only slowly one
    /// that is too small. Under limited memory it is the usual sᵀy / yᵀy of the latest secant.
    /// </summary>
    private double Gamma()
    {
        var diagonal = Diagonal;
        return Secants switch
        {
            [] => 1,
            [.., var (s, y)] when IsLimited => s.Dot(y) / y.Dot(y.Times(diagonal)),
            _ => Secants.Max(secant => secant.Step.Dot(secant.Step.Over(diagonal)) / secant.Step.Dot(secant.Change)),
        };
    }

    private Vec Times(Vec gradient, double gamma)
    {
        var q = gradient.ToArray();
        var alphas = Buffers.Fresh(Secants.Count);
        for (var k = Secants.Count - 1; k >= 0; k--)
        {
            var (s, y) = Secants[k];
            alphas[k] = Vectors.Dot(s, q) / s.Dot(y);
            Vectors.AddScaled(q, -alphas[k], y, q);
        }

        Vectors.Multiply(Diagonal, q, q);
        Vectors.Scale(gamma, q, q);
        for (var k = 0; k < Secants.Count; k++)
        {
            var (s, y) = Secants[k];
            Vectors.AddScaled(q, alphas[k] - Vectors.Dot(y, q) / s.Dot(y), s, q);
        }

        return Vec.Own(q);
    }
}
