namespace Cmaes.Functional;

/// <summary>A span of wall-clock time. A <see cref="TimeSpan"/> converts to it. It is no <see cref="Stop"/>, as those are pure.</summary>
public readonly record struct TimeLimit
{
    // About the longest that a timer can be set for. A search notices a longer limit between rounds.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(49);

    private readonly TimeProvider? clock;

    /// <summary>A limit, by default on the system's clock.</summary>
    /// <exception cref="ArgumentException">The duration is negative, and not <see cref="Timeout.InfiniteTimeSpan"/>.</exception>
    public TimeLimit(TimeSpan duration, TimeProvider? clock = null) =>
        (Duration, this.clock) = (duration == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : Require.That(duration, duration >= TimeSpan.Zero, "zero or more"), clock);

    /// <summary>The time allowed.</summary>
    public TimeSpan Duration { get; }

    /// <summary>What measures it.</summary>
    public TimeProvider Clock => clock ?? TimeProvider.System;

    /// <summary>A limit on the system's clock.</summary>
    public static implicit operator TimeLimit(TimeSpan duration) => new(duration);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Duration.TotalSeconds} s");

    internal CancellationTokenSource Start() => new(Duration <= Longest ? Duration : Timeout.InfiniteTimeSpan, Clock);

    internal TimeoutException Exceeded() => new($"The evaluation took longer than {this}.");
}
