using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation with y = d ⊙ z, or y = z if there are no deviations d. It works in chunks that stay in the first-level cache.</summary>
internal class DiagonalDraw(Distribution distribution, Variates variates, Vec deviations) : Draw(distribution, variates)
{
    private const int Chunk = 1024;

    protected VariateReader Reader { get; } = new(variates);

    public override void Fill(int first, int count, Span<double> points)
    {
        for (var k = 0; k < count; k++)
        {
            for (var offset = 0; offset < Dimension; offset += Chunk)
            {
                var x = points.Slice(k * Dimension + offset, Math.Min(Chunk, Dimension - offset));
                var step = Reader.Read(first + k, offset, x);
                if (deviations.Count > 0)
                {
                    Vectors.Multiply(deviations.AsSpan().Slice(offset, x.Length), step, x);
                    step = x;
                }

                PlacePart(step, offset, x);
            }
        }
    }

    [SkipLocalsInit]
    public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened)
    {
        var (sum, squares) = (new double[Dimension], new double[Dimension]);
        var active = Vec.Generate(
            Count, k => weights[k] >= 0 && rule.KeepsPositive ? weights[k] : rule.ActiveWeight(weights[k], SquaredLength(k), Dimension));
        Span<double> room = stackalloc double[Chunk];
        for (var offset = 0; offset < Dimension; offset += Chunk)
        {
            var length = Math.Min(Chunk, Dimension - offset);
            for (var k = 0; k < Count; k++)
            {
                if (weights[k] != 0 || active[k] != 0)
                {
                    var z = Reader.Read(k, offset, room[..length]);
                    Vectors.AccumulateMoments(z, Math.Max(weights[k], 0), sum.AsSpan(offset, length), active[k], squares.AsSpan(offset, length));
                }
            }
        }

        var mean = Vec.Own(sum);
        return new(deviations.Count > 0 ? mean.Times(deviations) : mean, mean) { Squares = Vec.Own(squares), ActiveWeights = active };
    }

    // Above 2,000 dimensions a random ‖z‖² is n to within about 3%, which is not worth making z a third time.
    [SkipLocalsInit]
    private double SquaredLength(int index)
    {
        if (Dimension > 2000 && !Variates.IsGiven(index))
        {
            return Dimension;
        }

        using var room = new Workspace(Dimension, stackalloc double[Chunk]);
        return Vectors.SquaredNorm(Reader.Read(index, 0, room.Span));
    }
}
