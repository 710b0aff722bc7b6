using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// Asks only for those points of the inner state's round that it has no outcome for, and tells that state once it has them all. A round of known points
/// alone is told at once.
/// </summary>
internal sealed record SpaceState : CombinatorState
{
    /// <summary>
    /// The known points that the inner strategy may ask for in a row, and how many more each evaluation earns it. The first is enough for a run to
    /// converge and restart. The second bounds the work for each evaluation as a finite space fills up.
    /// </summary>
    private const long MostCredit = 3000;
    private const long CreditEarned = 20;

    private const int NoPlace = -1;

    private readonly bool remembers;

    public SpaceState(SpaceStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
        remembers = TrialRecord.IsConsultedBy(strategy);
        Tally = strategy.Earlier;
        Unseen = remembers ? Unseen.All.Past(Trials, Layout) : Unseen.All;
    }

    public override long Generation => Inner.Generation + OwnRounds;

    public override Distribution Distribution
    {
        get
        {
            var inner = Inner.Distribution;
            var (mean, scales) = Recipe.Seen(inner.Mean, inner.Scaling.Factors(Layout.Dimension));
            return Layout.IsPlain ? inner : new(mean, inner.Sigma, new Scaling(scales), inner.Shape);
        }
    }

    public override Option<StopReason> Ended =>
        Unseen.IsExhausted && !Redone.Any() ? new StopReason(StopKind.Exhausted, "Every point of the space has been evaluated, so the best one is the optimum.")
        : Evaluations >= Recipe.Budget ? new StopReason(
            StopKind.Evaluations,
            Invariant($"The budget of {Recipe.Budget} evaluations is spent. To search on, give a larger one with the same journal or checkpoint."))
        : Inner.Ended.Filter(reason => !Outlives(reason));

    public override Option<Candidate> Estimate => Inner.Estimate.Map(inner => inner with { Point = Layout.PointAt(inner.Point) });

    public override bool CanMove => Inner.CanMove;

    private SpaceStrategy Recipe => (SpaceStrategy)Strategy;

    private Layout Layout => Recipe.Layout;

    private TrialRecord Trials => Tally.Trials ?? TrialRecord.Empty;

    /// <summary>What has been told for places of the inner state's round, if that is not complete yet.</summary>
    private Answers Answers { get; init; }

    private Unseen Unseen { get; init; }

    private long Credit { get; init; } = MostCredit;

    /// <summary>The rounds that had none of the inner state's points.</summary>
    private long OwnRounds { get; init; }

    /// <summary>What an earlier search left unfinished or failed at, for the first round. A stream has those under way already.</summary>
    private IEnumerable<Vec> Redone => Recipe.CutsRounds ? Trials.Waiting.Select(trial => trial.Point) : [];

    private bool IsInnerResting => remembers && ((Credit <= 0 && Answers.Count == 0) || Inner.Ended.Exists(Outlives));

    public override Vec Nearest(Vec point) => Layout.Nearest(Require.Point(point, Layout.Dimension));

    public override State WithMean(Vec mean) => Around(Inner.WithMean(Layout.CoordinatesOf(Require.Point(mean, Layout.Dimension), Inner.Distribution.Mean)));

    // The answers were for other samples. The table keeps them.
    protected override State Around(State inner) => this with { Inner = inner, Answers = default };

    protected override Samples Sample()
    {
        var left = Recipe.Budget - Evaluations;
        var most = Recipe.CutsRounds && left is > 0 and < int.MaxValue ? (int)left : int.MaxValue;
        Vec[] guess = Layout.HasGuess && Evaluations == Recipe.Earlier.Evaluations ? [Layout.GuessAt(Inner.Distribution.Mean)] : [];
        Vec[] redone = [.. Redone];
        (int Place, Vec Point)[] first = [.. redone.Concat(guess).Select(point => (NoPlace, point))];
        if (Layout.IsWide && first.Length == 0)
        {
            int[] places = [.. OpenPlaces().Take(most)];
            var all = Layout.IsPlain ? Inner.Ask() : Inner.Ask().Map((x, point) => Layout.PointAt(Vec.Of(x)).AsSpan().CopyTo(point));
            return new(new SpacePoints((places.Length == all.Count ? all : all.Pick(places)).Source, places));
        }

        var wanted = Layout.IsWide || IsInnerResting ? first : first.Concat(OpenPlaces().Select(place => (Place: place, Point: PointOf(place))));
        var asked = remembers ? wanted.Where(one => Trials.Find(one.Point) is null || redone.Contains(one.Point)).DistinctBy(one => one.Point) : wanted;
        var round = asked.Take(most).ToArray() is { Length: > 0 } some ? some : [.. OwnPoints().Take(most).Select(point => (NoPlace, point))];
        return new(new SpacePoints(new ListedPoints([.. round.Select(one => one.Point)]), [.. round.Select(one => one.Place)]));
    }

    protected override State Update(Population population)
    {
        var places = ((SpacePoints)Ask().Source).Places;
        var inward = population.For(Ask(), point => Layout.CoordinatesOf(point, Inner.Distribution.Mean));
        var tally = Tally.After(population, this);
        var next = this with
        {
            Tally = tally,
            Answers = Answers.With(inward, places.Index().Where(one => one.Item != NoPlace)),
            Unseen = remembers ? Unseen.Past(tally.Trials!, Layout) : Unseen,
            Credit = Math.Min(Credit + CreditEarned * population.Count, MostCredit),
            OwnRounds = OwnRounds + (places.ContainsAnyExcept(NoPlace) ? 0 : 1),
        };
        return next.Settled();
    }

    protected override Snapshot Save() => Snapshot.Empty
        .With("answers", Answers.Save())
        .WithOptional("unseen", Unseen.Cursor is { } cursor ? Snapshot.Empty.With("cursor", cursor) : null)
        .With("credit", Credit)
        .With("ownRounds", OwnRounds);

    protected override State Restore(Snapshot saved) => this with
    {
        Answers = Answers.Restore(saved.GetList("answers"), Inner.Ask()),
        Unseen = new(saved.GetList("unseen") is [var unseen] ? Require.Each(unseen.GetVec("cursor"), digit => digit >= 0, "at least 0") : null as Vec?),
        Credit = saved.GetInteger("credit", most: MostCredit),
        OwnRounds = saved.GetInteger("ownRounds", least: 0),
    };

    /// <summary>A finite space is searched on after the strategy has converged, as each point left may be the optimum.</summary>
    private bool Outlives(StopReason reason) =>
        remembers && Layout.IsFinite && reason.Kind is not (StopKind.Target or StopKind.Custom or StopKind.Evaluations or StopKind.Generations or StopKind.Unbounded);

    private IEnumerable<int> OpenPlaces() => Answers.Missing(Inner.Ask().Count);

    private Vec PointOf(int place) => Layout.PointAt(Inner.Ask()[place]);

    private IEnumerable<Vec> OwnPoints()
    {
        var centre = Tally.Best?.Point ?? Layout.PointAt(Inner.Distribution.Mean);
        return Unseen.Points(Strategy.Setup.PopulationSize, centre, Trials, Layout, Random.For("unseen").For(Evaluations)).DefaultIfEmpty(centre);
    }

    /// <summary>After telling the inner state as many rounds as are known.</summary>
    private SpaceState Settled()
    {
        var state = this;
        while ((state.Answers.Count > 0 || (remembers && state.Credit > 0 && state.Inner.Ended.IsNone)) && state.KnownRound() is { } round)
        {
            state = state with { Inner = state.Inner.Tell(round), Credit = state.Credit - (round.Count - state.Answers.Count), Answers = default };
        }

        return state;
    }

    /// <summary>The inner state's round with its outcomes; null if one is missing.</summary>
    private Population? KnownRound()
    {
        List<Answers.Answer> all = [.. Answers.Known];
        foreach (var place in OpenPlaces())
        {
            if (!remembers || Trials.Find(PointOf(place)) is not { } known)
            {
                return null;
            }

            all.Add(new(place, known.Outcome.Value, known.Outcome.Constraints, known.Violation, Guest: default, Injected: false)
            {
                FurtherObjectives = known.Outcome.FurtherObjectives,
            });
        }

        return new Answers([.. all]).For(Inner.Ask());
    }

    /// <summary>Points with the place of each in the inner state's round.</summary>
    private sealed class SpacePoints(PointSource source, int[] places) : PointSource(source.Count, source.Dimension)
    {
        public int[] Places => places;

        public override int BlockSize => source.BlockSize;

        public override void Fill(int first, int count, Span<double> points) => source.Fill(first, count, points);
    }
}
