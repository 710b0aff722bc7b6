using LanguageExt;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>A <see cref="LocalSearch"/> first, and then the inner strategy from where that stopped.</summary>
internal abstract record OpeningStrategy(Strategy Inner) : Combinator(Inner)
{
    public sealed override Place Place => Place.Search;

    public sealed override State Start(RandomKey random) => new OpeningState(this, random);

    /// <summary>The search's first value, at the terrain's start.</summary>
    public abstract LocalSearch Begin(Terrain ground, RandomKey random);

    /// <summary>
    /// Whether the search can stand in for the inner strategy. Its points pass none of the layers beneath, so it must know what
    /// each is for.
    /// </summary>
    public virtual bool Suits(Terrain ground) =>
        ground.Free.Count > 0 && Inner.Layers().OfType<Combinator>().All(layer => Knows(layer.Place));

    protected virtual bool Knows(Place place) =>
        place is Place.Update or Place.Bounds or Place.Integers or Place.Surrogate or Place.Search;
}

/// <summary>While the local search runs, the inner state waits at its start.</summary>
internal sealed record OpeningState : CombinatorState
{
    // Rounds in a row that injected points may take whole, before the search gives way to one that can learn from them.
    private const int MostDisplaced = 50;

    private static readonly StopReason Converged =
        new(StopKind.TolX, "The local search converged. If this optimum may be a local one, use restarts.");

    public OpeningState(OpeningStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
        Ground = new(strategy.Inner);
        Search = Begun(Ground.Start);
    }

    public LocalSearch Search { get; private init; }

    public bool IsOpen => Search.Status == LocalStatus.Running;

    public override Distribution Distribution => IsOpen ? Inner.Distribution.WithMean(Search.Point) : Inner.Distribution;

    public override long Generation => Rounds + Inner.Generation;

    public override Option<StopReason> Ended =>
        OverCap() is { } spent ? spent
        : IsOpen ? Strategy.Setup.Criteria.Check(this)
        : Search.Status == LocalStatus.Converged && Inner.Evaluations == 0 ? Converged
        : Inner.Ended;

    protected internal override bool EndsByCriteria => false;

    private Terrain Ground { get; }

    private long Rounds { get; init; }

    /// <summary>The results of the search's round, while it waits for points that injected ones displaced.</summary>
    private Answers Answers { get; init; }

    private int Displaced { get; init; }

    public override Vec Nearest(Vec point) => Inner.Nearest(point);

    /// <summary>A local search begins again there.</summary>
    public override State WithMean(Vec mean)
    {
        var moved = (OpeningState)base.WithMean(mean);
        return IsOpen ? moved with { Search = Begun(Ground.Clip(mean)), Answers = default } : moved;
    }

    /// <summary>Once the local search has converged, an edit of the distribution hands the run to the inner strategy.</summary>
    protected override State Around(State inner) => Search.Status == LocalStatus.Converged && inner.Distribution != Inner.Distribution
        ? this with { Inner = inner, Search = Search with { Status = LocalStatus.Declined } }
        : base.Around(inner);

    protected override Samples Sample()
    {
        if (!IsOpen)
        {
            return Inner.Ask();
        }

        var points = Search.Points();
        return Answers.Count == 0 ? points : points.Pick(Answers.Missing(points.Count));
    }

    protected override State Update(Population population)
    {
        var guests = population.Points.Replacements;
        if (!IsOpen || (guests.Count == 0 && Answers.Count == 0))
        {
            return IsOpen ? After(Search.After(population)) : base.Update(population);
        }

        var best = Tally.After(population, this).Best;
        if (guests.Any(guest => !guest.Injected) || Displaced == MostDisplaced)
        {
            return After(Search with { Status = LocalStatus.Declined, Point = Ground.Clip(best?.Point ?? Search.Point) });
        }

        if (best != Tally.Best && guests.Any(guest => guest.Point == best!.Point))
        {
            return After(Begun(best!.Point));
        }

        var points = Search.Points();
        var own = Answers.Missing(points.Count).Index().ExceptBy(guests.Select(guest => guest.Index), asked => asked.Index);
        var answers = Answers.With(population, own);
        return answers.Count == points.Count
            ? After(Search.After(answers.For(points)))
            : this with { Answers = answers, Displaced = answers.Count == Answers.Count ? Displaced + 1 : 0 };
    }

    protected override Snapshot Save() => Snapshot.Empty
        .With("search", Search.Save())
        .With("rounds", Rounds)
        .With("answers", Answers.Save())
        .With("displaced", Displaced);

    protected override State Restore(Snapshot saved)
    {
        var search = Search.Restore(saved.GetChild("search"));
        return this with
        {
            Search = search,
            Rounds = saved.GetInteger("rounds", least: 0),
            Answers = search.Status == LocalStatus.Running ? Answers.Restore(saved.GetList("answers"), search.Points()) : default,
            Displaced = (int)saved.GetInteger("displaced", 0, MostDisplaced),
        };
    }

    private LocalSearch Begun(Vec point)
    {
        var recipe = (OpeningStrategy)Strategy;
        return recipe.Begin(Ground, Seed.For(recipe.Name)) with { Point = point, Status = recipe.Suits(Ground) ? LocalStatus.Running : LocalStatus.Declined };
    }

    private OpeningState After(LocalSearch search) => this with
    {
        Search = search,
        Inner = search.Status == LocalStatus.Running ? Inner : HandedOver(search),
        Rounds = Rounds + 1,
        Answers = default,
        Displaced = 0,
    };

    /// <summary>
    /// The inner state at the search's point. After a stall it also takes the step size and the covariance matrix, if it can.
    /// </summary>
    private State HandedOver(LocalSearch search)
    {
        if (!Inner.CanMove)
        {
            return Inner;
        }

        var moved = Inner.WithMean(search.Point);
        if (search.Status != LocalStatus.Stalled)
        {
            return moved;
        }

        var narrowed = moved.WithSigma(search.Sigma);
        return narrowed.Innermost is CmaState { Strategy: CmaStrategy { Model.IsDense: true } } plain
            && plain.Strategy.Dimension == Ground.Free.Count
            && search.Covariance() is { Count: > 0 } covariance
            ? narrowed.WithPlain(
                run => run with { Distribution = run.Distribution.WithCovariance(Scaled(covariance, run.Distribution.Scales)) })
            : narrowed;
    }

    /// <summary>The rows and columns of the free variables, which are the plain state's, in its units.</summary>
    private Matrix<double> Scaled(Vec covariance, Vec scales) => CreateMatrix.Dense(
        scales.Count, scales.Count, (i, j) => covariance[Ground.Free[i] * Strategy.Dimension + Ground.Free[j]] * (scales[i] * scales[j]));
}
