namespace Cmaes.Functional;

/// <summary>
/// Whether a model on trial earns its keep. It is dropped once it saves nothing, finds nothing or meets a plateau. Generations are
/// then evaluated whole, and now and then it must rank one of them that it has not seen. It is taken back when it does that well.
/// </summary>
/// <param name="Dropped">Whether the model is out of use.</param>
/// <param name="Wait">The generations until its next trial.</param>
/// <param name="Failures">
/// The trials that it has failed in a row; or while it is in use, the generations in a row that found nothing better.
/// </param>
internal readonly record struct Probation(bool Dropped, int Wait = 0, int Failures = 0)
{
    // Kendall's τ that a trial asks for.
    private const double LeastAgreement = 0.8;

    // The wait grows by a generation with every few failures, which keeps the cost of a dropped model small.
    private const int FailuresPerWait = 4;
    private const int LongestWait = 8;

    // A model can rank its own data well and still mislead, as on a maximum of planes.
    private const int MostMisses = 15;

    public bool IsDue => Dropped && Wait == 0;

    public static Probation Restore(Snapshot saved) =>
        new(saved.GetFlag("dropped"), (int)saved.GetInteger("wait", 0, LongestWait), (int)saved.GetInteger("failures", 0, FailuresPerWait * LongestWait));

    /// <summary>Whether two points have the same value, which a quadratic would smooth over.</summary>
    public static bool HasPlateau(IEnumerable<Observation> results) =>
        results.Where(result => result.IsFinite).GroupBy(result => result.Value)
            .Any(same => same.Any(result => result.Point != same.First().Point));

    /// <summary>After a generation that was evaluated whole.</summary>
    /// <param name="results">Its results.</param>
    /// <param name="model">If a trial is due, the model of the earlier evaluations.</param>
    public Probation After(Observation[] results, QuadraticModel? model) =>
        !IsDue ? this with { Wait = Wait - 1 }
        : model is not null && Passes(model, results) ? new(Dropped: false)
        : new(Dropped: true, Failures / FailuresPerWait, Math.Min(Failures + 1, FailuresPerWait * LongestWait));

    /// <summary>After a generation that the model helped with.</summary>
    public Probation AfterUse(bool improved) =>
        improved ? default : Failures + 1 < MostMisses ? this with { Failures = Failures + 1 } : new(Dropped: true);

    public Snapshot Save() => Snapshot.Empty.With("dropped", Dropped).With("wait", Wait).With("failures", Failures);

    private static bool Passes(QuadraticModel model, Observation[] results) =>
        results.All(result => result.IsFinite)
        && Response.Tau([.. results.Select(result => result.Value)], [.. results.Select(result => model.Predict(result.Point).Value)]) >= LeastAgreement
        && !HasPlateau(results);
}
