namespace Cmaes.Functional;

/// <summary>The parabola Value + Slope (t − Origin) + ½ Curvature (t − Origin)².</summary>
internal readonly record struct Parabola(double Origin, double Value, double Slope, double Curvature)
{
    public bool HasMinimum => Curvature > 0 && double.IsFinite(Vertex) && double.IsFinite(Least);

    public double Vertex => Origin - Slope / Curvature;

    public double Least => Value - 0.5 * Slope * (Slope / Curvature);

    /// <summary>Through three points in any order, expanded at the first.</summary>
    public static Parabola Through(double t0, double f0, double t1, double f1, double t2, double f2)
    {
        var slope1 = (f1 - f0) / (t1 - t0);
        var slope2 = (f2 - f0) / (t2 - t0);
        var half = (slope2 - slope1) / (t2 - t1);
        return new(t0, f0, slope1 - half * (t1 - t0), 2 * half);
    }

    public double At(double t) => Value + (t - Origin) * (Slope + 0.5 * Curvature * (t - Origin));

    /// <summary>With a value and a slope at 0, and through one more point.</summary>
    public static Parabola Tangent(double value, double slope, double t, double f) =>
        new(0, value, slope, 2 * ((f - value) / t - slope) / t);
}
