namespace Cmaes.Functional;

/// <summary>What a run has seen of f, from which to tell whether the Lagrangian misled it.</summary>
/// <param name="Level">The median of its first finite values.</param>
/// <param name="Width">Their spread.</param>
/// <param name="Lowest">The lowest finite value since, feasible or not; NaN once that is no longer followed.</param>
/// <param name="BestIsForecast">Whether the run's best point may be no more than a surrogate's prediction.</param>
internal sealed record ValueSurvey(double Level, double Width, double Lowest, bool BestIsForecast = false)
{
    // On the way to an ordinary optimum, f outside falls short of it by a few times the range that the search crossed, not by this many.
    private const double LureDepth = 100;

    // Less than this share of that range is no reason to search again.
    private const double NotableShare = 1e-3;

    // Noise makes the best value lucky by a few deviations, not by this many.
    private const double LuckyDeviations = 10;

    // Values that agree to this many digits differ by little more than their rounding.
    private const double Rounding = 1e-12;

    /// <summary>For a run that was saved without a survey. Nothing is notable beside its infinite width.</summary>
    public static ValueSurvey Unknown { get; } = new(0, double.PositiveInfinity, 0);

    /// <summary>Whether f was the same at all the first points, and never lower.</summary>
    public bool IsFlat => Math.Max(Width, Level - Lowest) <= Rounding * Math.Abs(Level);

    /// <summary>The survey with one more generation's values; null while none has been finite.</summary>
    public static ValueSurvey? After(ValueSurvey? before, Vec values)
    {
        if (before is null)
        {
            var first = Spread.Typical(Spread.Finite(values));
            return first.IsEmpty ? null : After(new(first[first.Length / 2], Spread.Of(first), first[0]), values);
        }

        var lowest = before.Lowest;
        foreach (var value in values.AsSpan())
        {
            lowest = double.IsFinite(value) ? Math.Min(lowest, value) : lowest;
        }

        return before with { Lowest = lowest };
    }

    /// <summary>Whether one generation's values differ by little more than their rounding.</summary>
    public static bool AreLevel(Moments values) => values.Deviation <= Rounding * Math.Abs(values.Mean);

    public static ValueSurvey Restore(Snapshot saved) =>
        new(saved.GetNumber("level"), saved.GetNumber("width"), saved.GetNumber("lowest"), saved.GetFlag("bestIsForecast"));

    public Snapshot Save() => Snapshot.Empty.With("level", Level).With("width", Width).With("lowest", Lowest).With("bestIsForecast", BestIsForecast);

    public ValueSurvey WithoutLure() => this with { Lowest = double.NaN };

    /// <summary>Whether f outside the constraints is on another scale than inside, so that it decided where the search went.</summary>
    public bool ShowsLure(double best) => best - Lowest > LureDepth * Range(best);

    /// <summary>Whether the latest values are clearly worse than the best feasible one.</summary>
    public bool ShowsRetreat(double best, Moments latest) =>
        !BestIsForecast && latest.Mean - best > NotableShare * Range(best) + LuckyDeviations * latest.Deviation;

    private double Range(double best) => Math.Max(Width, Math.Abs(Level - best));
}
