namespace Cmaes.Functional;

/// <summary>How far from the best point the model's optimum is sought. It widens while that pays, which is what crosses a slope in a few steps.</summary>
/// <param name="Level">How often the radius has been quadrupled.</param>
/// <param name="Closed">Whether no optimum is sought, because the last one failed and so has a sample of each generation since.</param>
/// <param name="Proposed">The optimum among the current samples; empty if there is none.</param>
/// <param name="Binds">Whether that point lies on the region's edge.</param>
internal readonly record struct TrustRegion(int Level, bool Closed, Vec Proposed = default, bool Binds = false)
{
    private const int HighestLevel = 3;

    /// <summary>In units of the longest step that an injected point may cause. A shorter one would drag σ down.</summary>
    public double Radius => 0.6 * (1 << (2 * Level));

    public static TrustRegion Restore(Snapshot saved) =>
        new((int)saved.GetInteger("level", 0, HighestLevel), saved.GetFlag("closed"), saved.GetVec("proposed"), saved.GetFlag("binds"));

    /// <summary>The region after a generation's evaluations.</summary>
    public TrustRegion After(Observation[] results, Observation? earlierBest)
    {
        var (closed, proposed, winner) = (Closed, Proposed, results.MinBy(result => result.Merit)!);
        var paid = winner.Point == proposed && winner.Beats(earlierBest);
        return new(
            proposed.Count == 0 ? Level : !paid ? Math.Max(Level - 2, 0) : Binds ? Math.Min(Level + 1, HighestLevel) : Level,
            results.Any(result => !result.IsFinite && (closed || result.Point == proposed)));
    }

    public Snapshot Save() => Snapshot.Empty.With("level", Level).With("closed", Closed).With("proposed", Proposed).With("binds", Binds);
}
