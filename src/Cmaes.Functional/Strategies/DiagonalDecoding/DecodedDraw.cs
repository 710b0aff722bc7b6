using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The samples m + σ D y with y ~ N(0, C). D acts like the user's scales, so the rows of <see cref="Selection.Steps"/> are those of C alone.</summary>
internal sealed class DecodedDraw(Distribution distribution, Variates variates, EigenFactor root, Vec decoding, int threads) : Draw(distribution, variates)
{
    private readonly StoredDraw correlated = new(distribution with { Scaling = new(distribution.Scaling.Apply(decoding)) }, variates, root, threads);

    public override void Fill(int first, int count, Span<double> points) => correlated.Fill(first, count, points);

    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        var selected = correlated.Select(weights, rule, wantsWhitened);
        return selected with { Step = selected.Step.Times(decoding), Squares = Squares(selected.ActiveWeights) };
    }

    /// <summary>Σ w°ᵢ (C^(−1/2) yᵢ)², where C^(−1/2) y = B z. Only the symmetric root keeps each element with its variable.</summary>
    [SkipLocalsInit]
    private Vec Squares(Vec activeWeights)
    {
        var (n, length) = (Dimension, Count * Dimension);
        using var z = correlated.Z();
        using var shrunk = new Workspace(length, stackalloc double[Workspace.StackLength]);
        using var turned = new Workspace(length, stackalloc double[Workspace.StackLength]);
        for (var k = 0; k < Count; k++)
        {
            Vectors.Divide(z.Span.Slice(k * n, n), root.Lengths, shrunk.Span.Slice(k * n, n));
        }

        correlated.Apply(shrunk.Span, turned.Span, threads);
        Vectors.Multiply(turned.Span, turned.Span, turned.Span);
        return VecAlgebra.SumOfRows(activeWeights, turned.Span, n);
    }
}
