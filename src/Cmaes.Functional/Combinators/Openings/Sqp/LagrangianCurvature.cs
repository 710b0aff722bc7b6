using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A positive definite estimate B of the Lagrangian's Hessian.</summary>
/// <param name="Matrix">B, row by row.</param>
/// <param name="Factor">The upper triangular U with B = Uᵀ U.</param>
internal sealed record LagrangianCurvature(Vec Matrix, Vec Factor)
{
    // Powell's damping: no update lowers the curvature along its step below this share.
    private const double LeastShareKept = 0.2;

    public static LagrangianCurvature Uniform(int n, double size) => Of(Vec.Filled(n, size).AsDiagonalMatrix(), n) ?? Uniform(n, 1);

    /// <summary>Null unless the matrix is positive definite.</summary>
    public static LagrangianCurvature? Of(Vec matrix, int n)
    {
        var factor = new double[n * n];
        return Vectors.AllFinite(matrix) && Cholesky.TryFactor(matrix, factor, n) ? new(matrix, Vec.Own(factor)) : null;
    }

    /// <summary>sᵀ B s.</summary>
    public double Along(Vec step) => step.Dot(Matrix.RowDots(step));

    /// <summary>U⁻ᵀ g: a gradient in the coordinates y = U s, in which B is the identity.</summary>
    public Vec Whiten(Vec gradient)
    {
        var whitened = gradient.ToArray();
        Cholesky.SolveTransposed(Factor, whitened, whitened.Length);
        return Vec.Own(whitened);
    }

    /// <summary>U⁻¹ y: the step at those coordinates.</summary>
    public Vec Step(Vec whitened)
    {
        var step = whitened.ToArray();
        Cholesky.Solve(Factor, step, step.Length);
        return Vec.Own(step);
    }

    /// <summary>The damped BFGS update for a step and the change of the gradient over it.</summary>
    public LagrangianCurvature After(Vec step, Vec change)
    {
        var n = step.Count;
        var image = Matrix.RowDots(step);
        var expected = step.Dot(image);
        var measured = step.Dot(change);
        var share = measured >= LeastShareKept * expected ? 1 : (1 - LeastShareKept) * expected / (expected - measured);
        var damped = VecAlgebra.Blend(share, change, 1 - share, image);
        var added = damped / Math.Sqrt(step.Dot(damped));
        var removed = image / Math.Sqrt(expected);
        return Of(Vec.Generate(n * n, k => Matrix[k] + added[k / n] * added[k % n] - removed[k / n] * removed[k % n]), n) ?? this;
    }
}
