namespace Cmaes.Functional;

/// <summary>Variates that are read more than once. They are kept while arrays for them are cheaper than making them again, which changes no bit.</summary>
internal readonly struct VariateReader
{
    // Beyond this many numbers, the kept ones fall out of the second-level cache, and keeping them gains nothing.
    private const int MostKept = 1 << 16;

    private readonly Variates variates;
    private readonly double[][]? kept;
    private readonly int rowsPerArray;

    public VariateReader(Variates variates)
    {
        var (count, n) = (variates.Count, variates.Dimension);
        (this.variates, rowsPerArray) = (variates, Buffers.LongestCheap / n);
        if (rowsPerArray > 0 && (long)count * n <= MostKept && !variates.Rademacher)
        {
            kept = new double[(count - 1) / rowsPerArray + 1][];
            for (var i = 0; i < kept.Length; i++)
            {
                var rows = Math.Min(rowsPerArray, count - i * rowsPerArray);
                variates.Fill(i * rowsPerArray, rows, kept[i] = Buffers.Fresh(rows * n));
            }
        }
    }

    /// <summary>As much of one vector as <paramref name="room"/> is long, from an offset that is a multiple of 256. It may or may not be written there.</summary>
    public ReadOnlySpan<double> Read(int index, int offset, Span<double> room)
    {
        if (kept is not null)
        {
            return kept[index / rowsPerArray].AsSpan(index % rowsPerArray * variates.Dimension + offset, room.Length);
        }

        variates.FillPart(index, offset, room);
        return room;
    }

    public void CopyTo(int index, int offset, Span<double> z)
    {
        if (Read(index, offset, z) is var read && kept is not null)
        {
            read.CopyTo(z);
        }
    }
}
