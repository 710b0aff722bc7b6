using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Cmaes.Functional;

/// <summary>Runs the attempts that the <see cref="Dispatch"/> decides on, and keeps the time for it. Calls may overlap, and then share the workers' slots.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds no handle, and the timer ends with the last call.")]
internal sealed class ClusterEvaluator(Route route, string objective, Timing timing) : Evaluator
{
    private readonly Lock gate = new();
    private readonly Dispatch dispatch = new(route, timing);
    private readonly HashSet<Order> orders = [];
    private readonly SemaphoreSlim lanes = new(Upload.Lanes);
    private Timer? ticks;
    private long looked;

    public Roster Roster { get; } = new(route, objective, timing);

    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(work);
        if (cancellationToken.IsCancellationRequested)
        {
            return;
        }

        var order = new Order(work);
        Open(order);
        try
        {
            // The caller may be a grain or have a synchronization context, and neither may become the attempts'.
            ThreadPool.UnsafeQueueUserWorkItem(_ => Advance(), null);
            await order.Deliver(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Close(order);
        }
    }

    private void Open(Order order)
    {
        lock (gate)
        {
            if (orders.Count == 0)
            {
                looked = Stopwatch.GetTimestamp();
                ticks = new(_ => Tick(), null, Timing.Tick, Timing.Tick);
            }

            orders.Add(order);
            dispatch.Add(order);
        }
    }

    private void Close(Order order)
    {
        lock (gate)
        {
            orders.Remove(order);
            dispatch.Remove(order);
            if (orders.Count == 0)
            {
                ticks?.Dispose();
            }
        }
    }

    private void Tick()
    {
        lock (gate)
        {
            // A long gap means that this process was paused, which says nothing about the workers.
            var gap = TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(looked).Ticks, 4 * Timing.Tick.Ticks));
            looked = Stopwatch.GetTimestamp();
            var workers = Roster.Ready;
            var isServed = workers.Length > 0 || dispatch.HearsFromAWorker;
            foreach (var order in orders)
            {
                order.WithoutWorkers = isServed ? TimeSpan.Zero : order.WithoutWorkers + gap;
                if ((isServed ? Roster.Refusal(order.Samples) : Roster.Verdict(order.WithoutWorkers, order.Samples.Asker)) is { } error)
                {
                    order.End(error);
                }
            }

            // A recall that overtook its point has found nothing, and is made again.
            Array.ForEach(workers, worker => worker.Recalled = 0);
        }

        Advance(rescues: true);
    }

    private void Advance(bool rescues = false)
    {
        Roster.RefreshIfDue();
        List<Attempt> attempts;
        bool isBrief;
        lock (gate)
        {
            attempts = dispatch.Fill(Roster.Ready, rescues);
            isBrief = dispatch.IsBrief;
        }

        foreach (var attempt in attempts)
        {
            _ = Follow(attempt, new(Guid.NewGuid(), objective, null, timing.Beat, timing.Lease) { Search = dispatch.Search, IsBrief = isBrief });
        }
    }

    private async Task Follow(Attempt attempt, Poll question)
    {
        // Yielding keeps a series of immediate replies from growing the stack.
        var run = attempt.Run(question, lanes);
        await ((Task)run).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);

        // A slot that others have taken is left alone for a while.
        var isTaken = run is { IsCompletedSuccessfully: true, Result: Declined { HasWaited: false } };
        lock (gate)
        {
            dispatch.Settle(attempt, run);
            if (!isTaken)
            {
                attempt.Worker.Release();
            }
        }

        Advance();
        if (isTaken)
        {
            await Task.Delay(Timing.Tick).ConfigureAwait(false);
            lock (gate)
            {
                attempt.Worker.Release();
            }

            Advance();
        }
    }
}
