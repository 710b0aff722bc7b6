namespace Cmaes.Functional;

/// <summary>
/// Runs a worker's evaluations. A call keeps its slot until it returns, wanted or not, so a worker whose calls hang stops taking points.
/// A point may wait here only behind a brief evaluation, which hides the round trip, and only for one hold. All others wait with their search,
/// where any worker can take them.
/// </summary>
internal sealed class Workshop(WorkerSetup setup, int messageLimit) : IDisposable
{
    // An answer stays for the rest of its lease in case its reply is lost, but quick evaluations must not pile them up.
    private const int MostKeptAnswers = 4096;

    private readonly Lock gate = new();
    private readonly Dictionary<Guid, Job> jobs = [];
    private readonly HashSet<Job> seated = [];
    private readonly List<Job> waiting = [];
    private readonly Queue<Guid> answered = [];

    public Offer Offer { get; } = new([.. setup.Objectives.Keys], setup.Slots, messageLimit);

    public async Task<Reply> Evaluate(Poll poll)
    {
        Job? job;
        bool starts;
        lock (gate)
        {
            if (jobs.TryGetValue(poll.Job, out job))
            {
                job.Renew(poll.Lease);
                starts = job.Completes(poll.Piece);
            }
            else if ((job = Admit(poll)) is not null)
            {
                starts = seated.Contains(job);
            }
            else
            {
                return new Declined();
            }

            if (job.Wants is { } wants)
            {
                return wants;
            }
        }

        if (starts)
        {
            _ = Serve(job);
        }

        var reply = job.Reply.Task;
        await ((Task)reply.WaitAsync(poll.Hold)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!reply.IsCompleted)
        {
            GiveBack(other => other == job);
        }

        return reply.IsCompleted ? reply.Result : new Running();
    }

    /// <summary>Gives back the last waiting point of a search, which has found a free slot elsewhere.</summary>
    public void Recall(Guid search) => GiveBack(job => job.Search == search);

    public void Abandon(Guid id)
    {
        Job? next = null;
        lock (gate)
        {
            GiveBack(job => job.Id == id);
            if (Forget(id) is { Wants: not null } arriving)
            {
                next = Unseat(arriving);
            }
        }

        _ = Serve(next);
    }

    public void Dispose()
    {
        lock (gate)
        {
            waiting.Clear();
            Array.ForEach([.. jobs.Keys], Abandon);
        }
    }

    private Job? Admit(Poll poll)
    {
        var isAnnounced = poll is { Announced: > 0, Piece: null } && Offer.Takes(poll.Announced);
        var hasSlot = seated.Count < setup.Slots;
        var fits = poll.Point is null ? isAnnounced && hasSlot : hasSlot || MayWait(poll.Search);
        if (!fits || !setup.Objectives.TryGetValue(poll.Objective, out var objective))
        {
            return null;
        }

        var job = jobs[poll.Job] = new(poll, objective, expire: Abandon);
        ICollection<Job> place = hasSlot ? seated : waiting;
        place.Add(job);
        return job;
    }

    // Each search has its own allowance, so one that always has points at hand cannot shut the others out.
    private bool MayWait(Guid search) => waiting.Count(job => job.Search == search) < seated.Count(job => job.IsBrief && job.IsWanted);

    private void GiveBack(Predicate<Job> which)
    {
        lock (gate)
        {
            if (waiting.FindLast(which) is { } job)
            {
                waiting.Remove(job);
                job.Reply.SetResult(new Declined { HasWaited = true });
                Forget(job.Id);
            }
        }
    }

    private Job? Forget(Guid id)
    {
        jobs.Remove(id, out var job);
        job?.Dispose();
        return job;
    }

    /// <summary>Frees a job's slot, and gives the waiting job that takes it.</summary>
    private Job? Unseat(Job job)
    {
        seated.Remove(job);
        if (waiting is not [var next, ..])
        {
            return null;
        }

        waiting.RemoveAt(0);
        seated.Add(next);
        return next;
    }

    /// <summary>Evaluates a job, and then those that inherit its slot.</summary>
    private async Task Serve(Job? job)
    {
        while (job is not null)
        {
            var reply = await Answer(job).ConfigureAwait(false);
            lock (gate)
            {
                job.Reply.SetResult(reply);
                answered.Enqueue(job.Id);
                if (answered.Count > MostKeptAnswers)
                {
                    Forget(answered.Dequeue());
                }

                job = Unseat(job);
            }
        }
    }

    private async Task<Reply> Answer(Job job)
    {
        Reply reply;
        try
        {
            var finished = Finished.Of(await job.Evaluate().ConfigureAwait(false));
            reply = Offer.Takes(finished.Numbers) ? finished : throw new ClusterException(Offer.Refusal("The outcome", finished.Numbers), null);
        }
        catch (Exception error)
        {
            reply = new Fault(error.GetType().ToString(), error.Message, error.ToString());
        }

        // What a cancelled call returns or throws says nothing about its point.
        return job.IsWanted ? reply : new Declined();
    }
}
