namespace Cmaes.Functional;

/// <summary>The measure of uncertainty of Hansen et al. 2009: how far a second measurement moves a sample among both measurements of all samples.</summary>
internal static class RankChanges
{
    /// <summary>θ/2: a change is tolerated up to this quantile of the changes that pure chance would give.</summary>
    private const double Tolerated = 0.25;

    /// <summary>The probes' mean rank change less what is tolerated; null if no probe has two values.</summary>
    /// <param name="first">Every sample's first measurement.</param>
    /// <param name="second">The second measurement of the probes, and NaN for the other samples.</param>
    public static double? Excess(Vec first, Vec second)
    {
        var all = Spread.Finite(first.Concat(second.Select((value, k) => double.IsNaN(value) ? first[k] : value)));
        return Enumerable.Range(0, second.Count)
            .Where(k => double.IsFinite(first[k]) && double.IsFinite(second[k]))
            .Average(k => (double?)Excess(all, Math.Min(first[k], second[k]), Math.Max(first[k], second[k])));
    }

    private static double Excess(double[] all, double low, double high)
    {
        var (from, to) = (Below(all, Math.BitIncrement(low)), Below(all, high));

        // Among a handful of values no change at all can be tolerated, or none could ever be too large.
        var limit = Math.Max((Limit(from - 1, all.Length - 1) + Limit(to - 1, all.Length - 1)) / 2, all.Length > 6 ? 1 : 0.25);
        return Math.Max(to - from, 0) - limit;
    }

    /// <summary>The tolerated quantile of the distances from one rank to all of <paramref name="ranks"/>: those within d number 1 + d + min(d, room).</summary>
    private static double Limit(int rank, int ranks)
    {
        var (reach, room) = (Tolerated * ranks - 1, Math.Max(0, Math.Min(rank, ranks - 1 - rank)));
        return Math.Max(reach / 2, reach - room);
    }

    private static int Below(double[] ascending, double value)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ascending[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
