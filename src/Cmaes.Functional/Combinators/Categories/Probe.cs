namespace Cmaes.Functional;

/// <summary>A point with the average of its evaluations.</summary>
/// <param name="Found">The point, its average value and its least violation.</param>
/// <param name="Variance">The variance of that average; 0 for a single evaluation.</param>
internal readonly record struct Probe(Candidate Found, double Variance)
{
    /// <summary>By how many standard errors an average must be lower to count as surely so.</summary>
    private const double Significance = 2.5;

    public static Probe Of(Population told, int first, int count)
    {
        if (count == 1)
        {
            return new(told[first], 0);
        }

        var moments = Moments.Of(told.Values.AsSpan().Slice(first, count));
        var violation = Enumerable.Range(first, count).Min(told.ViolationAt);
        var found = new Candidate(told.Points[first], moments.Mean) { Violation = violation };
        return new(found, moments.Count > 1 ? moments.Deviation * moments.Deviation / moments.Count : 0);
    }

    public bool Beats(Probe other, bool surely)
    {
        var margin = surely ? Significance * Math.Sqrt(Variance + other.Variance) : 0;
        return Branch.Beats(Found with { Value = Found.Value + margin }, Branch.Beats(other.Found, null) ? other.Found : null);
    }
}
