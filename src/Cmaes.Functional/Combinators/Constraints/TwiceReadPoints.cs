using System.Buffers;

namespace Cmaes.Functional;

/// <summary>
/// Long points that the objective reads and then the constraint functions. Each is kept from its first reading to its second, which is quicker than
/// making it again and gives the same bits. Any thread may read any point at any time.
/// </summary>
internal sealed class TwiceReadPoints(PointSource source) : PointSource(source.Count, source.Dimension)
{
    // A shorter point is made again as fast as it is fetched.
    private const int ShortestKept = 512;

    // Doubles in a generation (32 MB). More would come back from main memory, and crowd out the rest.
    private const int MostKept = 1 << 22;

    // Null before a point's first reading, and empty after its second.
    private readonly double[]?[] kept = new double[source.Count][];

    public override int BlockSize => source.BlockSize;

    /// <summary>The same samples, kept in the way that suits their size.</summary>
    public static Samples Of(Samples samples) => ((long)samples.Count * samples.Dimension) switch
    {
        <= Workspace.StackLength => new(new FewPoints(samples.Source), replacements: samples.Replacements),
        <= MostKept when samples.Dimension >= ShortestKept => new(new TwiceReadPoints(samples.Source), replacements: samples.Replacements),
        _ => samples,
    };

    public override Vec Admitted(Vec point) => source.Admitted(point);

    public override void Fill(int first, int count, Span<double> points)
    {
        var taken = 0;
        while (taken < count && TryTake(first + taken, points.Slice(taken * Dimension, Dimension)))
        {
            taken++;
        }

        if (taken < count)
        {
            source.Fill(first + taken, count - taken, points[(taken * Dimension)..]);
        }

        for (var k = taken; k < count; k++)
        {
            Keep(first + k, points.Slice(k * Dimension, Dimension));
        }
    }

    private bool TryTake(int index, Span<double> point)
    {
        if (Volatile.Read(ref kept[index]) is null || Interlocked.Exchange(ref kept[index], []) is not { Length: > 0 } copy)
        {
            return false;
        }

        copy.AsSpan(0, Dimension).CopyTo(point);
        ArrayPool<double>.Shared.Return(copy);
        return true;
    }

    private void Keep(int index, ReadOnlySpan<double> point)
    {
        if (Volatile.Read(ref kept[index]) is null)
        {
            var copy = ArrayPool<double>.Shared.Rent(Dimension);
            point.CopyTo(copy);
            Interlocked.CompareExchange(ref kept[index], copy, null);
        }
    }

    /// <summary>A small generation, made whole at its first reading.</summary>
    private sealed class FewPoints(PointSource source) : PointSource(source.Count, source.Dimension)
    {
        private double[]? all;

        public override Vec Admitted(Vec point) => source.Admitted(point);

        public override void Fill(int first, int count, Span<double> points) =>
            (Volatile.Read(ref all) ?? Made()).AsSpan(first * Dimension, count * Dimension).CopyTo(points);

        private double[] Made()
        {
            var made = Buffers.Fresh(Count * Dimension);
            source.Fill(0, Count, made);
            Volatile.Write(ref all, made);
            return made;
        }
    }
}
