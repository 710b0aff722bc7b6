using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Variates that are read more than once. They are kept while arrays for them are cheaper than making them again, which changes no bit.</summary>
internal readonly struct VariateReader
{
    // Beyond this many numbers, the kept ones fall out of the second-level cache. Keeping them then gains little, and every state would hold them.
    private const int MostKept = 1 << 16;

    // Of mirrored pairs only the first is kept. The strategies that use them read each three times, and hold as much in their own vectors.
    private const int MostKeptOfPairs = 1 << 18;

    private readonly Variates variates;
    private readonly double[][]? kept;
    private readonly int rowsPerArray;

    public VariateReader(Variates variates)
    {
        var originals = variates.IsAllPairs ? variates with { Mirrored = false, Count = (variates.Count + 1) / 2 } : variates;
        var (count, n) = (originals.Count, variates.Dimension);
        (this.variates, rowsPerArray) = (variates, Buffers.LongestCheap / n);
        if (rowsPerArray > 0 && (long)count * n <= (variates.IsAllPairs ? MostKeptOfPairs : MostKept) && !variates.Rademacher)
        {
            kept = new double[(count - 1) / rowsPerArray + 1][];
            for (var i = 0; i < kept.Length; i++)
            {
                var rows = Math.Min(rowsPerArray, count - i * rowsPerArray);
                originals.Fill(i * rowsPerArray, rows, kept[i] = Buffers.Fresh(rows * n));
            }
        }
    }

    /// <summary>As much of one vector as <paramref name="room"/> is long, from an offset that is a multiple of 256. It may or may not be written there.</summary>
    public ReadOnlySpan<double> Read(int index, int offset, Span<double> room)
    {
        if (IsKept(index))
        {
            var (array, row) = Math.DivRem(variates.IsAllPairs ? index / 2 : index, rowsPerArray);
            return kept![array].AsSpan(row * variates.Dimension + offset, room.Length);
        }

        variates.FillPart(index, offset, room);
        return room;
    }

    /// <summary>The inner products of these samples' vectors with each of some others, row by row. Threads take a share of the samples each.</summary>
    public double[] Dots(int[] samples, double[][] others, int threads)
    {
        var (reader, n, m) = (this, variates.Dimension, others.Length);
        var dots = new double[checked(samples.Length * m)];
        var sharing = Strips.Threads(n, threads);
        var size = Math.Clamp((samples.Length + sharing - 1) / sharing, 1, Strips.MostRows);
        Strips.For(m == 0 ? 0 : (samples.Length + size - 1) / size, sharing, group =>
        {
            var (first, count) = (group * size, Math.Min(size, samples.Length - group * size));
            VecAlgebra.AddDots((k, start, z) => reader.CopyTo(samples[first + k], start, z), count, n, others, dots.AsSpan(first * m, count * m));
        });
        return dots;
    }

    public void CopyTo(int index, int offset, Span<double> z)
    {
        var read = Read(index, offset, z);
        if (IsKept(index))
        {
            read.CopyTo(z);
        }
    }

    private bool IsKept(int index) => kept is not null && !(variates.IsAllPairs && variates.IsMirror(index));
}
