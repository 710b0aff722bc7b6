namespace Cmaes.Functional;

/// <summary>
/// How many evaluations each kind of restart gets for each one of the large runs'. It gets much while its best keeps up with the
/// latest large run. So where larger populations do ever better they take nearly all, and where they do not, the many short
/// searches do.
/// </summary>
internal sealed record Shares
{
    private const double ForShortRuns = 0.5;
    private const double ForDescents = 1;
    private const double ForHops = 2;
    private const double Trailing = 0.08;

    // Hops lose their share once so many for each variable have set no record: fewer if they are behind the large runs.
    private const int HopPatience = 10;
    private const int TrailingHopPatience = 2;

    // Results count as equal within this part of their size.
    private const double SameValue = 1e-9;

    private double LatestLarge { get; init; } = double.PositiveInfinity;

    private double BestShort { get; init; } = double.PositiveInfinity;

    private double BestDescent { get; init; } = double.PositiveInfinity;

    /// <summary>The last record that a hop set. One that only falls back to the best point has found nothing.</summary>
    private double BestHop { get; init; } = double.PositiveInfinity;

    private long VainHops { get; init; }

    public static Shares Restore(Snapshot saved) => new()
    {
        LatestLarge = saved.GetNumber("latestLarge"),
        BestShort = saved.GetNumber("bestShort"),
        BestDescent = saved.GetNumber("bestDescent"),
        BestHop = saved.GetNumber("bestHop"),
        VainHops = saved.GetInteger("vainHops", least: 0),
    };

    public double Of(PhaseKind kind, int n) => kind switch
    {
        PhaseKind.LargeRuns => 1,

        // On steps many runs tie, and a short one costs about as much as the first large ones.
        PhaseKind.ShortRuns when IsBelow(BestShort, LatestLarge) => ForShortRuns,
        PhaseKind.Descents when KeepsUp(BestDescent) => ForDescents,
        PhaseKind.Hops when KeepsUp(BestHop) && VainHops < HopPatience * n => ForHops,
        PhaseKind.Hops when VainHops < TrailingHopPatience * n => ForShortRuns,
        _ => Trailing,
    };

    /// <summary>After a run that reached <paramref name="value"/>, where the search had reached <paramref name="record"/>.</summary>
    public Shares After(PhaseKind kind, double value, double record) => kind switch
    {
        PhaseKind.FirstRun or PhaseKind.LargeRuns => this with { LatestLarge = value },
        PhaseKind.ShortRuns => this with { BestShort = Math.Min(BestShort, value) },
        PhaseKind.Descents => this with { BestDescent = Math.Min(BestDescent, value) },
        PhaseKind.Hops => IsBelow(value, record) ? this with { BestHop = value, VainHops = 0 } : this with { VainHops = VainHops + 1 },
        _ => this,
    };

    public Snapshot Save() => Snapshot.Empty
        .With("latestLarge", LatestLarge)
        .With("bestShort", BestShort)
        .With("bestDescent", BestDescent)
        .With("bestHop", BestHop)
        .With("vainHops", VainHops);

    private static bool IsBelow(double value, double other) => other - value > SameValue * Math.Abs(value);

    private bool KeepsUp(double best) => double.IsFinite(best) && !IsBelow(LatestLarge, best);
}

internal static class FeasibleValues
{
    /// <summary>The candidate's value; +∞ if there is none, or it is infeasible.</summary>
    public static double FeasibleValue(this Candidate? best) => best is { IsFeasible: true } ? best.Value : double.PositiveInfinity;
}
