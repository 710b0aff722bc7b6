namespace Cmaes.Functional;

/// <summary>
/// Runs a worker's evaluations. It has no queue: a point waits with its search, where any worker can take it. A call keeps its slot until it
/// returns, wanted or not, so a worker whose calls hang stops taking points.
/// </summary>
internal sealed class Workshop(WorkerSetup setup) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<Guid, Job> jobs = [];
    private int running;

    public Offer Offer { get; } = new([.. setup.Objectives.Keys], setup.Slots);

    public async Task<Reply> Evaluate(Poll poll)
    {
        if (Renew(poll) is not var (job, isNew))
        {
            return new Declined();
        }

        await ((Task)job.Reply.WaitAsync(poll.Hold)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!job.Reply.IsCompleted)
        {
            return new Running();
        }

        // The answer to a long evaluation stays for the rest of its lease, in case this reply is lost.
        if (isNew)
        {
            Abandon(poll.Job);
        }

        return await job.Reply.ConfigureAwait(false);
    }

    public void Abandon(Guid id)
    {
        lock (gate)
        {
            if (jobs.Remove(id, out var job))
            {
                job.Lease.Dispose();
                job.Unwanted.CancelAsync().Ignore();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Array.ForEach([.. jobs.Keys], Abandon);
        }
    }

    private (Job Job, bool IsNew)? Renew(Poll poll)
    {
        lock (gate)
        {
            if (jobs.TryGetValue(poll.Job, out var job))
            {
                job.Lease.Change(poll.Lease, Timeout.InfiniteTimeSpan);
                return (job, false);
            }

            if (poll.Point is not { } point || running >= setup.Slots || !setup.Objectives.TryGetValue(poll.Objective, out var objective))
            {
                return null;
            }

            running++;
            var (id, unwanted) = (poll.Job, new CancellationTokenSource());
            var lease = new Timer(_ => Abandon(id), null, poll.Lease, Timeout.InfiniteTimeSpan);
            return (jobs[id] = new(Task.Run(() => Run(objective, point, unwanted.Token)), lease, unwanted), true);
        }
    }

    private async Task<Reply> Run(Func<Vec, CancellationToken, Task<Outcome>> objective, Vec point, CancellationToken token)
    {
        try
        {
            var outcome = await objective(point, token).ConfigureAwait(false);
            return token.IsCancellationRequested ? new Declined() : new Finished(outcome.Value, outcome.Constraints.ToArray());
        }
        catch (Exception error)
        {
            // What a cancelled call returns or throws says nothing about its point.
            return token.IsCancellationRequested ? new Declined() : new Fault(error.GetType().ToString(), error.Message, error.ToString());
        }
        finally
        {
            lock (gate)
            {
                running--;
            }
        }
    }

    private sealed record Job(Task<Reply> Reply, Timer Lease, CancellationTokenSource Unwanted);
}
