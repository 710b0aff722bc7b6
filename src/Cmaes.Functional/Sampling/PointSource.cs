namespace Cmaes.Functional;

/// <summary>Points that are computed when they are read, so that a large generation never has to exist all at once.</summary>
internal abstract class PointSource(int count, int dimension)
{
    public int Count { get; } = count;

    public int Dimension { get; } = dimension;

    /// <summary>How many points are best read in one call: by default, as many as stay in the first-level cache.</summary>
    public virtual int BlockSize => Math.Clamp(Workspace.StackLength / Dimension, 1, Count);

    /// <summary>The nearest point that may stand among these: one within the bounds, and whole where it must be.</summary>
    public virtual Vec Admitted(Vec point) => point;

    /// <summary>Writes the points from <paramref name="first"/> on, one after the other. A point's bits do not depend on the block it is read in.</summary>
    public abstract void Fill(int first, int count, Span<double> points);
}

internal sealed class ListedPoints(Vec[] listed) : PointSource(listed.Length, listed[0].Count)
{
    public override void Fill(int first, int count, Span<double> points)
    {
        for (var k = 0; k < count; k++)
        {
            listed[first + k].AsSpan().CopyTo(points[(k * Dimension)..]);
        }
    }
}

internal sealed class MappedPoints(PointSource source, int dimension, PointMap map) : PointSource(source.Count, dimension)
{
    public override int BlockSize => source.BlockSize;

    // The map has no inverse, so the source's limits are known to apply only where it moves nothing.
    public override Vec Admitted(Vec point)
    {
        var admitted = Dimension == source.Dimension ? source.Admitted(point) : point;
        return admitted != point && Keeps(admitted) && Keeps(point) ? admitted : point;

        bool Keeps(Vec x)
        {
            var image = new double[Dimension];
            map(x, image);
            return Vec.Own(image) == x;
        }
    }

    [System.Runtime.CompilerServices.SkipLocalsInit]
    public override void Fill(int first, int count, Span<double> points)
    {
        using var scratch = new Workspace(count * source.Dimension, stackalloc double[Workspace.StackLength]);
        source.Fill(first, count, scratch.Span);
        for (var k = 0; k < count; k++)
        {
            map(scratch.Span.Slice(k * source.Dimension, source.Dimension), points.Slice(k * Dimension, Dimension));
        }
    }
}

internal sealed class PickedPoints(PointSource source, int[] indices) : PointSource(indices.Length, source.Dimension)
{
    public override Vec Admitted(Vec point) => source.Admitted(point);

    public override void Fill(int first, int count, Span<double> points)
    {
        for (var k = 0; k < count; k++)
        {
            source.Fill(indices[first + k], 1, points.Slice(k * Dimension, Dimension));
        }
    }
}

/// <summary>A point that stands in a sample's place. An injected one is clipped and gets no negative weight (B.5).</summary>
internal readonly record struct Replacement(int Index, Vec Point, bool Injected)
{
    /// <summary>Null unless a streaming search drew it for this run.</summary>
    public Lateness? Lateness { get; init; }
}

/// <summary>How a point of a streaming search came to stand in for a sample.</summary>
/// <param name="Age">How many generations ago it was drawn.</param>
/// <param name="IsSkewed">Whether the points that finish first may be other than a fair sample.</param>
internal readonly record struct Lateness(int Age, bool IsSkewed);

internal sealed class ReplacedPoints(PointSource source, ValueList<Replacement> replacements) : PointSource(source.Count, source.Dimension)
{
    public override int BlockSize => source.BlockSize;

    public override Vec Admitted(Vec point) => source.Admitted(point);

    public override void Fill(int first, int count, Span<double> points)
    {
        source.Fill(first, count, points);
        foreach (var (index, point, _) in replacements.AsSpan())
        {
            if (index >= first && index < first + count)
            {
                point.AsSpan().CopyTo(points[((index - first) * Dimension)..]);
            }
        }
    }
}
