namespace Cmaes.Functional;

/// <summary>The points that are whole in some variables.</summary>
internal sealed record Lattice(ValueList<int> Indices) : IDomain
{
    public void Confine(Span<double> point)
    {
        foreach (var i in Indices.AsSpan())
        {
            point[i] = Math.Round(point[i]) + 0.0; // −0 becomes 0
        }
    }

    public Vec Nearest(Vec point)
    {
        var rounded = point.ToArray();
        Confine(rounded);
        return Vec.Own(rounded);
    }

    /// <summary>An inner point for an outside one. Where it has the mean's whole value, it asks for no step.</summary>
    public Vec Preimage(Vec point, Vec mean)
    {
        var inner = point.ToArray();
        foreach (var i in Indices.AsSpan())
        {
            inner[i] = Math.Round(mean[i]) == point[i] ? mean[i] : point[i];
        }

        return Vec.Own(inner);
    }
}
