using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// The leading <see cref="Branch"/>, whose run is the inner state, and at most one rival. Each run has its categories fixed, so it sees an ordinary
/// objective, and any strategy, surrogate or noise handling works beneath.
/// </summary>
internal sealed record CategoryState : CombinatorState
{
    /// <summary>A run that follows a change of category starts at a good point, so with this share of the first σ.</summary>
    private const double Narrowing = 0.5;

    private readonly Uncompared<Menu> menu;

    public CategoryState(CategoryStrategy strategy, RandomKey random, Menu menu, Branch first)
        : base(strategy, random, strategy.Holding(first.Start, first.Sigma).Start(random)) => (this.menu, Leading) = (new(menu), first);

    public override long Generation => Rounds;

    public override int Restarts => EarlierRestarts + Inner.Restarts;

    public override Option<StopReason> Ended =>
        Menu.Budget?.Test(this) is { } spent ? spent
        : Inner.Ended.OrNull() is { Kind: StopKind.Target or StopKind.Custom or StopKind.Evaluations or StopKind.Unbounded } final ? final
        : Rival is not null || Evaluations == 0 || !Leader.IsDone ? default(Option<StopReason>)
        : Inner.Ended.OrNull() ?? new(StopKind.EqualFunValues, "No other category improves on the best point. Restarts may find a better one.");

    public override Option<Candidate> Estimate => Menu.IsNoisy ? Leader.Standing(Menu).AsOption() : default;

    protected internal override bool EndsByCriteria => false;

    private CategoryStrategy Recipe => (CategoryStrategy)Strategy;

    private Menu Menu => menu.Value;

    private Branch Leading { get; init; }

    private Entrant Leader => new(Leading, Inner);

    private Entrant? Rival { get; init; }

    private Contest Contest { get; init; } = Contest.None;

    private Stairs Stairs { get; init; } = Stairs.None;

    private Turns Turns { get; init; } = Turns.None;

    /// <summary>What has been told of a run's round, where points of other categories took some of its places.</summary>
    private Answers Answers { get; init; }

    /// <summary>The generations of all runs, and the rounds of probes.</summary>
    private long Rounds { get; init; }

    private int EarlierRestarts { get; init; }

    /// <summary>The workers of a streaming search, which every later run must know too; 0 if the search waits for whole rounds.</summary>
    private int Streaming { get; init; }

    /// <summary>The randomness of the update under way.</summary>
    private RandomKey Key => Random.For("categories").For(Evaluations);

    /// <summary>Whose points the coming round has. Only the inner state learns by itself that a search is maximizing.</summary>
    private Entrant Turn => !Turns.IsRivals ? Leader : SeeksHighValues && !Rival!.Run.IsNegated ? Rival with { Run = Rival.Run.Negated() } : Rival!;

    public override Vec Nearest(Vec point) =>
        Menu.Agree(Require.Length(point, Strategy.Dimension), Leading.Start) ? Inner.Nearest(point) : Menu.Nearest(point);

    public override State WithMean(Vec mean)
    {
        var point = Menu.WithCategoriesOf(Require.Point(mean, Strategy.Dimension), mean);
        return Menu.Agree(point, Leading.Start)
            ? base.WithMean(point)
            : Led(Launched(Branch.At(point, Inner.Distribution.Sigma, Menu, Key), "moved"));
    }

    protected internal override State Streamed(int workers) => (CategoryState)base.Streamed(workers) with { Streaming = workers };

    protected override State Around(State inner) => this with
    {
        Inner = inner,
        Answers = default,
        Rival = Rival is not null && inner.Random != Inner.Random ? Rival with { Run = Rival.Run.Reseeded(inner.Random.For("rival")) } : Rival,
    };

    protected override Samples Sample()
    {
        var (branch, run) = Turn;
        return Answers.Count == 0 ? branch.Ask(run, Menu) : run.Ask().Pick(Answers.Missing(run.Ask().Count));
    }

    protected override State Update(Population population)
    {
        var before = Turn;
        var isProbing = Answers.Count == 0 && before.IsProbing;
        var (after, answers) = isProbing ? (Probed(before, population), default) : before.AfterRun(population, Answers, Menu, Key);
        var told = this with { Answers = answers, Rounds = Rounds + (isProbing ? 1 : after.Run.Generation - before.Run.Generation) };
        var judged = !Turns.IsRivals ? told.AfterLeader(after, population.Count)
            : after.Branch.IsStep ? told.AfterStep(after, population.Count, isProbing)
            : told.AfterRival(after, population.Count);
        var adopted = judged.Adopting(population);
        var stairs = adopted.Stairs.After(population.Count, adopted.Leading, byStep: before.Branch.IsStep, Menu, Key);
        var next = (adopted with { Stairs = stairs }).Challenged(afterStep: before.Branch.IsStep);
        return next.Answers.Count > 0 ? next : next with { Turns = next.Turns.Next(next.Leader, next.Rival is not null, Menu) };
    }

    protected override Strategy InnerStrategy(Snapshot saved) => RunOf(Branch.Restore(saved.GetChild("leader"), Menu, Strategy.Dimension));

    protected override Snapshot Save() => Snapshot.Empty
        .With("leader", Leading.Save())
        .WithOptional("rival", Rival?.Branch.Save().With("run", Rival.Run.ToSnapshot()))
        .With("contest", Contest.Save())
        .With("stairs", Stairs.Save())
        .With("turns", Turns.Save())
        .With("answers", Answers.Save())
        .With("streaming", Streaming)
        .With("rounds", Rounds)
        .With("earlierRestarts", EarlierRestarts);

    protected override State Restore(Snapshot saved)
    {
        Entrant Saved(Snapshot entrant)
        {
            var branch = Branch.Restore(entrant, Menu, Strategy.Dimension);
            return new(branch, RunOf(branch).Restore(entrant.GetChild("run")));
        }

        var rival = saved.GetOptional("rival", Saved);
        var restored = this with
        {
            Leading = Branch.Restore(saved.GetChild("leader"), Menu, Strategy.Dimension),
            Rival = rival,
            Contest = Contest.Restore(saved.GetChild("contest"), Menu),
            Stairs = Stairs.Restore(saved.GetChild("stairs"), Menu, Strategy.Dimension),
            Turns = Turns.Restore(saved.GetChild("turns"), rival is not null),
            Streaming = (int)saved.GetInteger("streaming", 0, int.MaxValue),
            Rounds = saved.GetInteger("rounds", least: 0),
            EarlierRestarts = (int)saved.GetInteger("earlierRestarts", 0, int.MaxValue),
        };
        return saved.GetList("answers") is { Count: > 0 } answers
            ? restored with { Answers = Answers.Restore(answers, restored.Turn.Run.Ask()) }
            : restored;
    }

    private Strategy RunOf(Branch branch) => Recipe.Holding(branch.Start, branch.Sigma, branch.IsStep);

    private Entrant Launched(Branch branch, string purpose)
    {
        var run = RunOf(branch).Start(Key.For(purpose));
        return new(branch, Streaming > 0 ? run.Streamed(Streaming) : run);
    }

    private CategoryState Led(Entrant winner) => this with
    {
        Leading = winner.Branch,
        Inner = winner.Run,
        Answers = default,
        EarlierRestarts = Restarts + (Inner.Evaluations > 0 ? 1 : 0),
    };

    /// <summary>A probe that succeeds starts the branch's run anew.</summary>
    private Entrant Probed(Entrant entrant, Population population)
    {
        var (before, run) = entrant;
        var branch = before.AfterProbes(population, run, Menu, Key);
        return branch.Best is not { Point: var best } || branch.Holds(best, Menu)
            ? new(branch, run)
            : Launched(branch.Relaunched(best, run.Evaluations > 0 && !branch.IsStep ? Narrowing * Strategy.Setup.Sigma : branch.Sigma, Menu), "run");
    }

    private CategoryState AfterLeader(Entrant leader, int evaluations)
    {
        var turned = this with { Turns = Turns.AfterLeader(evaluations, Leading, leader.Branch, Contest.Heats, Menu) };
        return leader.Branch.Start == Leading.Start ? turned with { Leading = leader.Branch, Inner = leader.Run } : turned.Led(leader);
    }

    private CategoryState AfterRival(Entrant rival, int evaluations)
    {
        var turned = this with { Rival = rival, Turns = Turns.AfterRival(evaluations) };
        var isSpent = Contest.IsSpent(rival);
        if (Answers.Count > 0)
        {
            return turned;
        }

        // Under noise a rival is judged only at its end, when its estimate is as good as it gets.
        if ((isSpent || !Menu.IsNoisy) && rival.Standing(Menu) is { } standing && Branch.Beats(standing, Leader.Standing(Menu)))
        {
            var free = rival.Branch with { Pinned = -1, Pending = Menu.Alternatives(rival.Branch.Start, -1, Key) };
            return turned.Led(rival with { Branch = free }) with { Rival = null, Contest = Contest with { IsFinal = false } };
        }

        return isSpent ? turned with { Rival = null } : turned;
    }

    /// <summary>A short run never leads, as it holds the integers. The leader only takes its best point.</summary>
    private CategoryState AfterStep(Entrant step, int evaluations, bool wasProbing)
    {
        var found = step.Branch.Best;
        var isAhead = found is not null && Branch.Beats(found, Leading.Best);
        var stairs = Stairs.AfterShortRun(wasProbing ? 0 : evaluations, isAhead);
        return (isAhead ? Following(found!) : this) with
        {
            Answers = Answers,
            Rival = Answers.Count == 0 && (stairs.IsOver(step.Branch) || step.IsDone) ? null : step,
            Stairs = stairs,
            Turns = Turns.AfterRival(Stairs.Price * evaluations),
        };
    }

    /// <summary>Follows a point from outside that is the best so far, whatever its categories.</summary>
    private CategoryState Adopting(Population population)
    {
        var putIn = population.Points.Replacements;
        var found = putIn.Count == 0 || Menu.IsNoisy ? null : Entrant.BestOf(population, k => putIn.Any(put => put.Index == k), Menu);
        return found is not null && Branch.Beats(found, Leading.Best) ? Following(found) : this;
    }

    /// <summary>With a better point than the leader's own. Its run goes on as it was, with its restarts, unless the categories differ.</summary>
    private CategoryState Following(Candidate found) => Menu.Agree(found.Point, Leading.Start)
        ? this with { Leading = Leading.AfterRun(found, Menu, Key) }
        : Led(Launched(Branch.At(found.Point, Narrowing * Strategy.Setup.Sigma, Menu, Key) with { Best = found }, "adopted"));

    /// <summary>With the next rival, if there is none and one is due. Steps and categories take turns.</summary>
    private CategoryState Challenged(bool afterStep)
    {
        var sigma = Strategy.Setup.Sigma;
        CategoryState? ByStep() => Stairs.Next(Leading.Best, sigma, mayKick: !Leader.IsDone, Menu, Key) is var (branch, rest)
            ? this with { Rival = Launched(branch, "rival"), Stairs = rest }
            : null;
        CategoryState? ByCategory() => Contest.Next(Leader, sigma, Menu, Key) is var (branch, rest)
            ? this with { Rival = Launched(branch, "rival"), Contest = rest }
            : null;
        return Rival is not null ? this : (afterStep ? ByCategory() ?? ByStep() : ByStep() ?? ByCategory()) ?? this;
    }
}
