using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// The k × k side of the limited-memory factor. The paper stores vⱼ = Aⱼ⁻¹ pⱼ beside each path and must recompute them when a path is dropped.
/// Each vⱼ is a combination of the paths up to j, so V = T P, and T follows from the paths' inner products. That halves the memory and leaves
/// no long vector to recompute. The price is a relative error of about 1e-16 times the condition number of C.
/// </summary>
/// <param name="Rule">The rank-one update.</param>
/// <param name="Gram">pᵢ · pⱼ, row-major.</param>
/// <param name="T">Row j holds the coefficients of vⱼ; lower triangular.</param>
/// <param name="D">The paper's dⱼ.</param>
/// <param name="Forward">Column j turns the dots pᵢ · z into the coefficient of pⱼ in A z, which is aᵏ⁻¹⁻ʲ bⱼ vⱼ · z.</param>
/// <param name="Weights">The weight of pⱼ pⱼᵀ in C.</param>
internal sealed record PathAlgebra(RankOneRule Rule, Vec Gram, Vec T, Vec D, Vec Forward, Vec Weights)
{
    /// <summary>The standard deviation along the path that weighs most, which is near the longest axis.</summary>
    public double LongestAxis { get; private init; }

    private int Count => Weights.Count;

    [SkipLocalsInit]
    public static PathAlgebra Of(RankOneRule rule, Vec gram, int k)
    {
        // Row j of t starts as pⱼ and row j of dots holds its inner products with every path. Step i of algorithm 4 is applied to all later rows at once,
        // with the common factor 1/a left out until a row is final.
        var (t, d, forward, weights, a) = (Vec.Filled(k, 1).AsDiagonalMatrix().Backing, new double[k], new double[k * k], new double[k], rule.A);
        Span<double> dots = stackalloc double[k];
        for (var i = 0; i < k; i++)
        {
            var v = t.AsSpan(i * k, k);
            Vectors.Scale(1 / PortableMath.PowInt(a, i), v, v);
            Vectors.CombineRows(v[..(i + 1)], gram.AsSpan()[..((i + 1) * k)], k, dots);
            var squaredLength = Vectors.Dot(v, dots);
            var laterDecay = PortableMath.PowInt(a, k - 1 - i);
            (d[i], weights[i]) = (rule.D(squaredLength), rule.C1 * laterDecay * laterDecay);
            for (var j = i + 1; j < k; j++)
            {
                var later = t.AsSpan(j * k, k);
                Vectors.AddScaled(later, -a * d[i] * Vectors.Dot(later, dots), v, later);
            }

            var b = laterDecay * rule.B(squaredLength);
            for (var j = 0; j <= i; j++)
            {
                forward[j * k + i] = b * v[j];
            }
        }

        var algebra = new PathAlgebra(rule, gram, Vec.Own(t), Vec.Own(d), Vec.Own(forward), Vec.Own(weights));
        return algebra with { LongestAxis = algebra.AlongHeaviestPath() };
    }

    /// <summary>a to the power of a number of paths.</summary>
    public double Decay(int paths) => PortableMath.PowInt(Rule.A, paths);

    /// <summary>The algebra without one path, and with a newest one that has these inner products with the rest and itself.</summary>
    public PathAlgebra Replacing(int? dropped, double[] dots)
    {
        var (k, gap) = (dots.Length, dropped ?? Count);
        var gram = new double[k * k];
        for (var i = 0; i < k - 1; i++)
        {
            var old = Gram.AsSpan().Slice((i < gap ? i : i + 1) * Count, Count);
            old[..gap].CopyTo(gram.AsSpan(i * k));
            old[Math.Min(gap + 1, Count)..].CopyTo(gram.AsSpan(i * k + gap));
            gram[i * k + k - 1] = dots[i];
        }

        dots.CopyTo(gram, (k - 1) * k);
        return Of(Rule, Vec.Own(gram), k);
    }

    /// <summary>The coefficients β in A⁻¹ y = y/aᵏ + Σ βⱼ pⱼ, from the dots pⱼ · y.</summary>
    public Vec InverseCoefficients(double[] dots)
    {
        var beta = Vec.Filled(Count, 0);
        for (var i = 0; i < Count; i++)
        {
            var v = Vec.Of(T.AsSpan().Slice(i * Count, Count));
            beta = VecAlgebra.Blend(1 / Rule.A, beta, -D[i] * (Vectors.Dot(v, dots) / Decay(i) + v.Dot(Gram.RowDots(beta))), v);
        }

        return beta;
    }

    /// <summary>What the paths add to the variances along the principal axes, ascending.</summary>
    public Vec AddedVariances()
    {
        var (k, roots) = (Count, Weights.Sqrt());
        return k == 0 ? default : EigenFactor.LengthsOf(Vec.Generate(k * k, at => roots[at / k] * Gram[at] * roots[at % k]), k).Map(length => length * length);
    }

    private double AlongHeaviestPath()
    {
        var (heaviest, variance) = (0, Decay(2 * Count));
        for (var j = 1; j < Count; j++)
        {
            heaviest = Weights[j] * Gram[j * (Count + 1)] > Weights[heaviest] * Gram[heaviest * (Count + 1)] ? j : heaviest;
        }

        for (var j = 0; j < Count && Gram[heaviest * (Count + 1)] > 0; j++)
        {
            variance += Weights[j] * Gram[heaviest * Count + j] * Gram[heaviest * Count + j] / Gram[heaviest * (Count + 1)];
        }

        return Math.Sqrt(variance);
    }
}
