namespace Cmaes.Functional;

/// <summary>
/// A line search by parabolas on values alone. A trial costs one evaluation and a gradient n, so it pays to be nearly exact.
/// </summary>
internal static class StepLength
{
    // It ends when the next trial promises less than this part of what has been gained. An exact search would end on a kink, where
    // differences fail.
    private const double Tolerance = 0.1;
    private const double ToleranceAtKink = 0.5;

    private const int MostTrials = 10;
    private const double MostShrinking = 0.02;
    private const double ShrinkingAfterFailure = 0.2;
    private const double BlindGrowth = 4;
    private const double MostGrowth = 20;

    // Within a bracket, a trial goes from this part to half of the way to the best one's neighbour.
    private const double LeastPart = 0.01;

    /// <summary>The next length to try; null if the search is over.</summary>
    /// <param name="line">The values so far, the first at length 0.</param>
    /// <param name="slope">The slope there, which is negative.</param>
    /// <param name="noise">A gain that cannot be told from rounding.</param>
    /// <param name="rounds">How many rounds of trials there have been.</param>
    /// <param name="atKink">Whether the objective has a kink nearby.</param>
    public static double? Next(Section line, double slope, double noise, int rounds, bool atKink)
    {
        var next = rounds >= MostTrials ? null
            : line.Lowest == 0 ? Shorter(line, slope, noise)
            : Better(line, slope, atKink ? ToleranceAtKink : Tolerance);
        return next is { } length && !line.Has(length) ? length : null;
    }

    private static double? Shorter(Section line, double slope, double noise)
    {
        var (shortest, parabola) = (line.Places[1], Tangent(line, slope));
        var length = parabola.HasMinimum ? Math.Max(parabola.Vertex, MostShrinking * shortest) : ShrinkingAfterFailure * shortest;
        return -slope * length > noise ? length : null;
    }

    private static double? Better(Section line, double slope, double tolerance)
    {
        var best = line.Lowest;
        var (length, isLast) = (line.Places[best], best == line.Count - 1);
        var parabola = best == 1 ? Tangent(line, slope) : line.Through(best, best - 1, isLast ? best - 2 : best + 1);
        if (parabola.HasMinimum && line.Values[best] - parabola.Least <= tolerance * (line.Values[0] - line.Values[best]))
        {
            return null;
        }

        var wanted = parabola.HasMinimum ? Math.Min(parabola.Vertex, MostGrowth * length) : BlindGrowth * length;
        if (isLast && wanted > length)
        {
            return wanted;
        }

        var neighbour = line.Places[wanted > length ? best + 1 : best - 1];
        var part = (wanted - length) / (neighbour - length);
        return length + Math.Clamp(part, LeastPart, 0.5) * (neighbour - length);
    }

    private static Parabola Tangent(Section line, double slope) =>
        Parabola.Tangent(line.Values[0], slope, line.Places[1], line.Values[1]);
}
