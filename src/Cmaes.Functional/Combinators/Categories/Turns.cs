namespace Cmaes.Functional;

/// <summary>How the evaluations are divided between the leader and its rivals. The less the leader gains, the more they get.</summary>
internal sealed record Turns
{
    /// <summary>The evaluations that rivals get for each of the leader's while that gains much, only adds digits, or gains nothing.</summary>
    private const double WhileGaining = 0.25;
    private const double WhilePolishing = 0.6;
    private const double WhenStalled = 2;

    /// <summary>The rounds' worth of evaluations without a large gain after which the leader is polishing, and without any after which it has stalled.</summary>
    private const int PolishingRounds = 2;
    private const int StalledRounds = 5;

    /// <summary>A gain is large if it is this share of the lead over the best probe.</summary>
    private const double LargeGain = 0.1;

    /// <summary>Each further heat makes it less likely that another category is better, and divides the rivals' share by this much more.</summary>
    private const double Fatigue = 0.5;

    public static Turns None { get; } = new();

    public bool IsRivals { get; private init; }

    /// <summary>The evaluations that are owed to rivals.</summary>
    private double Credit { get; init; }

    /// <summary>The leader's value after its last large gain.</summary>
    private double Mark { get; init; } = double.PositiveInfinity;

    private long SinceLargeGain { get; init; }

    private long SinceGain { get; init; }

    public static Turns Restore(Snapshot saved, bool hasRival) => new()
    {
        IsRivals = saved.GetInteger("rivals", 0, hasRival ? 1 : 0) == 1,
        Credit = saved.GetNumber("credit"),
        Mark = saved.GetNumber("mark"),
        SinceLargeGain = saved.GetInteger("sinceLargeGain", least: 0),
        SinceGain = saved.GetInteger("sinceGain", least: 0),
    };

    public Snapshot Save() => Snapshot.Empty
        .With("rivals", IsRivals)
        .With("credit", Credit)
        .With("mark", Mark)
        .With("sinceLargeGain", SinceLargeGain)
        .With("sinceGain", SinceGain);

    public Turns AfterLeader(int evaluations, Branch before, Branch after, long heats, Menu menu)
    {
        var gained = !ReferenceEquals(after.Best, before.Best);
        var value = after.Best?.Value ?? double.PositiveInfinity;
        var gainedMuch = gained && !(Mark - value <= LargeGain * (after.Scores.Where(score => score > value).DefaultIfEmpty(value).Min() - value));
        var share = menu.IsNoisy ? WhileGaining
            : SinceGain > StalledRounds * menu.RoundSize ? WhenStalled
            : SinceLargeGain > PolishingRounds * menu.RoundSize ? WhilePolishing
            : WhileGaining;
        return this with
        {
            Credit = Credit + evaluations * share / (1 + Fatigue * Math.Max(0, heats - 1)),
            Mark = gainedMuch ? value : Mark,
            SinceLargeGain = gainedMuch ? 0 : SinceLargeGain + evaluations,
            SinceGain = gained ? 0 : SinceGain + evaluations,
        };
    }

    public Turns AfterRival(int evaluations) => this with { Credit = Credit - evaluations };

    /// <summary>A rival's turn lasts a few rounds, as results that come late are lost to a run whose turn has passed.</summary>
    public Turns Next(Entrant leader, bool hasRival, Menu menu) => !hasRival
        ? this with { IsRivals = false, Credit = 0 }
        : this with { IsRivals = leader.IsDone || (Credit > (IsRivals ? 0 : menu.RoundSize) && !leader.IsProbing) };
}
