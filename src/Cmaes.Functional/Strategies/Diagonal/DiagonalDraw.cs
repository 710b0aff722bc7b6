using System.Runtime.CompilerServices;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// A generation with y = d ⊙ z, or y = z if there are no deviations d. It keeps the vectors z while arrays for them are cheap,
/// and otherwise makes them again, in chunks that stay in the first-level cache.
/// </summary>
internal sealed class DiagonalDraw : Draw
{
    private const int MostKept = 1 << 19;
    private const int Chunk = 1024;

    private readonly Vec deviations;
    private readonly double[][]? kept;
    private readonly int rowsPerArray;

    public DiagonalDraw(Distribution distribution, Variates variates, Vec deviations)
        : base(distribution, variates)
    {
        (this.deviations, rowsPerArray) = (deviations, Buffers.LongestCheap / Dimension);
        if (rowsPerArray > 0 && (long)Count * Dimension <= MostKept)
        {
            kept = new double[(Count - 1) / rowsPerArray + 1][];
            for (var i = 0; i < kept.Length; i++)
            {
                var rows = Math.Min(rowsPerArray, Count - i * rowsPerArray);
                variates.Fill(i * rowsPerArray, rows, kept[i] = Buffers.Fresh(rows * Dimension));
            }
        }
    }

    public override void Fill(int first, int count, Span<double> points)
    {
        for (var k = 0; k < count; k++)
        {
            for (var offset = 0; offset < Dimension; offset += Chunk)
            {
                var x = points.Slice(k * Dimension + offset, Math.Min(Chunk, Dimension - offset));
                var step = Read(first + k, offset, x);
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
    public override Selection Select(Vec weights)
    {
        var (sum, squares) = (new double[Dimension], new double[Dimension]);
        var active = Vec.Generate(Count, k => weights[k] < 0 ? Active(weights[k], SquaredLength(k)) : weights[k]);
        Span<double> room = stackalloc double[Chunk];
        for (var offset = 0; offset < Dimension; offset += Chunk)
        {
            var length = Math.Min(Chunk, Dimension - offset);
            for (var k = 0; k < Count; k++)
            {
                if (weights[k] != 0)
                {
                    var z = Read(k, offset, room[..length]);
                    Vectors.AccumulateMoments(z, Math.Max(weights[k], 0), sum.AsSpan(offset, length), active[k], squares.AsSpan(offset, length));
                }
            }
        }

        var mean = Vec.Own(sum);
        return new(deviations.Count > 0 ? mean.Times(deviations) : mean, mean) { Squares = Vec.Own(squares) };
    }

    // Above 10,000 dimensions a random ‖z‖² is n to within 1.5%, which is not worth making z a third time.
    private double SquaredLength(int index)
    {
        if (rowsPerArray == 0 && !Variates.IsGiven(index))
        {
            return Dimension;
        }

        using var room = new Workspace(kept is null ? Dimension : 0);
        return Vectors.SquaredNorm(kept is null ? Read(index, 0, room.Span) : Kept(index));
    }

    private ReadOnlySpan<double> Kept(int index) => kept![index / rowsPerArray].AsSpan(index % rowsPerArray * Dimension, Dimension);

    private ReadOnlySpan<double> Read(int index, int offset, Span<double> room)
    {
        if (kept is not null)
        {
            return Kept(index).Slice(offset, room.Length);
        }

        Variates.FillPart(index, offset, room);
        return room;
    }
}
