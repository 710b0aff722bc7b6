using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Aᵀ and A⁻¹, row-major, with the diagonal of A Aᵀ and estimates of its shortest and longest axis.</summary>
internal sealed record FactorPair(Vec Transposed, Vec Inverse, Vec Variances, double Shortest, double Longest)
{
    private int Dimension => Variances.Count;

    public static FactorPair Identity(int n)
    {
        var ones = Vec.Filled(n, 1);
        var identity = ones.AsDiagonalMatrix();
        return new(identity, identity, ones, 1, 1);
    }

    public static FactorPair Of(Vec transposed, Vec inverse, Vec variances) =>
        new(transposed, inverse, variances, 1 / Gain(inverse, variances.Count), Gain(transposed, variances.Count));

    public static FactorPair Of(Vec covariance, int n)
    {
        var dense = DenseShape.Of(covariance, n, Factoring.Cholesky);

        // Row i of A⁻¹ = U⁻ᵀ is U⁻¹ eᵢ.
        var inverse = Vec.Filled(n, 1).AsDiagonalMatrix().ToArray();
        for (var i = 0; i < n; i++)
        {
            Cholesky.Solve(dense.Factor.Rows, inverse.AsSpan(i * n, n), n);
        }

        return Of(dense.Factor.Rows, Vec.Own(inverse), dense.Variances());
    }

    /// <summary>A Aᵀ.</summary>
    public Vec Covariance()
    {
        var c = new double[Transposed.Count];
        Matrices.RankUpdate(0, c, Transposed, Vec.Filled(Dimension, 1), c, Dimension, Dimension);
        Matrices.MirrorUpper(c, Dimension);
        return Vec.Own(c);
    }

    public FactorPair After(ValueList<RankOneUpdate> updates, int threads)
    {
        if (updates.Count == 0)
        {
            return this;
        }

        var (n, k, a) = (Dimension, updates.Count, updates[0].Rule.A);
        using Workspace left = new(k * n), right = new(k * n);

        // Aᵀ ← aᵏ Aᵀ + Σ aᵏ⁻¹⁻ʲ bⱼ vⱼ pⱼᵀ
        for (var j = 0; j < k; j++)
        {
            updates[j].Whitened.AsSpan().CopyTo(left.Span[(j * n)..]);
            Vectors.Scale(PortableMath.PowInt(a, k - 1 - j) * updates[j].B, updates[j].Path, right.Span.Slice(j * n, n));
        }

        var (transposed, inverse) = (Buffers.Fresh(n * n), Buffers.Fresh(n * n));
        Matrices.AddProducts(PortableMath.PowInt(a, k), Transposed, left.Span, right.Span, transposed, k, n, threads);

        // A⁻¹ ← (A⁻¹ + Σ vⱼ uⱼᵀ)/aᵏ, where uⱼᵀ = −a dⱼ vⱼᵀ (A⁻¹ + Σ_{i<j} vᵢ uᵢᵀ)
        Matrices.Multiply(left.Span, Inverse, right.Span, k, n, n, threads);
        for (var j = 0; j < k; j++)
        {
            var u = right.Span.Slice(j * n, n);
            for (var i = 0; i < j; i++)
            {
                Vectors.AddScaled(u, Vectors.Dot(updates[j].Whitened, updates[i].Whitened), right.Span.Slice(i * n, n), u);
            }

            Vectors.Scale(-a * updates[j].D, u, u);
        }

        var growth = 1 / PortableMath.PowInt(a, k);
        Vectors.Scale(growth, right.Span, right.Span);
        Matrices.AddProducts(growth, Inverse, left.Span, right.Span, inverse, k, n, threads);
        return Of(Vec.Own(transposed), Vec.Own(inverse), updates.Aggregate(Variances, (variances, update) => update.AppliedToDiagonal(variances)));
    }

    /// <summary>The pair itself, or at the edge of singularity the factors of a matrix with a ridge.</summary>
    public FactorPair Conditioned() => Longest * Longest <= Shape.MostCondition * Shortest * Shortest ? this : Of(Covariance(), Dimension);

    public FactorPair Scaled(double factor) => Of(Transposed.Scaled(factor), Inverse.Scaled(1 / factor), Variances.Scaled(factor * factor));

    /// <summary>The largest singular value, from below: one step of power iteration from the longest row.</summary>
    private static double Gain(Vec matrix, int n)
    {
        var lengths = Buffers.Fresh(n);
        Vectors.RowSquaredNorms(matrix, n, n, lengths);
        var longest = Math.Max(0, Array.IndexOf(lengths, Vectors.Max(lengths)));
        var image = matrix.RowDots(Vec.Of(matrix.AsSpan().Slice(longest * n, n)));
        return VecAlgebra.SumOfRows(image.Scaled(1 / image.Norm()), matrix, n).Norm();
    }
}
