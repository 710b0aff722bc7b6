namespace Cmaes.Functional;

/// <summary>A set of points that the objective may be given.</summary>
internal interface IDomain
{
    /// <summary>Turns a sample of the inner strategy into a point of the set.</summary>
    void Confine(Span<double> point);

    /// <summary>The nearest point of the set.</summary>
    Vec Nearest(Vec point);
}

/// <summary>Samples taken into a domain as they are read. Points injected among them are taken into it too.</summary>
internal class ConfinedPoints(PointSource source, IDomain domain) : PointSource(source.Count, source.Dimension)
{
    public sealed override int BlockSize => source.BlockSize;

    public sealed override Vec Admitted(Vec point) => domain.Nearest(source.Admitted(point));

    public sealed override void Fill(int first, int count, Span<double> points)
    {
        source.Fill(first, count, points);
        for (var k = 0; k < count; k++)
        {
            domain.Confine(points.Slice(k * Dimension, Dimension));
        }
    }
}
