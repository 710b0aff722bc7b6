namespace Cmaes.Functional;

/// <summary>The sizes that a run's distribution has had at a few moments, by which the criteria tell why σ has grown or shrunk.</summary>
/// <param name="Record">The run's lowest value.</param>
/// <param name="RecordReach">The reach that it was sampled with.</param>
/// <param name="Newer">The last time that the reach had fallen by <see cref="Contraction"/>, or has been higher since.</param>
/// <param name="Older">The time before that.</param>
internal readonly record struct Milestones(double Record, double RecordReach, (long Count, double Reach) Newer, (long Count, double Reach) Older)
{
    /// <summary>It divides the differences between samples by 16 at a kink, and by 256 at a smooth optimum.</summary>
    public const double Contraction = 16;

    public static Milestones None { get; } = new(double.PositiveInfinity, 0, default, default);

    public static Milestones Restore(Snapshot saved, long count) => new(
        saved.GetNumber("record"),
        saved.GetNumber("recordReach"),
        (saved.GetInteger("newer", 0, count), saved.GetNumber("newerReach")),
        (saved.GetInteger("older", 0, count), saved.GetNumber("olderReach")));

    public Snapshot Save() => Snapshot.Empty
        .With("record", Record)
        .With("recordReach", RecordReach)
        .With("newer", Newer.Count)
        .With("newerReach", Newer.Reach)
        .With("older", Older.Count)
        .With("olderReach", Older.Reach);

    /// <param name="count">The number of generations, with this one.</param>
    /// <param name="best">Its best value.</param>
    /// <param name="reach">What it was sampled with.</param>
    public Milestones After(long count, double best, double reach)
    {
        var next = best < Record ? this with { Record = best, RecordReach = reach } : this;
        return reach > Newer.Reach ? next with { Newer = (count, reach) }
            : reach < Newer.Reach / Contraction ? next with { Newer = (count, reach), Older = Newer }
            : next;
    }
}
