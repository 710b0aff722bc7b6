using ScottPlot;

namespace Cmaes.Functional;

/// <summary>One line of a chart. Without a label it is left unnamed.</summary>
internal sealed record Curve(string? Label, Color Color, float Width, IReadOnlyList<(double X, double Y)> Points);

/// <summary>What one diagnostic panel shows.</summary>
internal sealed record Chart(string Title, string Note, IReadOnlyList<Curve> Curves, bool IsLog)
{
    /// <summary>The evaluation counts to flag along the top edge.</summary>
    public IReadOnlyList<double> Failures { get; init; } = [];

    public Ruler Ruler { get; init; } = Curves.SelectMany(curve => curve.Points, (_, point) => point.Y) is var values && IsLog
        ? Ruler.Logarithmic(values)
        : Ruler.Linear(values);
}
