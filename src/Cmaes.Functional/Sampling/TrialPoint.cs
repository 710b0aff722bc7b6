namespace Cmaes.Functional;

/// <summary>One trial of a streaming search, as an evaluator sees it: samples of a single point.</summary>
internal sealed class TrialPoint(long number, Vec point) : PointSource(1, point.Count)
{
    public long Number => number;

    public override void Fill(int first, int count, Span<double> points) => point.AsSpan().CopyTo(points);
}
