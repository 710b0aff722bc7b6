using System.Collections.Immutable;

namespace Cmaes.Functional;

/// <summary>A state's round on its way: how many of its points are handed out, and which finished trials wait to be told.</summary>
internal sealed record OpenRound
{
    /// <summary>A point from more generations ago than this may lie far out, so it is told as an injected one.</summary>
    private const int LongestFresh = 3;

    private readonly Uncompared<Lazy<RoundPlan>> plan;

    /// <param name="state">The state that asks.</param>
    /// <param name="firstNumber">The number of the first trial that it hands out.</param>
    public OpenRound(State state, long firstNumber)
    {
        State = state;
        FirstNumber = firstNumber;
        RecentFrom = firstNumber;
        Ended = state.Ended.OrNull();
        plan = new(new(() => new(state), LazyThreadSafetyMode.PublicationOnly));
    }

    public State State { get; }

    public StopReason? Ended { get; }

    /// <summary>The number of the first trial of the round before.</summary>
    public long RecentFrom { get; private init; }

    public IEnumerable<Arrival> Waiting => Arrivals;

    /// <summary>The point that is handed out next, if that is one of the round's own.</summary>
    public Vec? NextOwn => Ended is not null ? null
        : Reopened.Count > 0 ? State.Ask()[Reopened[0]]
        : Handed < Plan.Count ? State.Ask()[Plan.PlaceAt(Handed)]
        : null as Vec?;

    private RoundPlan Plan => plan.Value.Value;

    private long FirstNumber { get; }

    /// <summary>How many points are handed out: first the round's own, then spare ones.</summary>
    private int Handed { get; init; }

    /// <summary>The places whose trials were withdrawn.</summary>
    private ValueList<int> Reopened { get; init; }

    private ImmutableList<Arrival> Arrivals { get; init; } = [];

    /// <summary>How many of the arrivals fill an awaited place.</summary>
    private int AwaitedArrivals { get; init; }

    public static OpenRound Restore(State state, Snapshot saved)
    {
        var round = new OpenRound(state, saved.GetInteger("firstNumber", least: 0))
        {
            RecentFrom = saved.GetInteger("recentFrom", least: 0),
            Handed = (int)saved.GetInteger("handed", 0, int.MaxValue),
            Reopened = [.. saved.GetList("reopened").Select(item => (int)item.GetInteger("place", 0, state.Ask().Count - 1))],
        };
        return saved.GetList("arrivals").Aggregate(round, (open, item) => open.With(Arrival.Restore(item, state.Strategy.Dimension)));
    }

    public Snapshot Save() => Snapshot.Empty
        .With("firstNumber", FirstNumber)
        .With("recentFrom", RecentFrom)
        .With("handed", Handed)
        .With("reopened", Reopened.Select(place => Snapshot.Empty.With("place", place)))
        .With("arrivals", Arrivals.Select(arrival => arrival.Save()));

    public bool Equals(OpenRound? other) =>
        other is not null
        && (FirstNumber, RecentFrom, Handed, State) == (other.FirstNumber, other.RecentFrom, other.Handed, other.State)
        && Reopened.Equals(other.Reopened)
        && Arrivals.SequenceEqual(other.Arrivals);

    public override int GetHashCode() => HashCode.Combine(State, Handed);

    /// <summary>The next point as a trial with this number; null while only the missing probes can bring the round further.</summary>
    public (OpenRound Round, Issued Issued)? HandOut(long number)
    {
        if (Ended is not null)
        {
            return null;
        }

        if (Reopened.Count > 0)
        {
            return (this with { Reopened = [.. Reopened.Skip(1)] }, Issue(number, State.Ask()[Reopened[0]], Reopened[0]));
        }

        var next = this with { Handed = Handed + 1 };
        if (Handed < Plan.Count)
        {
            var place = Plan.PlaceAt(Handed);
            return (next, Issue(number, State.Ask()[place], place));
        }

        var lacksOnlyProbes = AwaitedArrivals < Plan.AwaitedCount && HasEnough(Plan.Count);
        return !lacksOnlyProbes && Plan.Spare(Handed - Plan.Count) is { } spare ? (next, Issue(number, spare, Issued.Spare)) : null;
    }

    public Issued Issue(long number, Vec point, int place) => new(new(number, point), State.Restarts, State.Generation, place);

    public OpenRound Withdrawing(Issued issued) => IsOwn(issued) ? this with { Reopened = Reopened.Add(issued.Place) } : this;

    public OpenRound With(Arrival arrival) =>
        this with { Arrivals = Arrivals.Add(arrival), AwaitedArrivals = AwaitedArrivals + (IsAwaited(arrival) ? 1 : 0) };

    /// <summary>With <see cref="NextOwn"/> answered by an earlier trial, which is then not told in another place as well.</summary>
    public OpenRound Recalling(Outcome outcome, double violation)
    {
        var (round, issued) = HandOut(FirstNumber)!.Value;
        var others = Arrivals.RemoveAll(arrival => !IsOwn(arrival.Issued) && arrival.Issued.Trial.Point == issued.Trial.Point);
        return (round with { Arrivals = others }).With(new(issued, outcome, violation));
    }

    /// <summary>
    /// Whether the state can be told. Results are stale by as many rounds as pass while they are under way, and several rounds of that make σ
    /// grow without end. So a round also takes as many results as there are trials under way.
    /// </summary>
    public bool IsDue(int underWay) =>
        Ended is null
        && Arrivals.Count > 0
        && AwaitedArrivals == Plan.AwaitedCount
        && HasEnough(Plan.LearnsFromAnyPoint || Plan.AwaitedCount == Plan.Count ? Plan.Count : Math.Max(Plan.Count, underWay));

    /// <summary>The next state's round, which keeps the arrivals that may still be told.</summary>
    public OpenRound Closed(long nextNumber)
    {
        var usable = Arrivals.Where(arrival => IsOfThisRun(arrival) && !IsAwaited(arrival)).ToArray();
        var free = Plan.Count - Plan.AwaitedCount;
        var queues = Plan.LearnsFromAnyPoint || free == 0;
        Arrival[] chosen = queues ? [.. usable.OrderByDescending(arrival => IsOwn(arrival.Issued)).Take(free)] : Extremes(usable, free);
        var told = State.Tell(Placed([.. Arrivals.Where(IsAwaited), .. chosen]));
        var left = Arrivals.Where(arrival => !IsAwaited(arrival)).Except(chosen)
            .ToLookup(arrival => queues && (arrival.Issued.Run == told.Restarts || arrival.Issued.Place == Issued.Unasked));
        var next = new OpenRound(told, nextNumber) { RecentFrom = FirstNumber };
        return left[true].Aggregate(next, (round, arrival) => round.With(arrival));
    }

    private bool HasEnough(int count) => Arrivals.Count >= count && Arrivals.Count(IsOfThisRun) >= count;

    private bool IsOwn(Issued issued) => issued.Trial.Number >= FirstNumber && issued.Place >= 0;

    private bool IsAwaited(Arrival arrival) => IsOwn(arrival.Issued) && Plan.IsAwaited(arrival.Issued.Place);

    // A point of a finished run would draw the new one back to where that ended.
    private bool IsOfThisRun(Arrival arrival) => arrival.Issued.Run == State.Restarts || arrival.Issued.Place == Issued.Unasked;

    /// <summary>The best and the worst, half each. Those between would get next to no weight in a larger population.</summary>
    private Arrival[] Extremes(Arrival[] arrivals, int count)
    {
        if (arrivals.Length == count)
        {
            return arrivals;
        }

        var sign = State.Strategy.Maximizes ? -1 : 1;
        Arrival[] ranked =
            [.. arrivals.OrderBy(arrival => (double.IsNaN(arrival.Outcome.Value), arrival.Violation, Ranks.Cost(sign * arrival.Outcome.Value)))];
        var worst = count / 2;
        return [.. arrivals.Intersect([.. ranked[..(count - worst)], .. ranked[^worst..]])];
    }

    /// <summary>The round's own trials in their places, and the others in the places of those that are still under way.</summary>
    private Population Placed(Arrival[] arrivals)
    {
        var samples = State.Ask();
        var own = arrivals.Where(arrival => IsOwn(arrival.Issued)).ToDictionary(arrival => arrival.Issued.Place);
        var others = new Queue<Arrival>(arrivals.Where(arrival => !IsOwn(arrival.Issued)));
        return samples.With(Enumerable.Range(0, samples.Count).Select(place =>
        {
            var (issued, outcome, _) = own.GetValueOrDefault(place) ?? others.Dequeue();
            var mayLieFar = issued.Place == Issued.Unasked || State.Generation - issued.Generation > LongestFresh;
            return issued.Trial.Point == samples[place] ? outcome : outcome with { StandIn = new(issued.Trial.Point, mayLieFar) };
        }));
    }
}
