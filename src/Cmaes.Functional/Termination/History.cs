namespace Cmaes.Functional;

/// <summary>
/// The best and median value of a run's recent generations, and what else the criteria need to know of its past.
/// Full chunks are shared between states, so a generation copies only the short tail.
/// </summary>
internal sealed record History
{
    /// <summary>The furthest that any criterion looks back.</summary>
    public const int Capacity = 20_000;

    private const int ChunkGenerations = 16;
    private const int LevelGenerations = 9;
    private const int MostChunks = Capacity / ChunkGenerations;

    public static History Empty { get; } = new();

    /// <summary>The number of generations so far, forgotten ones included.</summary>
    public long Count { get; private init; }

    /// <summary>The worst finite value of the latest generation; +∞ if it had none.</summary>
    public double Worst { get; private init; }

    /// <summary>How many generations in a row, up to the latest, were flat (B.4).</summary>
    public long FlatStreak { get; private init; }

    /// <summary>How many generations in a row, up to the latest, had no finite value.</summary>
    public long FailedStreak { get; private init; }

    /// <summary>The run's initial <see cref="Distribution.Reach"/>.</summary>
    public double FirstReach { get; private init; }

    /// <summary>The reach that the latest generation was sampled with.</summary>
    public double LastReach { get; private init; }

    /// <summary>The size of the first values that were finite and not 0; until then 0.</summary>
    public double FirstMagnitude { get; private init; }

    public Milestones Milestones { get; private init; } = Milestones.None;

    /// <summary>The largest reach that has proved useful: the first, or the one that found the best value.</summary>
    public double UsefulReach => Math.Max(FirstReach, Milestones.RecordReach);

    // Both hold (best, median) pairs, oldest first.
    private ValueList<Vec> Chunks { get; init; }

    private Vec Tail { get; init; }

    /// <summary>B.4: the best value equals the one at rank ⌈0.7 λ⌉.</summary>
    public static bool IsFlat(Population told) => told.CostAtRank(0) == told.CostAtRank((int)((7L * told.Count + 9) / 10) - 1);

    public static bool HasFailed(Population told) => double.IsPositiveInfinity(told.CostAtRank(0));

    /// <summary>Whether the run's latest generation had no finite value.</summary>
    public static bool HasFailedLast(State state) => state.Innermost.Tally.History.FailedStreak > 0;

    public static History Restore(Snapshot saved)
    {
        var count = saved.GetInteger("generations", least: 0);
        var full = (int)Math.Min(count / ChunkGenerations, MostChunks) * 2 * ChunkGenerations;
        var pairs = saved.GetVec("bestAndMedian", full + 2 * (int)(count % ChunkGenerations));
        return new()
        {
            Count = count,
            Worst = saved.GetNumber("worst"),
            FlatStreak = saved.GetInteger("flatStreak", 0, count),
            FailedStreak = saved.GetInteger("failedStreak", 0, count),
            FirstReach = saved.GetNumber("firstReach"),
            LastReach = saved.Has("lastReach") ? saved.GetNumber("lastReach") : double.PositiveInfinity,
            FirstMagnitude = saved.GetNumber("firstMagnitude"),
            Milestones = saved.Has("milestones") ? Milestones.Restore(saved.GetChild("milestones"), count) : Milestones.None,
            Chunks = [.. pairs.Take(full).Chunk(2 * ChunkGenerations).Select(Vec.Own)],
            Tail = Vec.Of(pairs.AsSpan()[full..]),
        };
    }

    public Snapshot Save() => Snapshot.Empty
        .With("generations", Count)
        .With("worst", Worst)
        .With("flatStreak", FlatStreak)
        .With("failedStreak", FailedStreak)
        .With("firstReach", FirstReach)
        .With("lastReach", LastReach)
        .With("firstMagnitude", FirstMagnitude)
        .With("milestones", Milestones.Save())
        .With("bestAndMedian", Vec.From(Chunks.SelectMany(chunk => chunk).Concat(Tail)));

    public History After(Population told, Distribution sampled)
    {
        var (best, worst, failed) = (told.CostAtRank(0), WorstFinite(told), HasFailed(told));
        var tail = Vec.Own([.. Tail.AsSpan(), best, told.CostAtRank(told.Count / 2)]);
        var full = tail.Count == 2 * ChunkGenerations;
        var reach = sampled.Reach;
        return new()
        {
            Count = Count + 1,
            Worst = worst,
            FlatStreak = !failed && IsFlat(told) ? FlatStreak + 1 : 0,
            FailedStreak = failed ? FailedStreak + 1 : 0,
            FirstReach = Count == 0 ? reach : FirstReach,
            LastReach = reach,
            Milestones = Milestones.After(Count + 1, best, reach),
            FirstMagnitude = FirstMagnitude == 0 && double.IsFinite(best) ? Math.Max(Math.Abs(best), Math.Abs(worst)) : FirstMagnitude,
            Chunks = full ? new([.. Chunks.AsSpan()[(Chunks.Count == MostChunks ? 1 : 0)..], tail]) : Chunks,
            Tail = full ? default : tail,
        };
    }

    /// <summary>The best value of the generation <paramref name="age"/> before the latest.</summary>
    public double Best(int age) => 2 * age < Tail.Count ? Tail[Tail.Count - 2 * age - 2] : At(age, 0);

    /// <summary>The median value of the generation <paramref name="age"/> before the latest.</summary>
    public double Median(int age) => At(age, 1);

    /// <summary>Whether there have been that many generations, and their best values and one more value lie within a range.</summary>
    public bool BestsSpanAtMost(double range, int generations, double including)
    {
        var (least, most, within) = (including, including, Count >= generations);
        for (var age = 0; within && age < generations; age++)
        {
            (least, most) = (Math.Min(least, Best(age)), Math.Max(most, Best(age)));
            within = most - least <= range;
        }

        return within;
    }

    /// <summary>The usual value of the last samples, which unlike their best does not reward luck; +∞ before the first.</summary>
    public double Level => Count == 0 ? double.PositiveInfinity : MedianOfMedians(0, (int)Math.Min(Count, LevelGenerations));

    public double MedianOfBests(int youngest, int generations) => Median(youngest, generations, 0);

    public double MedianOfMedians(int youngest, int generations) => Median(youngest, generations, 1);

    private static double WorstFinite(Population told)
    {
        var rank = told.Count - 1;
        while (rank > 0 && double.IsPositiveInfinity(told.CostAtRank(rank)))
        {
            rank--;
        }

        return told.CostAtRank(rank);
    }

    private double Median(int youngest, int generations, int column)
    {
        using var scratch = new Workspace(generations);
        for (var k = 0; k < generations; k++)
        {
            scratch.Span[k] = At(youngest + k, column);
        }

        scratch.Span.Sort();
        return scratch.Span[generations / 2];
    }

    private double At(int age, int column)
    {
        var (chunk, offset) = Math.DivRem(Chunks.Count * ChunkGenerations + Tail.Count / 2 - 1 - age, ChunkGenerations);
        return (chunk == Chunks.Count ? Tail : Chunks[chunk])[2 * offset + column];
    }
}
