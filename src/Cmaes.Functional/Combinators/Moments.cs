namespace Cmaes.Functional;

/// <summary>The mean and standard deviation of the finite ones among some values. Without any, the mean is NaN.</summary>
internal readonly record struct Moments(double Mean, double Deviation, int Count)
{
    /// <summary>A value that the true mean is very likely below; +∞ if there is no telling.</summary>
    public double UpperLimit => Count > 1 ? Mean + 3 * Deviation / Math.Sqrt(Count) : double.PositiveInfinity;

    /// <summary>The moments without far outliers, such as the few samples with another whole value once the other variables have converged.</summary>
    public static Moments OfBulk(Vec values)
    {
        var all = Of(values);
        var near = 0;
        foreach (var value in values.AsSpan())
        {
            near += Math.Abs(value - all.Mean) < 0.7 * all.Deviation ? 1 : 0;
        }

        // Half of normal values lie that near the mean. Only when most do is it worth sorting.
        if (10 * near < 7 * all.Count || Spread.Finite(values) is not { Length: > 0 } sorted)
        {
            return all;
        }

        var (median, reach) = (sorted[sorted.Length / 2], 20 * Spread.Of(sorted));
        return Of([.. sorted.Where(value => Math.Abs(value - median) <= reach)]);
    }

    public static Moments Restore(Snapshot saved) =>
        new(saved.GetNumber("mean"), saved.GetNumber("deviation"), (int)saved.GetInteger("count", 0, int.MaxValue));

    public Snapshot Save() => Snapshot.Empty.With("mean", Mean).With("deviation", Deviation).With("count", Count);

    public static Moments Of(ReadOnlySpan<double> values)
    {
        // Differences from one of the values are exact where they matter, and scaling them keeps the squares in range.
        var (origin, size, count) = (double.NaN, 0.0, 0);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                origin = count++ == 0 ? value : origin;
                size = Math.Max(size, Math.Abs(value / 2 - origin / 2));
            }
        }

        var (sum, squares) = (0.0, 0.0);
        foreach (var value in size > 0 ? values : [])
        {
            var offset = double.IsFinite(value) ? (value / 2 - origin / 2) / size : 0;
            (sum, squares) = (sum + offset, squares + offset * offset);
        }

        return size > 0
            ? new(origin + 2 * sum / count * size, 2 * Math.Sqrt((squares - sum * sum / count) / (count - 1)) * size, count)
            : new(origin, 0, count);
    }
}
