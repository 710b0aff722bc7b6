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

    public override Option<StopReason> Ended => (GaveUp ?? (Evaluations < Budget ? null : Spent())).AsOption();

    public override Option<Candidate> Estimate =>
        Finished.Select(run => run.Estimate).Append(Inner.Estimate.OrNull())
            .OfType<Candidate>().MinBy(run => (run.Violation, run.Value)).AsOption();

    // Noise that shows only now and then may not have shown in this run yet.
    public override Option<double> Doubt => Inner.Doubt.IsSome ? Inner.Doubt : Finished.Max(run => run.Doubt).ToOption();

    protected internal override bool EndsByCriteria => false;

    private Portfolio Recipe => (Portfolio)Strategy;

    private long Budget => Recipe.EvaluationCap ?? long.MaxValue;

    private Plan Plan { get; init; }

    private Agenda Agenda { get; init; } = new();

    /// <summary>The account up to the current phase.</summary>
    private Ledger Ledger { get; init; }

    /// <summary>The record when the current phase began, or the first there was.</summary>
    private double Baseline { get; init; } = double.PositiveInfinity;

    /// <summary>The record when the current run began.</summary>
    private double Rival { get; init; } = double.PositiveInfinity;

    /// <summary>What has been told of the inner state's round, and of the idle points after it.</summary>
    private Answers Answers { get; init; }

    private long EarlierGenerations { get; init; }

    private int EarlierRuns { get; init; }

    /// <summary>Why more runs would be a waste. The last one stays current, and can be stepped on.</summary>
    private StopReason? GaveUp { get; init; }

    private double Record => Tally.Best.FeasibleValue();

    private PhaseKind Kind => Inner is OpeningState { IsOpen: false } ? PhaseKind.Refinement : Plan.Kind;

    /// <summary>What the budget leaves. A state that has spent it can still be stepped, as any that has ended.</summary>
    private long Room => Evaluations < Budget ? Budget - Evaluations : long.MaxValue;

    /// <summary>The points that fill the last part of the inner state's round up for the workers. No budget changes their number.</summary>
    private int Idle => Agenda.Streaming > 0 && Answers.Count < Inner.Ask().Count
        ? 0
        : Math.Max(0, Recipe.Workers - 1 - (Inner.Ask().Count - 1) % MostInARound);

    /// <summary>How many of the inner state's points, and of the idle ones after them, the coming round has.</summary>
    private int Share => (int)Math.Min(Math.Min(Inner.Ask().Count + Idle - Answers.Count, Room), MostInARound);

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
        var (asked, first, share) = (Inner.Ask(), Answers.Count, Share);
        if (first + share <= asked.Count)
        {
            return share == asked.Count ? asked : asked.Pick(Enumerable.Range(first, share));
        }

        var idle = Distribution.Sample(Random.For("idle").For(Evaluations - first), Idle);
        return Samples.From(Enumerable.Range(first, share).Select(place => place < asked.Count ? asked[place] : Nearest(idle[place - asked.Count])));
    }

    protected override State Update(Population population)
    {
        var asked = Inner.Ask();
        var counted = double.IsPositiveInfinity(Baseline) ? this with { Baseline = FirstFeasibleValue(population) } : this;
        if (Answers.Count == 0 && Idle == 0 && population.Count == asked.Count)
        {
            return counted.After(Inner.Tell(population.For(asked)), population);
        }

        var answers = Answers.With(population, Enumerable.Range(Answers.Count, Share).Index());
        if (answers.Count < asked.Count + Idle)
        {
            return counted with { Answers = answers };
        }

        var own = new Answers([.. answers.Known.Take(asked.Count)]);
        return (counted with { Answers = default }).After(Inner.Tell(own.For(asked)), population);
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
        Answers = Answers.Restore(saved.GetList("answers"), Inner.Ask(), further: Recipe.Workers - 1),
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
            $"The budget of {Budget} evaluations is spent. To search on, give the final state a larger one with WithBudget."));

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
        return EndOfRun(inner) ?? (isDropped || IsOutclassed(inner) || HasStrayed(inner) ? Superseded : null);
    }

    /// <summary>
    /// After a failed test for separability, the point that it began at. One of its probes may be lower, but in another basin.
    /// </summary>
    private Candidate? FirstGuess() =>
        Finished.Count == 0 && Inner is OpeningState { Search: LineSearches { HasBegun: false } test } && double.IsFinite(test.Value)
            ? new(test.Point, test.Value)
            : null;

    /// <summary>The σ of the run that waited behind a local method. The user may have edited it, and the first run of CMA-ES is still to come.</summary>
    private double OpeningSigma()
    {
        if (Inner is not OpeningState { Inner.Evaluations: 0, Search.Status: not LocalStatus.Stalled })
        {
            return Strategy.Setup.Sigma;
        }

        var unedited = Inner.Strategy.Start(Seed).Distribution.Sigma;
        return Distribution.Bounded(Plan.Launch.Sigma * (Inner.Distribution.Sigma / unedited));
    }

    private PortfolioState Restarted(StopReason reason, Candidate? best, bool isHopeless)
    {
        if (reason.Kind == StopKind.Unbounded || isHopeless)
        {
            return this with { GaveUp = isHopeless ? Spent() : reason };
        }

        var agenda = Agenda.After(Plan, Inner, reason, Rival);
        var random = Random.For(Strategy.Name).For(EarlierRuns);
        var chosen = agenda.Next(Recipe, Plan, Ledger, FirstGuess() ?? best, random.For("plan"));
        var plan = agenda.Finished.Count == 0 ? chosen with { Launch = chosen.Launch with { Sigma = OpeningSigma() } } : chosen;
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
