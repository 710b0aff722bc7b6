namespace Cmaes.Functional;

internal sealed record LearningRateStrategy(Strategy Inner) : Combinator(Inner)
{
    public override string Name => "WithLearningRateAdaptation";

    public override Place Place => Place.Update;

    public override State Start(RandomKey random) => new LearningRateState(this, random);
}

/// <summary>Lets the inner state make its whole update, and then takes it back to a part of the way. The evolution paths keep the whole step.</summary>
internal sealed record LearningRateState : CombinatorState
{
    // The run is slow by design, and its values may stand still for this many generations.
    private const long Patience = 500_000;

    public LearningRateState(LearningRateStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random)) =>
        (MeanRate, CovarianceRate) = (AdaptiveRate.Start(0.1, strategy.Dimension), AdaptiveRate.Start(0.03, strategy.Dimension * strategy.Dimension));

    public AdaptiveRate MeanRate { get; private init; }

    public AdaptiveRate CovarianceRate { get; private init; }

    // Stagnation that was asked for by name, and not as one of the defaults, applies at once.
    protected override bool Postpones(StopKind kind) =>
        kind == StopKind.Stagnation && Generation < Patience && Strategy.Setup.Criteria.Includes(Stop.Default);

    protected override State Update(Population population)
    {
        var proposed = Inner.Tell(population.For(Inner.Ask()));
        if (Plateau.SaysNothing(population, Inner.Tally))
        {
            return this with { Inner = proposed };
        }

        var change = DistributionChange.Between(Inner.Distribution, proposed.Distribution);
        var (meanRate, covarianceRate) = (MeanRate.After(change.LocalMean()), CovarianceRate.After(change.LocalCovariance()));

        // The best σ is inversely proportional to the mean's learning rate.
        var damped = change.Part(meanRate.Value, covarianceRate.Value, Strategy.Setup.Threads).Stretch(MeanRate.Value / meanRate.Value);
        return this with { Inner = proposed.WithPlain(plain => plain with { Distribution = damped }), MeanRate = meanRate, CovarianceRate = covarianceRate };
    }

    protected override Snapshot Save() => Snapshot.Empty.With("meanRate", MeanRate.Save()).With("covarianceRate", CovarianceRate.Save());

    protected override State Restore(Snapshot saved) =>
        this with { MeanRate = MeanRate.Restore(saved.GetChild("meanRate")), CovarianceRate = CovarianceRate.Restore(saved.GetChild("covarianceRate")) };
}
