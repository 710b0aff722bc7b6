using LanguageExt;

namespace Cmaes.Functional;

internal sealed record RestartStrategy(Strategy Inner, RestartPolicy Policy) : Combinator(Inner)
{
    public override string Name => Policy.Name;

    public override Place Place => Place.Search;

    // The first run is the one that the inner strategy would make alone.
    public override State Start(RandomKey random) => new RestartState(this, random);
}

/// <summary>The current run and the finished ones. When a run ends the next one starts at once, so this state ends only when the policy does.</summary>
internal sealed record RestartState : CombinatorState
{
    public RestartState(RestartStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random)) => Launch = Launch.Of(strategy.Setup);

    public ValueList<Run> Finished { get; private init; }

    public override long Generation => EarlierGenerations + Inner.Generation;

    public override int Restarts => EarlierRestarts + Inner.Restarts;

    public override Option<StopReason> Ended => (Exhausted ? Finished[^1].Reason : OverCap()).AsOption();

    public override Option<Candidate> Estimate =>
        Finished.Select(run => run.Estimate).Append(Inner.Estimate.OrNull()).OfType<Candidate>().MinBy(run => (run.Violation, run.Value)).AsOption();

    // Noise that shows only now and then may not have shown in this run yet.
    public override Option<double> Doubt => Inner.Doubt.IsSome ? Inner.Doubt : Finished.Max(run => run.Doubt).ToOption();

    /// <summary>Whether the current run waits for random points to show it where to start.</summary>
    public bool IsScouting => Scouted < MostScouted;

    protected internal override bool EndsByCriteria => false;

    private RestartStrategy Recipe => (RestartStrategy)Strategy;

    private Launch Launch { get; init; }

    private long EarlierGenerations { get; init; }

    private int EarlierRestarts { get; init; }

    /// <summary>The evaluations that went to random points before the current run.</summary>
    private long Scouted { get; init; }

    private long MostScouted { get; init; }

    /// <summary>Whether the policy has declined. The last run is then both finished and current, and can be stepped on.</summary>
    private bool Exhausted { get; init; }

    protected override Samples Sample() => IsScouting
        ? Samples.From(Scouting.Points(Inner.Strategy.Setup, Random.For("scouting").For(Evaluations)).Select(Inner.Nearest))
        : Inner.Ask();

    protected override State Update(Population population)
    {
        if (IsScouting)
        {
            return AfterScouting(population);
        }

        var inner = Inner.Tell(population.For(Inner.Ask()));
        return !Exhausted && (EndOfRun(inner) ?? OverBudget(inner) ?? Outclassed(inner)) is { } reason ? After(inner, reason) : this with { Inner = inner };
    }

    protected override Strategy InnerStrategy(Snapshot saved) => Launch.Restore(saved.GetChild("launch"), Strategy.Dimension).Applied(Recipe.Inner);

    protected override Snapshot Save() => Snapshot.Empty
        .With("launch", Launch.Save())
        .With("finished", Finished.Select(run => run.Save()))
        .With("earlierGenerations", EarlierGenerations)
        .With("earlierRestarts", EarlierRestarts)
        .With("exhausted", Exhausted)
        .With("scouted", Scouted)
        .With("mostScouted", MostScouted);

    protected override State Restore(Snapshot saved) => this with
    {
        Launch = Launch.Restore(saved.GetChild("launch"), Strategy.Dimension),
        Finished = [.. saved.GetList("finished").Select(run => Run.Restore(run, Strategy.Dimension))],
        EarlierGenerations = saved.GetInteger("earlierGenerations", least: 0),
        EarlierRestarts = (int)saved.GetInteger("earlierRestarts", 0, int.MaxValue),
        Exhausted = saved.GetInteger("exhausted", 0, Math.Min(1, saved.GetList("finished").Count)) == 1,
        Scouted = saved.Has("scouted") ? saved.GetInteger("scouted", least: 0) : 0,
        MostScouted = saved.Has("mostScouted") ? saved.GetInteger("mostScouted", 0, saved.GetList("finished").Count > 0 ? long.MaxValue : 0) : 0,
    };

    private StopReason? OverBudget(State inner) =>
        Launch.Budget is { } budget && inner.Evaluations + inner.Ask().Count > budget
            ? new(StopKind.Evaluations, Invariant($"The run used up the {budget} evaluations that the restart policy gave it."))
            : null;

    private StopReason? Outclassed(State inner) =>
        Finished.Count > 0 && Tally.Best is { IsFeasible: true } best ? Strategy.Setup.Criteria.TestAgainst(inner, best.Value) : null;

    private RestartState AfterScouting(Population population)
    {
        var next = this with { Scouted = Scouted + population.Count, EarlierGenerations = EarlierGenerations + 1 };
        if (!IsImprovedBy(population))
        {
            return next.IsScouting ? next : next.After(Inner, Finished[^1].Reason);
        }

        var sigma = Scouting.Narrowed(Launch.Sigma, next.Scouted, Strategy.Dimension);
        var launch = Launch with { Start = Tally.After(population, this).Best!.Point, Sigma = sigma };
        return next with { Inner = launch.Applied(Recipe.Inner).Start(Inner.Random), Launch = launch, MostScouted = 0 };
    }

    private RestartState After(State last, StopReason reason)
    {
        var finished = Finished.Add(Run.Of(Launch, last, reason) with { Evaluations = Scouted + last.Evaluations });

        // Nested restarts begin from the same source, so the depth keeps their later runs apart.
        var random = Random.For("restart").For(Strategy.Layers().OfType<RestartStrategy>().Count()).For(finished.Count);
        if (Recipe.Policy.Next(finished, random.For("policy")).OrNull() is not { } plan)
        {
            return this with { Inner = last, Finished = finished, Exhausted = true };
        }

        var launch = Launch.Of(plan, Strategy.Setup, random.For("start"));
        return this with
        {
            Inner = launch.Applied(Recipe.Inner).Start(random),
            Launch = launch,
            Finished = finished,
            Scouted = 0,
            MostScouted = Math.Max(0, plan.ScoutingBudget ?? 0),
            EarlierGenerations = EarlierGenerations + last.Generation,
            EarlierRestarts = EarlierRestarts + last.Restarts + 1,
        };
    }
}
