namespace Cmaes.Functional;

/// <summary>Calls a relay, and changes to another when that one fails.</summary>
internal sealed class Route(Func<long, IRelay> relays, Timing timing)
{
    private long key;

    /// <summary>Why a relay last failed; null if one has replied since.</summary>
    public Exception? Trouble { get; private set; }

    /// <summary>The reply; null if the relay failed or was silent.</summary>
    public async Task<T?> Call<T>(Func<IRelay, Task<T>> call, CancellationToken token = default)
        where T : class?
    {
        var used = Volatile.Read(ref key);
        try
        {
            var pending = call(relays(used));
            pending.Ignore();
            var reply = await pending.WaitAsync(timing.RelayLimit, token).ConfigureAwait(false);
            Trouble = null;
            return reply;
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            Trouble = error;
            Interlocked.CompareExchange(ref key, used + 1, used);
            return null;
        }
    }

    /// <summary>Tells a worker that a job is no longer wanted. If the message is lost, the job's lease ends it.</summary>
    public void Abandon(SiloAddress worker, Guid job) => Task.Run(() => relays(Volatile.Read(ref key)).Abandon(worker, job)).Ignore();

    /// <summary>Asks a worker to give back one point that waits there. If the message is lost, the point comes back after its hold.</summary>
    public void Recall(SiloAddress worker, Guid search) => Task.Run(() => relays(Volatile.Read(ref key)).Recall(worker, search)).Ignore();
}
