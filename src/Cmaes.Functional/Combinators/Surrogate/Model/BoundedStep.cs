using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The trust-region subproblem. Unlike a Newton step it leads downhill on a plane and at a saddle too.</summary>
internal static class BoundedStep
{
    private const int Bisections = 40;

    /// <summary>
    /// The step s = −(H + μI)⁻¹g, with the least μ ≥ 0 that makes H + μI positive definite and |s| at most the radius.
    /// It minimises gᵀs + ½ sᵀHs there, unless g has no part along the most negative curvature. Null if g is 0, or anything is not finite.
    /// </summary>
    public static (Vec Step, bool Binds)? Minimising(Vec gradient, Vec hessian, double radius)
    {
        var n = gradient.Count;
        var (curvatures, axes, steepness) = (Buffers.Fresh(n), Buffers.Fresh(n * n), gradient.Norm());
        if (steepness is not (> 0 and < double.PositiveInfinity) || !SymmetricEigen.TryDecompose(hessian, curvatures, axes, n))
        {
            return null;
        }

        // Measured from the least admissible μ, so that a shift far below the curvatures is not lost in their rounding.
        var (slopes, floor) = (Vec.Own(axes).RowDots(gradient), Math.Min(0, curvatures[0]));
        Vec Step(double shift) => Vec.Generate(n, i => -slopes[i] / (curvatures[i] - floor + shift));

        var binds = !(curvatures[0] > 0 && Step(0).Norm() <= radius);
        var (low, high) = (0.0, binds ? steepness / radius : 0);
        for (var k = 0; binds && k < Bisections; k++)
        {
            var middle = (low + high) / 2;
            (low, high) = Step(middle).Norm() > radius ? (middle, high) : (low, middle);
        }

        return (VecAlgebra.SumOfRows(Step(high), axes, n), binds);
    }
}
