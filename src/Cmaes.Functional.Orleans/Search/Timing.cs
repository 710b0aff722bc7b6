namespace Cmaes.Functional;

/// <summary>The protocol's times, all from the user's two.</summary>
internal sealed record Timing(TimeSpan Patience, TimeSpan WorkerWait)
{
    /// <summary>How often a search looks for new workers and overdue points, and how long a slot that declined is left alone.</summary>
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    /// <summary>How often a running evaluation and the cluster's members are asked after.</summary>
    public TimeSpan Beat => TimeSpan.FromSeconds(Math.Min(Patience.TotalSeconds / 10, 1));

    /// <summary>How long a relay waits for a worker.</summary>
    public TimeSpan WorkerLimit => Beat + Patience / 5;

    /// <summary>How long the search waits for a relay. It is longer, so that a silent relay can be told from a silent worker.</summary>
    public TimeSpan RelayLimit => WorkerLimit + Patience / 5;

    /// <summary>Up to this length of an evaluation, the next point is sent ahead. Beside a longer one the round trip hardly counts.</summary>
    public TimeSpan Brief => Beat / 2;

    public TimeSpan Lease => 6 * Patience;

    /// <summary>When an evaluation may have hung, given the longest that has finished.</summary>
    public TimeSpan Overdue(TimeSpan longest) => 4 * longest > Patience ? 4 * longest : Patience;
}
