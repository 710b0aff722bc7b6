namespace Cmaes.Functional;

/// <summary>A sequence of runs, each the inner strategy with public combinators around it. <see cref="Agenda"/> chooses them.</summary>
internal sealed record Portfolio(Strategy Inner, string Title, AutoParts Parts) : Combinator(Inner)
{
    public const int LatestEdition = 1;

    public const AutoParts KnownParts = AutoParts.LineSearches | AutoParts.QuasiNewton | AutoParts.Surrogate | AutoParts.SharedRestarts;

    // Up to here the surrogate's fit takes under 5 ms.
    private const int MostModelledDimension = 24;

    // BFGS's steps before CMA-ES takes over, for each variable and besides.
    private const double StepsPerVariable = 10;
    private const double LeastSteps = 200;
    private const int MostSteps = 2000;

    private const long LeastOpeningBudget = 4;

    public override string Name => Title;

    public override Place Place => Place.Search;

    /// <summary>It is no part of the settings, so that a saved search can go on under another.</summary>
    public long Budget { get; init => field = Require.That(value, value >= 1, "at least 1", "budget"); } = long.MaxValue;

    public int Workers { get; init; } = 1;

    public int Edition { get; init; } = LatestEdition;

    public bool IsNoisy => Has(Place.Noise);

    public PhaseKind FirstDescent => Has(Place.Constraints) ? PhaseKind.Sqp : PhaseKind.QuasiNewton;

    public bool CanModel =>
        Uses(AutoParts.Surrogate) && Dimension <= MostModelledDimension && !IsNoisy && !Has(Place.Surrogate) && !Has(Place.Opaque);

    internal override long? EvaluationCap => Budget < (Inner.EvaluationCap ?? long.MaxValue) ? Budget : Inner.EvaluationCap;

    /// <summary>Whether noise is declared by a plain <c>Noisy()</c>, which leaves the method open.</summary>
    private bool HasDefaultNoise =>
        Inner.Layers().OfType<NoisyStrategy>().Any(noisy => noisy.LeavesMethodOpen) && !Has(Place.Opaque);

    /// <summary>An opening gains nothing in its first 2n evaluations. This is the one choice that the budget has a say in.</summary>
    private bool AffordsOpenings => Dimension <= MostModelledDimension || Budget >= LeastOpeningBudget * Dimension;

    protected override Snapshot Settings => Snapshot.Empty.With("edition", Edition).With("workers", Workers).With("parts", (int)Parts);

    public override State Start(RandomKey random) => new PortfolioState(this, random, new Agenda().First(this));

    public bool Uses(AutoParts part) => (Parts & part) != 0;

    /// <summary>The strategy of one run.</summary>
    public Strategy Following(Plan plan)
    {
        var run = plan.Launch.Applied(HasDefaultNoise ? Inner.Noisy(NoiseHandling.Adaptive) : Inner);
        var batch = plan.IsStreamed ? 1 : Workers;
        var modelled = plan.Modelling == Modelling.None
            ? run
            : run.WithSurrogateOnTrial(batch, trusted: plan.Modelling == Modelling.Trusted);
        return Opening(plan.Kind, modelled) ?? modelled;
    }

    /// <summary>Whether a kind of run can work on this problem.</summary>
    public bool Allows(PhaseKind kind) => Opening(kind, Inner) is not { } opening || (AffordsOpenings && opening.Suits(new(Inner)));

    /// <summary>The least population of at least this size that leaves no worker idle.</summary>
    public int Filling(int size) => (size + Workers - 1) / Workers * Workers;

    private OpeningStrategy? Opening(PhaseKind kind, Strategy run) => kind switch
    {
        PhaseKind.LineSearches => new LineSearchStrategy(run, Workers),
        PhaseKind.Scouting => new ScoutingStrategy(run),
        PhaseKind.Sqp or PhaseKind.Descents or PhaseKind.Hops when Has(Place.Constraints) => new SqpStrategy(run),
        PhaseKind.QuasiNewton or PhaseKind.Descents or PhaseKind.Hops =>
            new QuasiNewtonStrategy(run, (int)Math.Min(LeastSteps + StepsPerVariable * Dimension, MostSteps), Workers),
        _ => null,
    };

    private bool Has(Place place) => Inner.Layers().OfType<Combinator>().Any(layer => layer.Place == place);
}
