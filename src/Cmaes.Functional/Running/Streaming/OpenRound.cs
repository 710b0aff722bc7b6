using System.Collections.Immutable;

namespace Cmaes.Functional;

/// <summary>A state's round on its way: how many of its points are handed out, and which finished trials wait to be told.</summary>
internal sealed record OpenRound
{
    /// <summary>A point from more generations ago than this may lie far out, so it is told as an injected one. A model takes it as it is.</summary>
    public const int LongestFresh = 8;

    private readonly Uncompared<Lazy<RoundPlan>> plan;

    /// <param name="state">The state that asks.</param>
    /// <param name="firstNumber">The number of the first trial that it hands out.</param>
    /// <param name="workers">How many trials are expected under way.</param>
    public OpenRound(State state, long firstNumber, int workers)
    {
        var sized = RoundPlan.Sized(state, workers);
        State = sized;
        FirstNumber = firstNumber;
        Workers = workers;
        Ended = sized.Ended.OrNull();
        plan = new(new(() => new(sized), LazyThreadSafetyMode.PublicationOnly));
    }

    public State State { get; }

    public StopReason? Ended { get; }

    /// <summary>The point that is handed out next, if that is one of the round's own.</summary>
    public Vec? NextOwn => Ended is not null ? null
        : Reopened.Count > 0 ? State.Ask()[Reopened[0]]
        : Handed < Plan.Count ? State.Ask()[Handed]
        : null as Vec?;

    /// <summary>Whether some of the state's own samples have been evaluated.</summary>
    public bool HasOwnArrivals => Arrivals.Exists(arrival => IsOwn(arrival.Issued));

    private RoundPlan Plan => plan.Value.Value;

    private long FirstNumber { get; }

    private int Workers { get; }

    /// <summary>How many points are handed out: first the round's own, then spare ones.</summary>
    private int Handed { get; init; }

    /// <summary>The places whose trials were withdrawn.</summary>
    private ValueList<int> Reopened { get; init; }

    private ImmutableList<Arrival> Arrivals { get; init; } = [];

    private Skew Skew { get; init; }

    /// <summary>How many of the arrivals fill an awaited place.</summary>
    private int AwaitedArrivals { get; init; }

    public static OpenRound Restore(State state, Snapshot saved)
    {
        var round = new OpenRound(state, saved.GetInteger("firstNumber", least: 0), (int)saved.GetInteger("workers", 1, Trials.MostWorkers))
        {
            Skew = new(saved.Has("skew") ? saved.GetVec("skew", state.Strategy.Dimension) : default),
            Handed = (int)saved.GetInteger("handed", 0, int.MaxValue),
            Reopened = [.. saved.GetList("reopened").Select(item => (int)item.GetInteger("place", 0, state.Ask().Count - 1))],
        };
        return saved.GetList("arrivals").Aggregate(round, (open, item) => open.With(Arrival.Restore(item, state.Strategy.Dimension)));
    }

    public Snapshot Save() => (Skew.Path.Count == 0 ? Snapshot.Empty : Snapshot.Empty.With("skew", Skew.Path))
        .With("firstNumber", FirstNumber)
        .With("workers", Workers)
        .With("handed", Handed)
        .With("reopened", Reopened.Select(place => Snapshot.Empty.With("place", place)))
        .With("arrivals", Arrivals.Select(arrival => arrival.Save()));

    public bool Equals(OpenRound? other) =>
        other is not null
        && (FirstNumber, Workers, Handed, Skew, State) == (other.FirstNumber, other.Workers, other.Handed, other.Skew, other.State)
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
            return (next, Issue(number, State.Ask()[Handed], Handed));
        }

        var lacksOnlyProbes = AwaitedArrivals < Plan.AwaitedCount && HasEnough(Plan.Count);
        return !lacksOnlyProbes && Plan.Spare(Handed - Plan.Count) is { } spare ? (next, Issue(number, spare, Issued.Spare)) : null;
    }

    /// <summary>A rule that compares generations by their values takes stale ones for a lack of progress, so it gets no more than a round of them.</summary>
    public bool IsCrowdedBy(int underWay) => Plan.ComparesGenerations && underWay >= Plan.Count;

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
        var skew = queues ? Skew : Skew.After(State.Ask(), [.. Arrivals.Select(arrival => arrival.Issued).Where(IsOwn).Select(own => own.Place)]);
        var told = State.Tell(Placed([.. Arrivals.Where(IsAwaited), .. chosen], skew.MayHold(State)));
        var left = Arrivals.Where(arrival => !IsAwaited(arrival)).Except(chosen)
            .ToLookup(arrival => queues && (arrival.Issued.Run == told.Restarts || arrival.Issued.Place == Issued.Unasked));
        var next = new OpenRound(told, nextNumber, Workers) { Skew = skew };
        return left[true].Aggregate(next, (round, arrival) => round.With(arrival));
    }

    private bool HasEnough(int count) => Arrivals.Count >= count && Arrivals.Count(IsOfThisRun) >= count;

    private bool IsOwn(Issued issued) => issued.Trial.Number >= FirstNumber && issued.Place >= 0;

    private bool IsAwaited(Arrival arrival) => IsOwn(arrival.Issued) && Plan.IsAwaited(arrival.Issued.Place);

    // A point of a finished run would draw the new one back to where that ended.
    private bool IsOfThisRun(Arrival arrival) => arrival.Issued.Run == State.Restarts || arrival.Issued.Place == Issued.Unasked;

    /// <summary>
    /// The best and the worst, half each, as those between would get next to no weight in a larger population. Of more than twice as many,
    /// evenly spaced ranks are taken first: any harder selection would upset the step size.
    /// </summary>
    private Arrival[] Extremes(Arrival[] arrivals, int count)
    {
        if (arrivals.Length == count)
        {
            return arrivals;
        }

        var sign = State.Strategy.Maximizes ? -1 : 1;
        Arrival[] ranked =
            [.. arrivals.OrderBy(arrival => (double.IsNaN(arrival.Outcome.Value), arrival.Violation, Ranks.Cost(sign * arrival.Outcome.Value)))];
        var kept = Math.Min(ranked.Length, 2 * count);
        Arrival[] spread = [.. Enumerable.Range(0, kept).Select(k => ranked[(long)k * (ranked.Length - 1) / (kept - 1)])];
        var worst = count / 2;
        return [.. arrivals.Intersect([.. spread[..(count - worst)], .. spread[^worst..]])];
    }

    /// <summary>The round's own trials in their places, and the others in the places of those that are still under way.</summary>
    private Population Placed(Arrival[] arrivals, bool isSkewed)
    {
        var samples = State.Ask();
        var own = arrivals.Where(arrival => IsOwn(arrival.Issued)).ToDictionary(arrival => arrival.Issued.Place);
        var others = new Queue<Arrival>(arrivals.Where(arrival => !IsOwn(arrival.Issued)));
        return samples.With(Enumerable.Range(0, samples.Count).Select(place =>
        {
            var (issued, outcome, _) = own.GetValueOrDefault(place) ?? others.Dequeue();
            var age = State.Generation - issued.Generation;
            var mayLieFar = issued.Place == Issued.Unasked || (age > LongestFresh && !Plan.LearnsFromAnyPoint);
            var isDrawn = !mayLieFar && !IsOwn(issued) && !Plan.LearnsFromAnyPoint;
            var standIn = new StandIn(issued.Trial.Point, mayLieFar, isDrawn ? new((int)age, isSkewed) : null);
            return issued.Trial.Point == samples[place] ? outcome : outcome with { StandIn = standIn };
        }));
    }
}
