using System.Diagnostics;

namespace Cmaes.Functional;

/// <summary>The workers for one objective. It is refreshed in the background, so a round never waits for a silo that is silent.</summary>
internal sealed class Roster(Route route, string objective, Timing timing)
{
    private readonly Lock gate = new();
    private volatile Member[] members = [];
    private volatile bool everOffered;
    private Task refreshing = Task.CompletedTask;
    private long refreshed;

    public Member[] Ready => [.. members.Where(member => member.Answers && Offers(member))];

    public void RefreshIfDue()
    {
        lock (gate)
        {
            if (refreshing.IsCompleted && (refreshed == 0 || Stopwatch.GetElapsedTime(refreshed) >= timing.Beat))
            {
                (refreshed, refreshing) = (Stopwatch.GetTimestamp(), Task.Run(Refresh));
            }
        }
    }

    /// <summary>The error to end with, if going this long without a worker is too long. A name that looks mistyped gets less time than an outage.</summary>
    public ClusterException? Verdict(TimeSpan withoutWorkers, State? state)
    {
        string[] names = [.. members.SelectMany(member => member.Offer?.Objectives ?? []).Distinct().Order(StringComparer.Ordinal)];
        var unknown = !everOffered && names.Length > 0;
        return unknown && (withoutWorkers >= timing.Patience || withoutWorkers >= timing.WorkerWait)
            ? new(
                $"No worker offers the objective '{objective}'. The workers offer '{string.Join("', '", names)}'. " +
                "Correct the name, or add it to a worker with AddObjective.",
                state)
            : withoutWorkers >= timing.WorkerWait
                ? new(
                    Invariant($"No worker for the objective '{objective}' could be reached for {timing.WorkerWait.TotalSeconds} s. ") +
                    "Start a silo that adds it with AddObjective, or pass a longer workerWait. This exception's State is the last good one.",
                    state,
                    route.Trouble)
                : null;
    }

    /// <summary>The error to end with, if the points are too large for every worker.</summary>
    public ClusterException? Refusal(Samples samples)
    {
        var roomiest = members.Where(Offers).Select(member => member.Offer!).MaxBy(offer => offer.MostNumbers);
        return roomiest is null || roomiest.Takes(samples.Dimension) ? null : new(roomiest.Refusal("A point", samples.Dimension), samples.Asker);
    }

    private bool Offers(Member member) => member.Offer?.Objectives.Contains(objective) is true;

    private async Task Refresh()
    {
        if (await route.Call(relay => relay.Members()).ConfigureAwait(false) is not { } active)
        {
            return;
        }

        var known = members.ToDictionary(member => member.Address);
        members = [.. active.Order().Select(address => known.GetValueOrDefault(address) ?? new(address))];
        foreach (var member in members.Where(member => !member.Answers && member.Asking.IsCompleted))
        {
            member.Asking = Ask(member);
        }
    }

    private async Task Ask(Member member)
    {
        if (await route.Call(relay => relay.Describe(member.Address, timing.WorkerLimit)).ConfigureAwait(false) is { } offer)
        {
            member.Offer = offer;
            if (Offers(member))
            {
                everOffered = true;
            }

            member.Answers = true;
        }
    }
}
