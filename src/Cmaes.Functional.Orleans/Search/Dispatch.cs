using System.Diagnostics;
using System.Threading.Channels;

namespace Cmaes.Functional;

/// <summary>
/// One round. A free slot takes the next waiting point, or else a second copy of one whose worker is silent or overdue; the first answer counts.
/// Attempts post what happens to them as actions, which one loop carries out, so nothing here needs a lock.
/// </summary>
internal sealed class Dispatch(ClusterEvaluator cluster, Assignment work)
{
    // A point that crashes its worker must not take the whole cluster down.
    private const int MostWorkersForAPoint = 3;

    private readonly Channel<Action> events = Channel.CreateUnbounded<Action>(new() { SingleReader = true });
    private readonly Queue<int> waiting = new(work.Indices);
    private readonly Dictionary<int, OpenPoint> open = work.Indices.ToDictionary(index => index, _ => new OpenPoint());
    private readonly Dictionary<Member, int> load = [];
    private long looked = Stopwatch.GetTimestamp();
    private TimeSpan withoutWorkers;

    public async Task Run(CancellationToken token)
    {
        using var ticks = new Timer(_ => Post(() => { }), null, Timing.Tick, Timing.Tick);
        try
        {
            while (open.Count > 0 && !token.IsCancellationRequested)
            {
                cluster.Roster.RefreshIfDue();
                var workers = cluster.Roster.Ready;
                RequireWorkers(workers);
                Fill(workers);
                await events.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false);
                while (events.Reader.TryRead(out var handle))
                {
                    handle();
                }
            }
        }
        finally
        {
            Array.ForEach([.. open.Keys], Close);
        }
    }

    private void RequireWorkers(Member[] workers)
    {
        // A long gap means that this process was paused, which says nothing about the workers.
        var gap = TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(looked).Ticks, 4 * Timing.Tick.Ticks));
        looked = Stopwatch.GetTimestamp();
        if (workers.Length > 0 || open.Values.Any(point => point.Attempts.Any(attempt => !attempt.InDoubt)))
        {
            withoutWorkers = TimeSpan.Zero;
        }
        else if (cluster.Roster.Verdict(withoutWorkers += gap, work.Samples.Asker) is { } error)
        {
            throw error;
        }
    }

    /// <summary>The least loaded worker goes first, so that a small population spreads over machines before it shares their cores.</summary>
    private void Fill(Member[] workers)
    {
        double Share(Member worker) => (double)load.GetValueOrDefault(worker) / worker.Offer!.Slots;
        var free = new PriorityQueue<Member, double>(workers.Select(worker => (worker, Share(worker))));
        while (free.TryDequeue(out var worker, out var share) && share < 1)
        {
            if ((waiting.TryDequeue(out var index) ? index : Stalled(worker)) is { } next)
            {
                Start(new(next, worker));
                free.Enqueue(worker, Share(worker));
            }
        }
    }

    private int? Stalled(Member helper) => open
        .Where(entry => entry.Value.Attempts.Count + entry.Value.Lost.Count < MostWorkersForAPoint)
        .Where(entry => entry.Value.Attempts.All(attempt => attempt.Worker != helper && (attempt.InDoubt || cluster.IsOverdue(attempt))))
        .Select(entry => (int?)entry.Key)
        .FirstOrDefault();

    private void Start(Attempt attempt)
    {
        var point = open[attempt.Index];
        point.Attempts.Add(attempt);
        load[attempt.Worker] = load.GetValueOrDefault(attempt.Worker) + 1;
        _ = Task.Run(() => Follow(attempt, point.Unwanted.Token));
    }

    private async Task Follow(Attempt attempt, CancellationToken token)
    {
        var run = cluster.Run(attempt, work.Samples, token);
        await ((Task)run).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Post(() => Settle(attempt, run));
        if (run is { IsCompletedSuccessfully: true, Result: Declined })
        {
            await Task.Delay(Timing.Tick, CancellationToken.None).ConfigureAwait(false);
        }

        Post(() => load[attempt.Worker]--);
    }

    private void Settle(Attempt attempt, Task<Reply> run)
    {
        if (!open.TryGetValue(attempt.Index, out var point))
        {
            return;
        }

        point.Attempts.Remove(attempt);
        switch (run.GetAwaiter().GetResult())
        {
            case Finished finished:
                Close(attempt.Index);
                work.Report(attempt.Index, new(finished.Value, finished.Constraints));
                return;
            case Fault fault:
                Fail(attempt.Index, new RemoteObjectiveException(attempt.Worker.ToString(), fault));
                return;
            case Unreachable:
                point.Lost.Add(attempt.Worker);
                break;
        }

        if (point.Lost.Count >= MostWorkersForAPoint)
        {
            var message = $"The workers at {string.Join(", ", point.Lost)} were each lost while they had this point. It may crash them: see their logs.";
            Fail(attempt.Index, new ClusterException(message, work.Samples.Asker));
        }
        else if (point.Attempts.Count == 0)
        {
            waiting.Enqueue(attempt.Index);
        }
    }

    private void Fail(int index, Exception error)
    {
        Close(index);
        work.Fail(index, error);
    }

    private void Close(int index)
    {
        if (open.Remove(index, out var point) && point.Attempts.Count > 0)
        {
            point.Unwanted.CancelAsync().Ignore();
        }
    }

    private void Post(Action happened) => events.Writer.TryWrite(happened);

    private sealed record OpenPoint(List<Attempt> Attempts, List<Member> Lost, CancellationTokenSource Unwanted)
    {
        public OpenPoint()
            : this([], [], new())
        {
        }
    }
}
