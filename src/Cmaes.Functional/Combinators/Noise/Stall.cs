namespace Cmaes.Functional;

/// <summary>How long the values have not fallen by more than the noise explains. It goes by ranks alone.</summary>
/// <param name="Age">Evaluations under noise. Each fall halves it, so it stays near the time that one fall takes.</param>
/// <param name="Reference">The values at the last fall, ascending.</param>
/// <param name="Window">The values gathered for the next comparison.</param>
internal readonly record struct Stall(double Age, Vec Reference, Vec Window)
{
    /// <summary>With more values, a comparison would resolve far less than <see cref="Fall"/>.</summary>
    private const int MostValues = 600;

    /// <summary>How many comparisons are made in one <see cref="Age"/>.</summary>
    private const double Comparisons = 8;

    /// <summary>The lead that counts as a fall, beyond one standard error. It is about a third of the deviation of normal values.</summary>
    private const double Fall = 0.1;

    /// <summary>What a generation without noise leaves of the age.</summary>
    private const double Recovery = 0.9;

    public static Stall Restore(Snapshot saved) => new(
        Require.That(saved.GetNumber("age"), saved.GetNumber("age") is >= 0 and < double.PositiveInfinity, "at least 0", "age"),
        saved.GetVec("reference"),
        saved.GetVec("window"));

    /// <summary>The chance that one of the values is below one of the rivals, less ½. Ties count half.</summary>
    public static double Lead(ReadOnlySpan<double> ascending, ReadOnlySpan<double> ascendingRivals) =>
        Ranks.Lead(ascending, ascendingRivals) / (2.0 * ascending.Length * ascendingRivals.Length);

    public Snapshot Save() => Snapshot.Empty.With("age", Age).With("reference", Reference).With("window", Window);

    /// <summary>Whether these values are clearly below those at the last fall.</summary>
    public bool IsBeatenBy(ReadOnlySpan<double> ascending) => Reference.Count > 0 && Lead(ascending, Reference) > LeastLead(ascending.Length);

    public Stall AfterQuiet() => new(Recovery * Age, default, default);

    /// <param name="costs">A generation's values, with +∞ for NaN.</param>
    /// <param name="evaluations">What the round took.</param>
    public Stall After(ReadOnlySpan<double> costs, int evaluations)
    {
        var age = Age + evaluations;
        double[] window = [.. Window.AsSpan(), .. costs];
        if (window.Length < Math.Min(age / Comparisons * costs.Length / evaluations, MostValues))
        {
            return new(age, Reference, Vec.Own(window));
        }

        Array.Sort(window);
        if (Reference.Count == 0)
        {
            return new(age, Vec.Own(window), default);
        }

        // After a rise, as when σ has grown, the old values would hide the next fall.
        var lead = Lead(window, Reference);
        var changed = Math.Abs(lead) > LeastLead(window.Length);
        return new(changed && lead > 0 ? age / 2 : age, changed ? Vec.Own(window) : Reference, default);
    }

    private double LeastLead(int values) => Fall + Math.Sqrt((1.0 / values + 1.0 / Reference.Count) / 12);
}
