using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The second-order terms of a model.</summary>
internal enum Curvature
{
    None,

    /// <summary>The squares of the variables.</summary>
    Diagonal,

    /// <summary>All products of two whitened coordinates.</summary>
    Full,
}

/// <summary>The terms that a model adds up: 1, the whitened coordinates z, and those of second order.</summary>
internal sealed record Basis(Frame Frame, Curvature Curvature)
{
    // With 861 coefficients a fit takes some tens of milliseconds, and that grows as n⁶.
    private const int MostVariablesForFull = 40;

    public int Size { get; } = SizeOf(Curvature, Frame.Dimension);

    public static int RichestSize(int n) => SizeOf(Richest(n), n);

    /// <summary>The richest basis for which there are a fifth more observations than terms.</summary>
    public static Basis For(Frame frame, int observations)
    {
        bool Supports(Curvature curvature) => 5 * observations >= 6 * SizeOf(curvature, frame.Dimension);
        var richest = Richest(frame.Dimension);
        return new(frame, Supports(richest) ? richest : Supports(Curvature.Diagonal) ? Curvature.Diagonal : Curvature.None);
    }

    /// <summary>Writes the terms at a point.</summary>
    public void Expand(ReadOnlySpan<double> point, Span<double> terms)
    {
        var n = Frame.Dimension;
        Span<double> standardised = stackalloc double[n], z = terms.Slice(1, n), rest = terms[(1 + n)..];
        terms[0] = 1;
        Frame.Locate(point, standardised, z);
        if (Curvature == Curvature.Diagonal)
        {
            Vectors.Multiply(standardised, standardised, rest);
        }

        for (var i = 0; i < n && Curvature == Curvature.Full; rest = rest[(n - i)..], i++)
        {
            Vectors.Scale(z[i], z[i..], rest[..(n - i)]);
        }
    }

    /// <summary>The row-major Hessian, in z, of the model with these coefficients.</summary>
    public Vec Hessian(Vec coefficients)
    {
        var n = Frame.Dimension;
        var hessian = new double[n * n];
        var second = coefficients.AsSpan()[(1 + n)..];
        if (Curvature == Curvature.Diagonal)
        {
            // 2 U diag(c) Uᵀ, as a weighted sum over the columns of U.
            var columns = Buffers.Fresh(n * n);
            Matrices.Transpose(Frame.Factor, columns, n, n);
            Matrices.RankUpdate(1, hessian, columns, Vec.Of(second).Scaled(2), hessian, n, n);
        }

        for (var (i, at) = (0, 0); i < n && Curvature == Curvature.Full; i++)
        {
            for (var j = i; j < n; j++)
            {
                hessian[i * n + j] = (i == j ? 2 : 1) * second[at++];
            }
        }

        Matrices.MirrorUpper(hessian, n);
        return Vec.Own(hessian);
    }

    private static Curvature Richest(int n) => n <= MostVariablesForFull ? Curvature.Full : Curvature.Diagonal;

    private static int SizeOf(Curvature curvature, int n) => 1 + n + curvature switch { Curvature.Full => n * (n + 1) / 2, Curvature.Diagonal => n, _ => 0 };
}
