namespace Cmaes.Functional;

/// <summary>
/// Decides which worker gets which point, over all calls that are under way. A free slot takes the next waiting point, or else a second copy of
/// one whose worker is silent or overdue; the first answer counts. While evaluations are brief, a busy slot is sent its next point ahead, and has
/// to give it back if another slot runs out of work. It waits for nothing, and its caller holds a lock.
/// </summary>
internal sealed class Dispatch(Route route, Timing timing)
{
    // A point that crashes its worker must not take the whole cluster down.
    private const int MostWorkersForAPoint = 3;

    private readonly Queue<OpenPoint> waiting = [];
    private readonly HashSet<OpenPoint> underWay = [];
    private TimeSpan longest;

    /// <summary>What tells this evaluator's points from others' at a worker.</summary>
    public Guid Search { get; } = Guid.NewGuid();

    /// <summary>Whether the latest evaluation was brief.</summary>
    public bool IsBrief { get; private set; }

    public bool HearsFromAWorker => underWay.Any(point => point.Attempts.Exists(attempt => !attempt.InDoubt));

    public void Add(Order order) => Array.ForEach(order.Points, waiting.Enqueue);

    public void Remove(Order order)
    {
        foreach (var point in order.Points.Where(point => !point.IsClosed))
        {
            Close(point);
        }

        DropClosed();
    }

    /// <summary>The attempts to start now. The least loaded worker goes first, so that a small population spreads over machines before it shares their cores.</summary>
    /// <param name="workers">Those that answer.</param>
    /// <param name="rescues">Whether to look for stalled points, which takes a pass over all that are under way.</param>
    public List<Attempt> Fill(Member[] workers, bool rescues)
    {
        static double Share(Member worker) => (double)worker.Load / worker.Offer!.Slots;
        var attempts = new List<Attempt>();
        var emptiest = new PriorityQueue<Member, double>(workers.Select(worker => (worker, Share(worker))));
        while (emptiest.TryDequeue(out var worker, out _))
        {
            if ((NextFor(worker) ?? (rescues ? Stalled(worker) : null)) is { } point)
            {
                attempts.Add(Assign(point, worker));
                emptiest.Enqueue(worker, Share(worker));
            }
        }

        Recall(workers);
        return attempts;
    }

    /// <summary>Takes in how an attempt has ended. Its slot is freed apart from this.</summary>
    public void Settle(Attempt attempt, Task<Reply> run)
    {
        var point = attempt.Point;
        point.Attempts.Remove(attempt);
        var error = run.Exception?.InnerException;
        if (point.IsClosed)
        {
            return;
        }

        if (!run.IsCompletedSuccessfully)
        {
            Remove(point.Order);
            point.Order.End(error ?? new TaskCanceledException(run));
            return;
        }

        switch (run.Result)
        {
            case Finished finished:
                longest = attempt.Age > longest ? attempt.Age : longest;
                IsBrief = attempt.Age < timing.Brief;
                Close(point);
                point.Order.Report(point.Index, finished);
                return;
            case Fault fault:
                Fail(point, new RemoteObjectiveException(attempt.Worker.ToString(), fault));
                return;
            case Unreachable:
                point.Lost.Add(attempt.Worker);
                break;
        }

        if (point.Lost.Count >= MostWorkersForAPoint)
        {
            var message = $"The workers at {string.Join(", ", point.Lost)} were each lost while they had this point. It may crash them: see their logs.";
            Fail(point, new ClusterException(message, point.Order.Samples.Asker));
        }
        else if (point.Attempts.Count == 0)
        {
            underWay.Remove(point);
            waiting.Enqueue(point);
        }
    }

    private OpenPoint? NextFor(Member worker)
    {
        DropClosed();
        if (!waiting.TryPeek(out var point) || !worker.Offer!.Takes(point.Order.Samples.Dimension))
        {
            return null;
        }

        // A point that has lost a worker never waits behind another, where it could be blamed for that one's crash.
        var goesAhead = IsBrief && worker.Offer.IsCurrent && worker.Load < 2L * worker.Offer.Slots && !point.IsLarge && point.Lost.Count == 0;
        return worker.FreeSlots > 0 || goesAhead ? waiting.Dequeue() : null;
    }

    private OpenPoint? Stalled(Member helper) => helper.FreeSlots <= 0 ? null : underWay.FirstOrDefault(point =>
        point.Attempts.Count + point.Lost.Count < MostWorkersForAPoint &&
        helper.Offer!.Takes(point.Order.Samples.Dimension) &&
        point.Attempts.TrueForAll(attempt => attempt.Worker != helper && (attempt.InDoubt || IsOverdue(attempt))));

    // Until an attempt has finished, nothing says how long is too long.
    private bool IsOverdue(Attempt attempt) => longest > TimeSpan.Zero && attempt.Age > timing.Overdue(longest);

    private Attempt Assign(OpenPoint point, Member worker)
    {
        var attempt = new Attempt(point, worker, route, timing);
        point.Attempts.Add(attempt);
        underWay.Add(point);
        worker.Load++;
        return attempt;
    }

    /// <summary>Calls back a point that was sent ahead for each slot that is left idle.</summary>
    private void Recall(Member[] workers)
    {
        var idle = workers.Sum(worker => (long)Math.Max(worker.FreeSlots, 0) - worker.Recalled);
        foreach (var worker in workers)
        {
            for (; idle > 0 && worker.Recalled < -worker.FreeSlots; idle--)
            {
                worker.Recalled++;
                route.Recall(worker.Address, Search);
            }
        }
    }

    private void Fail(OpenPoint point, Exception error)
    {
        Close(point);
        point.Order.Fail(point.Index, error);
    }

    private void Close(OpenPoint point)
    {
        point.Close();
        underWay.Remove(point);
    }

    private void DropClosed()
    {
        while (waiting.TryPeek(out var point) && point.IsClosed)
        {
            waiting.Dequeue();
        }
    }
}
