namespace Cmaes.Properties.Storage.Upgrading;

/// <summary>A search that went wrong in version 1.0, which wrote its checkpoint and its journal.</summary>
/// <param name="Strategy">The search, which ran with the seed <see cref="FaultyRuns.Seed"/>.</param>
/// <param name="Objective">Takes a point and a standard normal number for its noise.</param>
/// <param name="Saved">The budget at which the checkpoint was saved.</param>
/// <param name="Calls">After how many calls the journal's search was cancelled. Each round was answered backwards, so its last has gaps.</param>
internal sealed record FaultyRun(Strategy Strategy, Func<Vec, double, double> Objective, int Saved, int Calls)
{
    /// <summary>Whether the journal begins at the checkpoint, as a whole one would be too large to keep.</summary>
    public bool BeginsLate { get; init; }

    public Evaluator Evaluator(Action<Vec> called)
    {
        var calls = 0;
        return new Running.Backwards(x =>
        {
            called(Vec.Of(x));
            return Objective(Vec.Of(x), RandomKey.FromSeed(5).For(calls++).Normals(1)[0]);
        }).WithFailuresAsNaN();
    }
}

/// <summary>The searches behind Fixtures/faults-1. Those files are never written again, so no line here may change.</summary>
internal static class FaultyRuns
{
    public const long Seed = 3;

    public static IReadOnlyDictionary<string, FaultyRun> All { get; } = new Dictionary<string, FaultyRun>
    {
        ["rounded-noise"] = new(Box(5, -2, 2).Noisy().Ipop(), (x, noise) => Math.Round(Distance(x, 1) + noise), 300, 700),
        ["rounded-noise-plain"] = new(Cma.Full(Vec.Filled(3, 0), 1), (x, noise) => Math.Round(Distance(x, 1) + noise), 300, 600),
        ["noise-in-501"] = new(Cma.Recommended(Vec.Filled(501, 1), 0.3).Noisy().Ipop(), (x, noise) => Distance(x, 0) / 501 + 0.06 * noise, 600, 30)
        {
            BeginsLate = true,
        },
        ["noisy-sphere"] = new(Cma.Full(Vec.Filled(4, 2), 1).Noisy(), (x, noise) => Distance(x, 0) + 3 * noise, 25, 400),
        ["capped-score"] = new(Box(2, -2, 2).Ipop().Maximizing(), (x, noise) => Math.Min(200, Math.Round(230 - 90 * Distance(x, 1) + 40 * noise)), 250, 600),
        ["constant"] = new(
            Cma.Recommended([0, 0], 1).SubjectToEquality(x => x[0] + x[1] - 3).SubjectToEquality(x => x[0] - x[1] - 1).Ipop(), (_, _) => 1, 200, 500),
        ["g03"] = new(
            Box(10, 0, 1).SubjectToEquality(x => Distance(Vec.Of(x), 0) - 1, 1e-4).Ipop(),
            (x, _) => -x.Aggregate(1.0, (product, xi) => product * Math.Sqrt(10) * xi),
            200,
            405),
        ["g08"] = new(Box(2, 0, 10).SubjectTo(x => x[0] * x[0] - x[1] + 1, x => 1 - x[0] + (x[1] - 4) * (x[1] - 4)).Ipop(), (x, _) => G08(x), 200, 500),
        ["small-valid-region"] = new(Box(5, -5, 5).Ipop(), (x, _) => Distance(x, 3) < 2.25 ? Distance(x, 3) : double.NaN, 300, 700),
        ["growing-sigma"] = new(
            Cma.Recommended(Vec.Filled(44, 1), 1).WithPopulationSize(192), (x, _) => x.Sum(xi => (xi > 0 ? 1e6 : 1) * xi * xi), 20_000, 200)
        {
            BeginsLate = true,
        },
        ["always-throws"] = new(Box(2, -1, 1).Ipop(), (_, _) => throw new InvalidOperationException("No such model."), 30, 63),
        ["tightened"] = new(Cma.Recommended([3], 1).SubjectTo(x => 1 - x[0]).Ipop(), (x, _) => x[0], 100, 150),
        ["warm-start"] = new(
            Cma.Full([0, 0, 0], 1).WithLearningRateAdaptation().WithWarmStart(Diagonal(), share: 1), (x, _) => Distance(x, 1), 70, 150),
        ["warm-start-boxed"] = new(
            Cma.Cholesky([0, 0, 0], 1).WithLearningRateAdaptation().Within(-5, 5).Ipop().WithWarmStart(Diagonal(), share: 1),
            (x, _) => Distance(x, 1),
            70,
            150),
    };

    private static Strategy Box(int n, double lower, double upper) => Cma.Within(Vec.Filled(n, lower), Vec.Filled(n, upper));

    private static double Distance(Vec x, double centre) => x.Sum(xi => (xi - centre) * (xi - centre));

    private static double G08(Vec x) =>
        -Math.Pow(Math.Sin(2 * Math.PI * x[0]), 3) * Math.Sin(2 * Math.PI * x[1]) / (x[0] * x[0] * x[0] * (x[0] + x[1]));

    private static IEnumerable<Candidate> Diagonal() => Enumerable.Range(-4, 9).Select(k => new Candidate([k / 2.0, k / 2.0, k % 2], k * k));
}
