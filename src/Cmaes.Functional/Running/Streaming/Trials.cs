using System.Collections.Immutable;
using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// A search that hands out numbered trials one at a time, and takes their outcomes late, in any order or never. It is an immutable value over
/// any <see cref="Functional.State"/>: the same calls in the same order give the same bits.
/// </summary>
/// <remarks>
/// The state is told a round as soon as enough trials have finished, and late ones take the places of those still under way. No trial is
/// passed over for being slow. Asked and told one by one, it is the ordinary search.
/// </remarks>
public sealed record Trials
{
    internal const int MostWorkers = 100_000;

    private const string Field = "trials";

    private static readonly Comparer<Issued> ByNumber = Comparer<Issued>.Create((left, right) => left.Trial.Number.CompareTo(right.Trial.Number));

    private static readonly Comparer<Issued> ByGeneration =
        Comparer<Issued>.Create((left, right) => (left.Generation, left.Trial.Number).CompareTo((right.Generation, right.Trial.Number)));

    /// <summary>The search from this state on. No trial is under way, except those that a changed <c>Study</c> still waits for.</summary>
    /// <param name="state">The first state.</param>
    /// <param name="workers">
    /// How many trials you expect under way at a time. It is no limit. A run's population grows to this size, unless you chose one, and
    /// <c>Cma.Auto</c> chooses its methods by it.
    /// </param>
    /// <exception cref="ArgumentException">The number of workers is not from 1 to 100,000.</exception>
    public Trials(State state, int workers = 1)
    {
        NextNumber = Math.Max(Require.NotNull(state).Evaluations, state.Tally.Trials?.NextNumber ?? 0);
        Round = new(state.Streamed(CheckedWorkers(workers)), NextNumber, workers);
        Tally = state.Tally with { Trials = state.Tally.Trials is { } record ? record with { Waiting = [] } : null };
        Open = [.. (state.Tally.Trials?.Waiting ?? []).Select(trial => Round.Issue(trial.Number, trial.Point, Issued.Unasked))];
    }

    /// <summary>The latest state. Its <c>Best</c>, <c>Evaluations</c> and <c>Failures</c> count every finished trial, told to the strategy or not yet.</summary>
    /// <remarks>A search that goes on from it alone draws new samples for a round that was not told.</remarks>
    public State State
    {
        get
        {
            var charged = Evaluations == Told ? Round.State : Round.State.Charged(Evaluations - Told);
            var counted = charged with { Tally = charged.Tally.WithCountsOf(Tally) };
            return Round.HasOwnArrivals && Known is null ? counted.Reseeded(counted.Random.For("untold").For(Evaluations)) : counted;
        }
    }

    /// <summary>The trials that are handed out and neither told nor withdrawn, lowest number first.</summary>
    public IReadOnlyList<Trial> UnderWay => new ValueList<Trial>([.. Open.Select(issued => issued.Trial)]);

    /// <summary>The number that the next trial gets.</summary>
    public long NextNumber { get; private init; }

    internal State Counted =>
        Evaluations == Told && Tally.Trials is null ? Round.State : Round.State with { Tally = Round.State.Tally.WithCountsOf(Tally) };

    internal long Evaluations => Tally.Evaluations;

    /// <summary>How many evaluations the strategy has been told.</summary>
    internal long Told => Round.State.Evaluations;

    internal int Dimension => Round.State.Strategy.Dimension;

    /// <summary>Why no trial will follow. A budget that the strategy has of its own counts the trials that it has not been told, too.</summary>
    internal StopReason? Ended => Round.Ended ?? (Open.Count == 0 ? OverBudget() : null);

    private OpenRound Round { get; init; }

    /// <summary>Counts every trial as it finishes.</summary>
    private Tally Tally { get; init; }

    /// <summary>The finished trials, if the search evaluates no point twice.</summary>
    private TrialRecord? Known => Tally.Trials is not null && TrialRecord.IsConsultedBy(Round.State.Strategy) ? Tally.Trials : null;

    private ImmutableList<Issued> Open { get; init; } = [];

    /// <summary>The next trial, and the search that has handed it out.</summary>
    /// <returns>
    /// No trial if the state has ended or its own budget is handed out, or if the strategy needs those under way before it can go on, as it does its probes and its repeats under noise.
    /// </returns>
    public (Trials Next, Option<Trial> Trial) Ask()
    {
        var settled = Settled();
        return settled.NewPoint() is var (round, issued) ? (settled.Handing(issued) with { Round = round }, issued.Trial) : (settled, default);
    }

    /// <summary>Hands out a point of your own as the next trial, whatever the strategy waits for. It is told as an injected point.</summary>
    /// <exception cref="ArgumentException">The point is not one that the search allows.</exception>
    public (Trials Next, Trial Trial) Ask(Vec point)
    {
        var issued = Round.Issue(NextNumber, Allowed(point), Issued.Unasked);
        return (Handing(issued), issued.Trial);
    }

    /// <inheritdoc cref="Tell(long, Outcome)"/>
    public Trials Tell(long number, double value) => Tell(number, new Outcome(value));

    /// <summary>The search after a trial has finished. A trial that was told or withdrawn before changes nothing.</summary>
    /// <exception cref="ArgumentException">No trial with this number was handed out, or the constraint values are not as many as declared.</exception>
    /// <exception cref="EvaluationException">A constraint function threw.</exception>
    public Trials Tell(long number, Outcome outcome) => Tell(number, outcome, default, closesRounds: true);

    /// <summary>Like <see cref="Tell(long, Outcome)"/>, for a trial that was evaluated at another point, such as a rounded one.</summary>
    /// <exception cref="ArgumentException">
    /// No trial with this number was handed out, the constraint values are not as many as declared, or the point is not one that the search allows.
    /// </exception>
    /// <exception cref="EvaluationException">A constraint function threw.</exception>
    public Trials Tell(long number, Outcome outcome, Vec point) => Tell(number, outcome, point, closesRounds: true);

    /// <summary>The search with an evaluation that nobody asked for. It takes the next number, and is told as an injected point.</summary>
    /// <exception cref="ArgumentException">The point is not one that the search allows, or the constraint values are not as many as declared.</exception>
    /// <exception cref="EvaluationException">A constraint function threw.</exception>
    public Trials Add(Vec point, Outcome outcome) =>
        Finishing(Round.Issue(NextNumber, Allowed(point), Issued.Unasked), outcome) with { NextNumber = NextNumber + 1 };

    /// <summary>The search without a trial that will never be evaluated. If the strategy still wants its point, that is handed out again.</summary>
    /// <exception cref="ArgumentException">No trial with this number was handed out.</exception>
    public Trials Withdraw(long number) => Find(number) is { } issued ? Without(issued) with { Round = Round.Withdrawing(issued) } : this;

    /// <summary>Whether both are the same search with the same trials.</summary>
    public bool Equals(Trials? other) =>
        other is not null && (NextNumber, Round, Tally) == (other.NextNumber, other.Round, other.Tally) && Open.SequenceEqual(other.Open);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(NextNumber, Round);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Counted}, {Open.Count} trials under way");

    internal static int CheckedWorkers(int workers) => Require.That(workers, workers is >= 1 and <= MostWorkers, "from 1 to 100,000");

    internal static bool AreIn(Snapshot saved) => saved.Has(Field);

    internal static Trials Restore(State told, Snapshot snapshot)
    {
        if (!AreIn(snapshot))
        {
            return new(told);
        }

        var saved = snapshot.GetChild(Field);
        var dimension = told.Strategy.Dimension;
        return new(told)
        {
            NextNumber = saved.GetInteger("nextNumber", least: 0),
            Round = OpenRound.Restore(told, saved.GetChild("round")),
            Tally = Tally.Restore(saved.GetChild("tally"), dimension),
            Open = [.. saved.GetList("open").Select(issued => Issued.Restore(issued, dimension)).Order(ByNumber)],
        };
    }

    internal Snapshot Save() => Round.State.ToSnapshot().With(Field, Snapshot.Empty
        .With("nextNumber", NextNumber)
        .With("round", Round.Save())
        .With("tally", Tally.Save())
        .With("open", Open.Select(issued => issued.Save())));

    /// <summary>The trial if it is under way, and null if it is over.</summary>
    internal Issued? Find(long number)
    {
        Require.That(number, number >= 0 && number < NextNumber, Invariant($"that of a trial that was handed out: below {NextNumber}"));
        var index = IndexOf(number);
        return index < 0 ? null : Open[index];
    }

    internal Trials Tell(long number, Outcome outcome, Vec point, bool closesRounds)
    {
        if (Find(number) is not { } issued)
        {
            return this;
        }

        var evaluated = point.Count == 0 || point == issued.Trial.Point ? issued : issued with { Trial = new(number, Allowed(point)) };
        var counted = Without(issued).Finishing(evaluated, outcome);
        return closesRounds ? counted.Settled() : counted;
    }

    /// <summary>The search after every round that is due.</summary>
    internal Trials Settled()
    {
        var trials = this;
        while ((trials.Round.IsDue(trials.UnderWaySince(generations: 1)) ? trials.Round.Closed(NextNumber) : trials.Recalled()) is { } round)
        {
            trials = trials with { Round = round };
        }

        return trials;
    }

    /// <summary>The search as if it had just handed out this trial, which a journal holds in place of the one that it did or would not.</summary>
    internal Trials Adopting(Trial trial) => trial.Number < NextNumber
        ? this with { Open = Open.SetItem(Open.Count - 1, Open[^1] with { Trial = trial }) }
        : Handing(Round.Issue(trial.Number, trial.Point, Issued.Spare));

    /// <summary>The round with its next point answered, if a space has evaluated that already.</summary>
    private OpenRound? Recalled()
    {
        if (Known is not { } known || Round.NextOwn is not { } point || known.Find(point) is not { } row)
        {
            return null;
        }

        // The constraint functions are called again, so only the values that the objective returned are told.
        var constraints = Round.State.Strategy.Layers().OfType<ConstrainedStrategy>().FirstOrDefault()?.Constraints;
        var told = Vec.From(row.Outcome.Constraints.Where((_, k) => constraints?[k].Function is null));
        return Round.Recalling(row.Outcome with { Constraints = told }, row.Violation);
    }

    /// <summary>The next point to hand out. A space waits for one of its round that is under way, and passes over spare ones that are not new.</summary>
    private (OpenRound Round, Issued Issued)? NewPoint()
    {
        const int MostSpares = 32;
        var next = OverBudget() is not null || Round.IsCrowdedBy(UnderWaySince(OpenRound.LongestFresh)) ? null : Round.HandOut(NextNumber);
        for (var spares = 0; Known is { } known && next is var (round, issued); spares++)
        {
            var point = issued.Trial.Point;
            if (known.Find(point) is null && !Open.Exists(other => other.Trial.Point == point))
            {
                break;
            }

            next = issued.Place == Issued.Spare && spares < MostSpares ? round.HandOut(NextNumber) : null;
        }

        return next;
    }

    private Trials Handing(Issued issued) => this with { Open = Open.Add(issued), NextNumber = NextNumber + 1 };

    private Trials Without(Issued issued) => this with { Open = Open.RemoveAt(IndexOf(issued.Trial.Number)) };

    private Trials Finishing(Issued issued, Outcome outcome)
    {
        var measured = issued.Trial.Measured(outcome, Round.State);
        return this with { Tally = Tally.Counting(measured, Round.State), Round = Round.With(new(issued, outcome, measured.ViolationAt(0))) };
    }

    // A rule on evaluations holds a round early, but single trials fit up to its limit.
    private StopReason? OverBudget()
    {
        var untold = Evaluations + Open.Count - Told;
        long?[] limits = [Round.State.Strategy.Setup.Criteria.EvaluationLimit, Round.State.Strategy.EvaluationCap];
        var isRoomless = limits.Min() is not { } limit || Told + untold >= limit;
        var reason = untold > 0 && isRoomless ? Round.State.Ahead(untold).Ended.OrNull() : null;
        return reason?.Kind == StopKind.Evaluations ? reason : null;
    }

    // Trials that never finish must not count for ever.
    private int UnderWaySince(int generations)
    {
        var since = new Issued(new(-1, default), 0, Round.State.Generation - generations, 0);
        return Open.Count - ~Open.BinarySearch(since, ByGeneration);
    }

    private int IndexOf(long number) => Open.BinarySearch(new(new(number, default), 0, 0, 0), ByNumber);

    private Vec Allowed(Vec point)
    {
        var nearest = Round.State.Nearest(Require.Point(point, Dimension));
        var wrong = Enumerable.Range(0, Dimension).FirstOrDefault(i => nearest[i] != point[i], -1);
        return wrong < 0 ? point : throw new ArgumentException(
            Invariant($"point[{wrong}] is {point[wrong]}, which the search does not allow. The nearest value that it does is {nearest[wrong]}."),
            nameof(point));
    }
}
