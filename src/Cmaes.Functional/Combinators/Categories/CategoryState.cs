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
        : base(strategy, random, strategy.Holding(first.Start, first.Sigma).Start(random)) => (this.menu, Leader) = (new(menu), first);

    public override long Generation => Rounds;

    public override int Restarts => EarlierRestarts + Inner.Restarts;

    public override Option<StopReason> Ended =>
        Menu.Budget?.Test(this) is { } spent ? spent
        : Inner.Ended.OrNull() is { Kind: StopKind.Target or StopKind.Custom or StopKind.Evaluations or StopKind.Unbounded } final ? final
        : Rival is not null || Evaluations == 0 || !Leader.IsDone(Inner, Menu) ? default(Option<StopReason>)
        : Inner.Ended.OrNull() ?? new(StopKind.EqualFunValues, "No other category improves on the best point. Restarts may find a better one.");

    public override Option<Candidate> Estimate => Menu.IsNoisy ? Leader.Standing(Inner, Menu).AsOption() : default;

    protected internal override bool EndsByCriteria => false;

    private CategoryStrategy Recipe => (CategoryStrategy)Strategy;

    private Menu Menu => menu.Value;

    private Branch Leader { get; init; }

    private Entrant? Rival { get; init; }

    private Contest Contest { get; init; } = Contest.None;

    /// <summary>The generations of all runs, and the rounds of probes.</summary>
    private long Rounds { get; init; }

    private int EarlierRestarts { get; init; }

    /// <summary>The randomness of the update under way.</summary>
    private RandomKey Key => Random.For("categories").For(Evaluations);

    private bool IsRivalsTurn { get; init; }

    /// <summary>What has been told of a run's round, where points of other categories took some of its places.</summary>
    private Answers Answers { get; init; }

    private Entrant Turn => IsRivalsTurn ? Rival! : new(Leader, Inner);

    public override Vec Nearest(Vec point) => Menu.WithCategoriesOf(Inner.Nearest(point), point);

    public override State WithMean(Vec mean)
    {
        var point = Menu.WithCategoriesOf(Require.Point(mean, Strategy.Dimension), mean);
        return Menu.Agree(point, Leader.Start)
            ? base.WithMean(point)
            : Led(Launched(Branch.At(point, Inner.Distribution.Sigma, Menu, Key), Key.For("moved")));
    }

    protected override State Around(State inner) => this with
    {
        Inner = inner,
        Answers = default,
        Rival = Rival is not null && inner.Random != Inner.Random ? Rival with { Run = Rival.Run.Reseeded(inner.Random.For("rival")) } : Rival,
    };

    protected override Samples Sample() => Answers.Count == 0 ? Turn.Branch.Ask(Turn.Run, Menu) : Turn.Run.Ask().Pick(Answers.Missing(Turn.Run.Ask().Count));

    protected override State Update(Population population)
    {
        var before = Turn;
        var isProbing = Answers.Count == 0 && before.Branch.IsProbing(before.Run, Menu);
        var (after, answers) = isProbing ? (Probed(before, population), default) : Stepped(before, population);
        var improved = !ReferenceEquals(after.Branch.Best, before.Branch.Best);
        var told = this with { Answers = answers, Rounds = Rounds + (isProbing ? 1 : after.Run.Generation - before.Run.Generation) };
        var next = IsRivalsTurn ? told.Judged(after, population.Count)
            : (after.Branch.Start == Leader.Start ? told with { Leader = after.Branch, Inner = after.Run } : told.Led(after))
                with { Contest = Contest.AfterLeader(population.Count, improved, Rival is not null, Menu) };
        return next.Adopting(population).Challenged().WithNextTurn();
    }

    protected override Strategy InnerStrategy(Snapshot saved) => RunOf(Branch.Restore(saved.GetChild("leader"), Menu, Strategy.Dimension));

    protected override Snapshot Save() => Snapshot.Empty
        .With("leader", Leader.Save())
        .WithOptional("rival", Rival?.Branch.Save().With("run", Rival.Run.ToSnapshot()))
        .With("rivalsTurn", IsRivalsTurn)
        .With("answers", Answers.Save())
        .With("contest", Contest.Save())
        .With("rounds", Rounds)
        .With("earlierRestarts", EarlierRestarts);

    protected override State Restore(Snapshot saved)
    {
        Entrant Saved(Snapshot rival)
        {
            var branch = Branch.Restore(rival, Menu, Strategy.Dimension);
            return new(branch, RunOf(branch).Restore(rival.GetChild("run")));
        }

        var restored = this with
        {
            Leader = Branch.Restore(saved.GetChild("leader"), Menu, Strategy.Dimension),
            Rival = saved.GetOptional("rival", Saved),
            IsRivalsTurn = saved.GetInteger("rivalsTurn", 0, saved.GetList("rival").Count == 1 ? 1 : 0) == 1,
            Contest = Contest.Restore(saved.GetChild("contest"), Menu),
            Rounds = saved.GetInteger("rounds", least: 0),
            EarlierRestarts = (int)saved.GetInteger("earlierRestarts", 0, int.MaxValue),
        };
        return saved.GetList("answers") is { Count: > 0 } answers ? restored with { Answers = Answers.Restore(answers, restored.Turn.Run.Ask()) } : restored;
    }

    private Strategy RunOf(Branch branch) => Recipe.Holding(branch.Start, branch.Sigma);

    private Entrant Launched(Branch branch, RandomKey random) => new(branch, RunOf(branch).Start(random));

    private CategoryState Led(Entrant winner) => this with
    {
        Leader = winner.Branch,
        Inner = winner.Run,
        Answers = default,
        EarlierRestarts = Restarts + (Inner.Evaluations > 0 ? 1 : 0),
    };

    /// <summary>The best of the allowed points told for which the test holds.</summary>
    private Candidate? BestOf(Population population, Func<int, bool> counts)
    {
        var strays = population.Points.Replacements.Where(put => Nearest(put.Point) != put.Point).Select(put => put.Index);
        var places = population.Ranking.Except(strays).Where(k => population.Values[k] < double.PositiveInfinity && counts(k));
        return places.OrderBy(population.ViolationAt).Select(k => population[k]).FirstOrDefault();
    }

    /// <summary>A point with other categories says nothing to this run, so its place is asked for again.</summary>
    private (Entrant After, Answers Answers) Stepped(Entrant entrant, Population population)
    {
        var (branch, run) = entrant;
        var strangers = population.Points.Replacements.Where(put => !Menu.Agree(put.Point, branch.Start)).Select(put => put.Index).ToArray();
        var next = branch.AfterRun(BestOf(population, k => !strangers.Contains(k)), Menu, Key);
        var signed = SeeksHighValues && !run.IsNegated ? run.Negated() : run;
        var round = signed.Ask();
        if (strangers.Length == 0 && Answers.Count == 0)
        {
            return (new(next, signed.Tell(population.For(round))), default);
        }

        var answers = Answers.With(population, Answers.Missing(round.Count).Index().Where(place => !strangers.Contains(place.Index)));
        return answers.Count < round.Count ? (new(next, run), answers) : (new(next, signed.Tell(answers.For(round))), default);
    }

    /// <summary>A rival's turn lasts a few rounds, as results that come late are lost to a run whose turn has passed.</summary>
    private CategoryState WithNextTurn() => Answers.Count > 0 ? this : this with
    {
        IsRivalsTurn = Rival is not null
            && (Leader.IsDone(Inner, Menu) || (Contest.Credit > (IsRivalsTurn ? 0 : Menu.RoundSize) && !Leader.IsProbing(Inner, Menu))),
    };

    private Entrant Probed(Entrant entrant, Population population)
    {
        var (before, run) = entrant;
        var branch = before.AfterProbes(population, run, Menu, Key);
        return branch.Best is not { Point: var best } || Menu.Agree(best, branch.Start)
            ? new(branch, run)
            : Launched(branch.Relaunched(best, run.Evaluations > 0 ? Narrowing * Strategy.Setup.Sigma : branch.Sigma), Key.For("run"));
    }

    private CategoryState Judged(Entrant rival, int evaluations)
    {
        var (branch, run) = rival;
        var contest = Contest.AfterRival(evaluations);
        if (Answers.Count > 0)
        {
            return this with { Rival = rival, Contest = contest };
        }

        var isRipe = !Menu.IsNoisy || run.Evaluations >= Contest.Allowance;
        if (isRipe && branch.Standing(run, Menu) is { } standing && Branch.Beats(standing, Leader.Standing(Inner, Menu)))
        {
            var free = branch with { Pinned = -1, Pending = Menu.Alternatives(branch.Start, -1, Key) };
            return Led(new(free, run)) with { Rival = null, Contest = contest with { IsFinal = false } };
        }

        return this with { Rival = branch.IsDone(run, Menu) || run.Evaluations >= Contest.Allowance ? null : rival, Contest = contest };
    }

    /// <summary>Follows a point from outside that is the best so far, whatever its categories.</summary>
    private CategoryState Adopting(Population population)
    {
        var putIn = population.Points.Replacements;
        if (putIn.Count == 0 || Menu.IsNoisy || BestOf(population, k => putIn.Any(put => put.Index == k)) is not { } found || !Branch.Beats(found, Leader.Best))
        {
            return this;
        }

        return Menu.Agree(found.Point, Leader.Start)
            ? this with { Leader = Leader.AfterRun(found, Menu, Key) }
            : Led(Launched(Branch.At(found.Point, Narrowing * Strategy.Setup.Sigma, Menu, Key) with { Best = found }, Key.For("adopted")));
    }

    /// <summary>With the next rival, if there is none and one is due. It starts at the leader's best point, with one category changed.</summary>
    private CategoryState Challenged()
    {
        if (Rival is not null)
        {
            return this;
        }

        var contest = Contest.Filled(Leader, Inner, Menu, Key);
        if (contest.Waiting is not [var item, ..])
        {
            return this with { Contest = contest };
        }

        var start = Menu.With(Leader.Standing(Inner, Menu)?.Point ?? Inner.Distribution.Mean, item);
        var branch = Branch.At(start, Strategy.Setup.Sigma, Menu, Key, pinned: Menu.Items[item].Variable);
        var rest = this with { Contest = contest with { Waiting = [.. contest.Waiting.Skip(1)] } };

        // With one categorical variable and no other, the probes have said it all.
        return branch.Pending.Count == 0 && Menu.FreeVariables == 0
            ? this with { Contest = contest with { Waiting = [] } }
            : rest with { Rival = Launched(branch, Key.For("rival")) };
    }

    private sealed record Entrant(Branch Branch, State Run);
}
