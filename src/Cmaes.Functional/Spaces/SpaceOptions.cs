namespace Cmaes.Functional;

/// <summary>How to search a space. Every property is optional.</summary>
public sealed record SpaceOptions
{
    /// <summary>
    /// Makes the strategy from a mean and a σ, as <c>Cma.Full</c> or <c>(mean, sigma) =&gt; Cma.Separable(mean, sigma).Ipop()</c> do. The space adds
    /// its scales, bounds and constraints. Unless given, it is <c>Cma.Auto</c>.
    /// </summary>
    public Func<Vec, double, Strategy>? Strategy { get; init; }

    /// <summary>Whether the objective gives another value each time. Points are then evaluated again and averaged.</summary>
    public bool Noisy { get; init; }

    /// <summary>How many evaluations run at a time; 1 unless set. A function is called on so many threads, and the default strategy keeps them fed.</summary>
    /// <exception cref="ArgumentException">It is below 1.</exception>
    public int Workers { get; init => field = Require.That(value, value >= 1, "at least 1", nameof(Workers)); } = 1;

    /// <summary>
    /// Whether a free worker starts the next trial at once, instead of waiting for the slowest of its round. The run then depends on the order
    /// in which trials finish, so only a journal replays it.
    /// </summary>
    public bool Streaming { get; init; }

    /// <summary>
    /// A file that records each evaluation as it finishes. The search goes on from what it holds, and evaluates none of that again, even if the
    /// space, the budget or the seed has changed since.
    /// </summary>
    public string? Journal { get; init; }

    /// <summary>Whether the journal's failed trials are evaluated again, as after the objective is mended. It covers those from before a change, too.</summary>
    public bool RetryFailures { get; init; }

    /// <summary>Stops the search before the budget is spent, such as <see cref="Functional.Stop.Target"/>.</summary>
    public Stop? Stop { get; init; }

    /// <summary>Is given every state, such as a <see cref="ConsoleProgress"/> or a <see cref="RunHistory"/>.</summary>
    public IProgress<State>? Progress { get; init; }

    /// <summary>Ends the search with the best so far when this much time has passed.</summary>
    public TimeLimit? TimeLimit { get; init; }
}
