namespace Cmaes.Functional;

/// <summary>What ends one run of a search early: the caller's token, or its time limit, which counts from here.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly TimeLimit? limit;
    private readonly CancellationTokenSource? timer;
    private readonly CancellationTokenSource? either;
    private readonly long started;

    public Interruption(TimeLimit? limit, CancellationToken caller)
    {
        this.limit = limit;
        Caller = caller;
        started = limit?.Clock.GetTimestamp() ?? 0;
        timer = limit?.Start();
        either = timer is null ? null : CancellationTokenSource.CreateLinkedTokenSource(caller, timer.Token);
    }

    public static StopReason Cancelled { get; } = new(StopKind.Cancelled, "The search was cancelled. To search on, continue from the final state.");

    public CancellationToken Caller { get; }

    /// <summary>The token of both. A timer fires late when the thread pool is busy, so this also reads the clock.</summary>
    public CancellationToken Token()
    {
        if (limit is { } allowed && allowed.Clock.GetElapsedTime(started) >= allowed.Duration)
        {
            either!.Cancel();
        }

        return either?.Token ?? Caller;
    }

    /// <summary>Why the token is cancelled.</summary>
    public StopReason Reason() => Caller.IsCancellationRequested
        ? Cancelled
        : new(StopKind.TimeLimit, $"The time limit of {limit} is reached. To search on, continue from the final state.");

    public void Dispose()
    {
        either?.Dispose();
        timer?.Dispose();
    }
}
