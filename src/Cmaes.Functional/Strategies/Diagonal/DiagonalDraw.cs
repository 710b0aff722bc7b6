using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A generation with y = d ⊙ z, or y = z if there are no deviations d. A large one makes each z again when it is needed, which beats storing it.</summary>
internal sealed class DiagonalDraw : Draw
{
    // Larger arrays go to the large-object heap, where a fresh one costs more than its normal numbers.
    private const int MostStored = 10_000;

    private readonly Vec deviations;
    private readonly double[]? stored;

    public DiagonalDraw(Distribution distribution, Variates variates, Vec deviations)
        : base(distribution, variates)
    {
        this.deviations = deviations;
        if ((long)Count * Dimension <= MostStored)
        {
            stored = Buffers.Fresh(Count * Dimension);
            variates.Fill(0, Count, stored);
        }
    }

    public override void Fill(int first, int count, Span<double> points)
    {
        var steps = Read(first, count, points);
        if (deviations.Count > 0)
        {
            for (var k = 0; k < count; k++)
            {
                Vectors.Multiply(deviations, steps.Slice(k * Dimension, Dimension), points.Slice(k * Dimension, Dimension));
            }

            steps = points;
        }

        Place(steps, count, points);
    }

    [SkipLocalsInit]
    public override Selection Select(Vec weights)
    {
        var (sum, squares) = (new double[Dimension], new double[Dimension]);
        using var scratch = new Workspace(Dimension, stackalloc double[Workspace.StackLength]);
        for (var k = 0; k < Count; k++)
        {
            if (weights[k] is var weight && weight != 0)
            {
                var z = Read(k, 1, scratch.Span);
                Vectors.AccumulateMoments(z, Math.Max(weight, 0), sum, weight > 0 ? weight : Active(weight, Vectors.SquaredNorm(z)), squares);
            }
        }

        var mean = Vec.Own(sum);
        return new(deviations.Count > 0 ? mean.Times(deviations) : mean, mean) { Squares = Vec.Own(squares) };
    }

    private ReadOnlySpan<double> Read(int first, int count, Span<double> room)
    {
        if (stored is not null)
        {
            return stored.AsSpan(first * Dimension, count * Dimension);
        }

        Variates.Fill(first, count, room);
        return room;
    }
}
