namespace Cmaes.Functional;

/// <summary>Tells a run that has converged from one whose σ was shrunk by noise.</summary>
internal static class Collapse
{
    private const int MostGenerations = 20;

    /// <summary>Noise leaves more than this part of the gap between the best and the median value. A contraction at a kink leaves half of it.</summary>
    private const double PartLeft = 2 / Milestones.Contraction;

    /// <summary>The part of that gap by which the best values differ at least, even where the noise has a sharp lower edge.</summary>
    private const double LeastScatter = 0.01;

    /// <summary>Values that agree to this part of their size differ by rounding, such as that of a long sum.</summary>
    private const double Rounding = 1e-10;

    /// <summary>The same for a value that is left when large terms cancel, as a part of the first values.</summary>
    private const double Cancellation = 1e-13;

    /// <summary>The part of its first reach at which a run on a smooth objective meets the rounding of its values.</summary>
    private const double Fine = 1e-7;

    /// <summary>Whether the run has contracted as far as the rounding of a smooth objective allows.</summary>
    public static bool IsFine(State run) => run.Innermost.Tally.History is { Count: > 0 } history && history.LastReach < Fine * history.FirstReach;

    /// <summary>Whether two values differ by more than rounding.</summary>
    public static bool Differ(double low, double high) => high - low > Rounding * Math.Abs(low);

    /// <summary>Whether the values are as high and scatter as widely as when the distribution was much larger.</summary>
    public static bool IsFromNoise(History history)
    {
        var (count, reach) = history.Milestones.Older;
        var then = (int)Math.Min(history.Count - count, History.Capacity - MostGenerations);
        var span = (int)Math.Min(Math.Min(then, count), MostGenerations);
        if (span == 0 || history.LastReach > reach / Milestones.Contraction)
        {
            return false;
        }

        var (gaps, earlierGaps) = (Gaps(history, 0, span), Gaps(history, then, span));
        return history.MedianOfMedians(0, span) >= history.MedianOfBests(then, span)
            && gaps[span / 2] >= PartLeft * earlierGaps[span / 2]
            && Scatters(history, span, gaps[span / 2]);
    }

    /// <summary>The distances from the best value to the median in some generations, ascending.</summary>
    private static double[] Gaps(History history, int youngest, int span) =>
        [.. Enumerable.Range(youngest, span).Select(age => Ranks.Cost(history.Median(age) - history.Best(age))).Order()];

    // At the edge of a cliff the medians stay high too, but the best values agree.
    private static bool Scatters(History history, int span, double gap)
    {
        double[] bests = [.. Enumerable.Range(0, span).Select(history.Best).Where(double.IsFinite).DefaultIfEmpty()];
        var (low, high) = (bests.Min(), bests.Max());
        return Differ(low, high) && high - low > Math.Max(LeastScatter * gap, Cancellation * history.FirstMagnitude);
    }
}
