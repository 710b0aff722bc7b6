using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The points that are whole in some variables, or else that are the logarithms of whole numbers there.</summary>
internal sealed record Lattice(ValueList<int> Indices, bool IsLogarithmic = false) : IDomain
{
    public double Round(double y) => IsLogarithmic ? Next(y, 0) : Math.Round(y) + 0.0; // −0 becomes 0

    /// <summary>The value that lies some steps from the nearest one; −∞ below the first logarithm.</summary>
    public double Next(double y, int steps) => IsLogarithmic ? PortableMath.Log(WholeAt(y) + steps) : y + steps;

    /// <summary>The distance between neighbouring values there.</summary>
    public double Spacing(double y) => IsLogarithmic ? 1 / WholeAt(y) : 1;

    public void Confine(Span<double> point)
    {
        foreach (var i in Indices.AsSpan())
        {
            point[i] = Round(point[i]);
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
            inner[i] = Round(mean[i]) == point[i] ? mean[i] : point[i];
        }

        return Vec.Own(inner);
    }

    private static double WholeAt(double logarithm) => Math.Max(Math.Round(PortableMath.Exp(logarithm)), 1);
}
