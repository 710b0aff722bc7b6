using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// The current run and the account of the finished ones. It cuts the run's rounds to the budget, and fills them up for the workers.
/// </summary>
internal sealed record PortfolioState : CombinatorState
{
    // A round has at most this many numbers, unless it is a generation, so that an evaluator can hold the n points of a gradient at
    // any n.
    private const int MostNumbers = 1 << 22;

    // A run has strayed after this many times n² evaluations, far more than it takes to learn C, if it is this much wider than the
    // given σ.
    private const double StrayEvaluations = 400;
    private const double StrayGrowth = 10;

    private static readonly StopReason Superseded = new(StopKind.TolFun, "The run gave way to the next.");

    public PortfolioState(Portfolio strategy, RandomKey random, Plan plan)
        : base(strategy, random, strategy.Following(plan).Start(random)) => Plan = plan;

    /// <summary>The account with the current run in it.</summary>
    public Ledger Account => Booked(Evaluations, Record);

    public ValueList<Run> Finished => Agenda.Finished;

    public override long Generation => EarlierGenerations + Inner.Generation;

    public override int Restarts => EarlierRuns + Inner.Restarts;

    public override Option<StopReason> Ended => (GaveUp ?? (Evaluations < Recipe.Budget ? null : Spent())).AsOption();

    public override Option<Candidate> Estimate =>
        Finished.Select(run => run.Estimate).Append(Inner.Estimate.OrNull())
            .OfType<Candidate>().MinBy(run => (run.Violation, run.Value)).AsOption();

    // Noise that shows only now and then may not have shown in this run yet.
    public override Option<double> Doubt => Inner.Doubt.IsSome ? Inner.Doubt : Finished.Max(run => run.Doubt).ToOption();

    protected internal override bool EndsByCriteria => false;

    private Portfolio Recipe => (Portfolio)Strategy;

    private Plan Plan { get; init; }

    private Agenda Agenda { get; init; } = new();

    /// <summary>The account up to the current phase.</summary>
    private Ledger Ledger { get; init; }

    /// <summary>The record when the current phase began, or the first there was.</summary>
    private double Baseline { get; init; } = double.PositiveInfinity;

    /// <summary>The record when the current run began.</summary>
    private double Rival { get; init; } = double.PositiveInfinity;

    /// <summary>What has been told of the inner state's round.</summary>
    private Answers Answers { get; init; }

    private long EarlierGenerations { get; init; }

    private int EarlierRuns { get; init; }

    /// <summary>Why more runs would be a waste. The last one stays current, and can be stepped on.</summary>
    private StopReason? GaveUp { get; init; }

    private double Record => Tally.Best.FeasibleValue();

    private PhaseKind Kind => Inner is OpeningState { IsOpen: false } ? PhaseKind.Refinement : Plan.Kind;

    /// <summary>What the budget leaves. A state that has spent it can still be stepped, as any that has ended.</summary>
    private long Room => Evaluations < Recipe.Budget ? Recipe.Budget - Evaluations : long.MaxValue;

    /// <summary>How many of the inner state's points the coming round has.</summary>
    private int Share => (int)Math.Min(Math.Min(Inner.Ask().Count - Answers.Count, Room), MostInARound);

    private int MostInARound =>
        Inner is OpeningState { IsOpen: true } ? Recipe.Filling(Math.Max(1, MostNumbers / Strategy.Dimension)) : int.MaxValue;

    public override Vec Nearest(Vec point) => Inner.Nearest(point);

    /// <summary>A search that has not begun, and is not edited, chooses its first run anew.</summary>
    protected internal override State Streamed(int workers)
    {
        var agenda = Agenda with { Streaming = Math.Max(workers, Recipe.Workers) };
        var first = agenda.First(Recipe);
        return Evaluations == 0 && Inner.Equals(Recipe.Following(Plan).Start(Seed))
            ? this with { Agenda = agenda, Plan = first, Inner = Recipe.Following(first).Start(Seed) }
            : this with { Agenda = agenda };
    }

    protected override State Around(State inner) =>
        this with { Inner = inner, Answers = Answers.Count > 0 && inner.Ask().Equals(Inner.Ask()) ? Answers : default };

    protected override Samples Sample()
    {
        var (asked, share) = (Inner.Ask(), Share);
        var own = share == asked.Count ? asked : asked.Pick(Answers.Missing(asked.Count).Take(share));
        var idle = Agenda.Streaming > 0 ? 0 : (int)Math.Min(Recipe.Workers, Room) - share;
        return idle <= 0 ? own : Samples.From(own.Concat(Distribution.Sample(Random.For("idle").For(Evaluations), idle).Select(Nearest)));
    }

    protected override State Update(Population population)
    {
        var asked = Inner.Ask();
        var counted = double.IsPositiveInfinity(Baseline) ? this with { Baseline = FirstFeasibleValue(population) } : this;
        if (Share == asked.Count && population.Count == asked.Count)
        {
            return counted.After(Inner.Tell(population.For(asked)), population);
        }

        var answers = Answers.With(population, Answers.Missing(asked.Count).Take(Share).Index());
        return answers.Count < asked.Count
            ? counted with { Answers = answers }
            : (counted with { Answers = default }).After(Inner.Tell(answers.For(asked)), population);
    }

    protected override Strategy InnerStrategy(Snapshot saved) =>
        Recipe.Following(Plan.Restore(saved.GetChild("plan"), Strategy.Dimension));

    protected override Snapshot Save() => Snapshot.Empty
        .With("plan", Plan.Save())
        .With("agenda", Agenda.Save())
        .With("phases", Ledger.Phases.Select(phase => phase.Save()))
        .With("baseline", Baseline)
        .With("rival", Rival)
        .With("answers", Answers.Save())
        .With("earlierGenerations", EarlierGenerations)
        .With("earlierRuns", EarlierRuns)
        .WithOptional("gaveUp", GaveUp?.Save());

    protected override State Restore(Snapshot saved) => this with
    {
        Plan = Plan.Restore(saved.GetChild("plan"), Strategy.Dimension),
        Agenda = Agenda.Restore(saved.GetChild("agenda"), Strategy.Dimension),
        Ledger = new([.. saved.GetList("phases").Select(Phase.Restore)]),
        Baseline = saved.GetNumber("baseline"),
        Rival = saved.GetNumber("rival"),
        Answers = Answers.Restore(saved.GetList("answers"), Inner.Ask()),
        EarlierGenerations = saved.GetInteger("earlierGenerations", least: 0),
        EarlierRuns = (int)saved.GetInteger("earlierRuns", 0, int.MaxValue),
        GaveUp = saved.GetOptional("gaveUp", StopReason.Restore),
    };

    private static double FirstFeasibleValue(Population population) => Enumerable.Range(0, population.Count)
        .Where(k => population.ViolationAt(k) == 0).Select(k => population.Values[k])
        .FirstOrDefault(double.IsFinite, double.PositiveInfinity);

    // While it scouts, the news is why the runs before ended.
    private StopReason Spent() => Plan.Kind == PhaseKind.Scouting && Finished.Count > 0 ? Finished[^1].Reason : new(
        StopKind.Evaluations,
        Invariant(
            $"The budget of {Recipe.Budget} evaluations is spent. To search on, give the final state a larger one with WithBudget."));

    private Ledger Booked(long evaluations, double record) =>
        Ledger.With(Kind, evaluations - Ledger.Evaluations, record < Baseline ? Baseline - record : 0);

    /// <summary>This state, whose tally does not yet count the round, after the inner one has been told it.</summary>
    private PortfolioState After(State inner, Population round)
    {
        var hasFound = Plan.Kind == PhaseKind.Scouting && IsImprovedBy(round);
        var reason = GaveUp is not null ? null : hasFound ? Superseded : EndOf(inner);
        var handsOver = Inner is OpeningState { IsOpen: true } && inner is OpeningState { IsOpen: false };
        if (reason is null && !handsOver)
        {
            return this with { Inner = inner };
        }

        var best = Tally.After(round, this).Best;
        var record = best.FeasibleValue();
        var booked = this with { Inner = inner, Ledger = Booked(Evaluations + round.Count, record), Baseline = record };
        return reason is null ? booked : booked.Restarted(reason, best, isHopeless: Plan.Kind == PhaseKind.Scouting && !hasFound);
    }

    private bool IsOutclassed(State inner) => inner switch
    {
        _ when double.IsPositiveInfinity(Rival) || Plan.IsOpening => false,
        OpeningState opening => opening.IsOpen && opening.Search.FallsShortOf(Rival),
        _ => Strategy.Setup.Criteria.TestAgainst(inner, Record) is not null,
    };

    /// <summary>
    /// Whether a long run has left for a valley that may fall for ever. It may cost as much as all before it, so a later one will
    /// get further.
    /// </summary>
    private bool HasStrayed(State inner) =>
        inner.Evaluations > Math.Max(Evaluations / 2.0, StrayEvaluations * Strategy.Dimension * Strategy.Dimension)
        && inner is not OpeningState { IsOpen: true }
        && inner.Distribution.Reach > StrayGrowth * Strategy.Setup.Sigma;

    /// <summary>
    /// Only the first local search is taken on by CMA-ES, and only after a stall; or a later one that has set a record.
    /// </summary>
    private StopReason? EndOf(State inner)
    {
        var isDropped = inner is OpeningState { IsOpen: false, Search: var search }
            && (search.Status != LocalStatus.Stalled || (!Plan.IsOpening && inner.Tally.Best.FeasibleValue() >= Rival));
        return inner.Ended.OrNull() ?? (isDropped || IsOutclassed(inner) || HasStrayed(inner) ? Superseded : null);
    }

    /// <summary>
    /// After a failed test for separability, the point that it began at. One of its probes may be lower, but in another basin.
    /// </summary>
    private Candidate? FirstGuess() =>
        Finished.Count == 0 && Inner is OpeningState { Search: LineSearches { HasBegun: false } test } && double.IsFinite(test.Value)
            ? new(test.Point, test.Value)
            : null;

    private PortfolioState Restarted(StopReason reason, Candidate? best, bool isHopeless)
    {
        if (reason.Kind == StopKind.Unbounded || isHopeless)
        {
            return this with { GaveUp = isHopeless ? Spent() : reason };
        }

        var agenda = Agenda.After(Plan, Inner, reason, Rival);
        var random = Random.For(Strategy.Name).For(EarlierRuns);
        var plan = agenda.Next(Recipe, Plan, Ledger, FirstGuess() ?? best, random.For("plan"));
        return this with
        {
            Inner = Recipe.Following(plan).Start(random),
            Plan = plan,
            Agenda = agenda,
            Rival = Baseline,
            EarlierGenerations = Generation,
            EarlierRuns = Restarts + 1,
        };
    }
}
