using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// Shares the evaluations between the kernels, a scout and the filler. The frontier that they all feed is in the tally, where it also gets
/// the evaluations of a round that is never told.
/// </summary>
internal sealed record ParetoState : State
{
    /// <summary>The scouts in a row that must find nothing before the search ends.</summary>
    private const int MostFruitless = 24;

    /// <summary>A scout's evaluations for each of the kernels', while scouts find something.</summary>
    private const double ScoutShare = 0.5;

    /// <summary>The filler gets half of all evaluations while as many again as so far would add this share of the volume.</summary>
    private const double FullPromise = 0.03;

    private const double LeastFillShare = 0.1;

    public ParetoState(ParetoStrategy strategy, RandomKey random)
        : base(strategy, random)
    {
        Team = new([new(Runner.Start(strategy.Inner, Launch.Of(strategy.Setup), random.For("first")), Incumbent: null)]);
        Workers = strategy.Workers;
    }

    public Team Team { get; private init; }

    public override Distribution Distribution => Team[0].Run.State.Distribution;

    public override Option<StopReason> Ended =>
        OverCap() is { } spent ? spent
        : Frontier.Count == 0 ? Team[0].Run.State.Ended
        : Frontier.Ends(Reference).Any(IsFarOut) ? new StopReason(
            StopKind.Unbounded, "An objective improves without end, so the front has none. Bound the variables, or give a reference point that cuts it off.")
        : Fruitless >= MostFruitless && Team.Kernels.All(kernel => kernel.Rests) ? new StopReason(
            StopKind.FrontSettled, Invariant($"Every point of the front has converged, and the last {Fruitless} restarts found nothing better."))
        : default(Option<StopReason>);

    private ParetoStrategy Recipe => (ParetoStrategy)Strategy;

    private Frontier Frontier => Tally.Frontier;

    private Vec Reference => Recipe.Goals.ReferenceCosts;

    /// <summary>The fewest points of a round.</summary>
    private int Workers { get; init; }

    /// <summary>The kernel whose turn is next, unless it rests.</summary>
    private int Turn { get; init; }

    /// <summary>Null until the first kernel has settled.</summary>
    private Scout? Scout { get; init; }

    private int Scouts { get; init; }

    /// <summary>How many scouts in a row have found nothing, or before them, how many runs.</summary>
    private int Fruitless { get; init; }

    /// <summary>The evaluations that the scout may take.</summary>
    private double ScoutCredit { get; init; }

    private Filler Filler { get; init; } = Filler.Fresh;

    /// <summary>The count of evaluations when the team was last rearranged.</summary>
    private long Rearranged { get; init; }

    private RandomKey FillKey => Random.For("fill").For(Evaluations);

    public override Vec Nearest(Vec point) => Team[0].Run.State.Nearest(point);

    public override State Stretch(Vec factors) => ChangingKernels(run => run.Stretch(factors));

    public override State Stretch(double factor) => ChangingKernels(run => run.Stretch(factor));

    protected internal override State Streamed(int workers) => workers > Workers ? this with { Workers = workers } : this;

    protected override Samples Sample()
    {
        var rota = Plan();
        Vec[] points =
        [
            .. rota.Means.Select(index => Nearest(Team[index].Run.State.Distribution.Mean)),
            .. rota.Kernels.SelectMany(index => Team[index].Run.State.Ask()),
            .. rota.Scouted > 0 ? Scout!.Run.State.Ask() : Enumerable.Empty<Vec>(),
            .. FillPoints(rota.Filled).Select(Nearest),
        ];
        return new(new ListedPoints(points));
    }

    protected override State Update(Population population)
    {
        var (rota, round) = (Plan(), new Harvest(population, this, Frontier));
        var taken = round.Count - rota.Scouted - rota.Filled;
        var next = this with
        {
            Team = TeamAfter(rota, round),
            Turn = rota.Kernels is [.., var last] ? (last + 1) % Team.Count : Turn,
            Scout = rota.Scouted > 0 ? Scout!.Told(round.Slice(taken, rota.Scouted)) : Scout?.Seeing(round),
            ScoutCredit = Scout is null ? 0 : Math.Max(0, ScoutCredit + taken * ScoutShare / (1 + Fruitless) / (1 + Fruitless) - rota.Scouted),
            Filler = Frontier.Count == 0 ? Filler : FillerAfter(round.Slice(taken + rota.Scouted, rota.Filled)),
        };
        return Frontier.Count == 0 ? next.Retrying(round) : next.Scouting().Rearranging();
    }

    protected override Snapshot Save() => Snapshot.Empty
        .With("kernels", Team.Kernels.Select(kernel => kernel.Save()))
        .With("workers", Workers)
        .With("turn", Turn)
        .WithOptional("scout", Scout?.Save())
        .With("scouts", Scouts)
        .With("fruitless", Fruitless)
        .With("scoutCredit", ScoutCredit)
        .With("filler", Filler.Save())
        .With("rearranged", Rearranged);

    protected override State Restore(Snapshot saved) => this with
    {
        Team = new([.. saved.GetList("kernels").Select(kernel => Kernel.Restore(kernel, Recipe.Inner))]),
        Workers = (int)saved.GetInteger("workers", 1, Tradeoffs.MostWorkers),
        Turn = (int)saved.GetInteger("turn", 0, saved.GetList("kernels").Count - 1),
        Scout = saved.GetOptional("scout", scout => Scout.Restore(scout, Recipe.Inner)),
        Scouts = (int)saved.GetInteger("scouts", 0, int.MaxValue),
        Fruitless = (int)saved.GetInteger("fruitless", 0, int.MaxValue),
        ScoutCredit = saved.GetNumber("scoutCredit"),
        Filler = Filler.Restore(saved.GetChild("filler")),
        Rearranged = saved.GetInteger("rearranged", least: 0),
    };

    private Rota Plan()
    {
        int[] means = [.. Enumerable.Range(0, Team.Count).Where(index => Team[index].OwesMean)];
        int[] waiting = [.. Enumerable.Range(Turn, Team.Count).Select(index => index % Team.Count).Where(index => Scout is null || !Team[index].Rests)];
        var scouted = Scout is { Run.State: var scout } && (waiting.Length == 0 || ScoutCredit >= scout.Ask().Count) ? scout.Ask().Count : 0;
        var (count, kernels) = (means.Length + scouted, 0);
        while (kernels < waiting.Length && (count == means.Length || count < Workers))
        {
            count += Team[waiting[kernels++]].Run.State.Ask().Count;
        }

        var share = waiting.Length == 0 ? 1 : Math.Clamp(Filler.Yield * Evaluations / FullPromise, LeastFillShare, 1);
        return new(means, waiting[..kernels], scouted, Math.Max(Math.Max(1, (int)(share * count)), Workers - count));
    }

    private IEnumerable<Vec> FillPoints(int count)
    {
        var key = FillKey;
        if (Frontier.Count == 0)
        {
            return Distribution.Sample(key, count);
        }

        var moves = new Moves(Recipe, Frontier, Team);
        return Enumerable.Range(0, count).Select(k => moves.Make(Filler.Choose(key.For(k)), key.For(k)));
    }

    private Team TeamAfter(Rota rota, Harvest round)
    {
        // Until a point is feasible, the round's own costs give the scale.
        var known = Frontier.Count > 0 ? Frontier : Frontier.With(round.Costs.Select(costs => new ParetoPoint(default, costs)));
        var (team, place) = (Team, 0);
        Func<Vec, double> Improvement(int index, Vec spreads) =>
            known.Count == 0 ? _ => 0 : team.ImprovementFor(index, Yardstick.Of(Reference, known, spreads));

        foreach (var index in rota.Means)
        {
            team = team.With(index, team[index].Offered(round.Feasible(place++), Improvement(index, default)) with { OwesMean = false });
        }

        foreach (var index in rota.Kernels)
        {
            var own = round.Slice(place, team[index].Run.State.Ask().Count);
            var told = team[index].Told(own, Improvement(index, own.Spreads()));
            team = team.With(index, Random == Seed ? told : told with { Run = Reseeded(told.Run, index) });
            place += own.Count;
        }

        return team;
    }

    // A reseeded state keeps the kernels' current samples, which is how a streaming search knows to wait for them.
    private Runner Reseeded(Runner run, int index) => run with { State = run.State.Reseeded(Random.For("kernel").For(index).For(Evaluations)) };

    private Filler FillerAfter(Harvest filled)
    {
        var (yardstick, key, filler) = (Yardstick.Of(Reference, Frontier), FillKey, Filler);
        for (var k = 0; k < filled.Count; k++)
        {
            var costs = filled.FeasibleCosts(k);
            filler = filler.After(Filler.Choose(key.For(k)), costs.Count > 0 ? Frontier.RoughGain(costs, yardstick) : 0);
        }

        return filler;
    }

    private bool IsFarOut(ParetoPoint end) =>
        Strategy.Setup.Scaling.Remove(end.Point - Strategy.Setup.Mean).Norm() > UnboundedRule.Divergence * Strategy.Setup.Sigma;

    /// <summary>A first run that has ended with values, but without a feasible point, is followed by another from elsewhere.</summary>
    private ParetoState Retrying(Harvest round)
    {
        var hasFeasible = Enumerable.Range(0, round.Count).Any(k => round.Feasible(k) is not null);
        var isStranded = !hasFeasible && Tally.Best is not null && Team[0].Run.State.Ended.IsSome;
        return isStranded && Fruitless < MostFruitless
            ? this with { Team = new([new(Scout.FreshRun(Recipe, Fruitless, Random.For("retry").For(Fruitless)), Incumbent: null)]), Fruitless = Fruitless + 1 }
            : this;
    }

    private ParetoState Scouting()
    {
        if (Scout is null ? Team.Count == 1 && !Team[0].Rests : !Scout.IsDone)
        {
            return this;
        }

        var fruitless = Scout is { HasFound: false } ? Fruitless + 1 : 0;
        var scout = Scout.Start(Recipe, Scouts, fruitless, Team, Frontier, Random.For("scout").For(Scouts));
        return this with { Scout = scout, Scouts = Scouts + 1, Fruitless = fruitless };
    }

    /// <summary>It takes time in proportion to the number of kernels, and so comes about once for a generation of each.</summary>
    private ParetoState Rearranging() => Evaluations - Rearranged < (long)Team.Count * Strategy.Setup.PopulationSize ? this : this with
    {
        Team = Team.Rearranged(Recipe, Frontier, Yardstick.Of(Reference, Frontier), Random.For("team").For(Evaluations)),
        Rearranged = Evaluations,
    };

    private ParetoState ChangingKernels(Func<State, State> change) =>
        this with { Team = new([.. Team.Kernels.Select(kernel => kernel with { Run = kernel.Run with { State = change(kernel.Run.State) } })]) };

    /// <summary>What a round holds, in this order.</summary>
    /// <param name="Means">The kernels whose means are evaluated.</param>
    /// <param name="Kernels">The kernels whose samples are.</param>
    /// <param name="Scouted">The number of the scout's samples.</param>
    /// <param name="Filled">The number of the filler's points. Injected points take their places first.</param>
    private sealed record Rota(int[] Means, int[] Kernels, int Scouted, int Filled);
}
