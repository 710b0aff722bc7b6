using LanguageExt;

namespace Cmaes.Functional;

internal sealed record NoisyStrategy(Strategy Inner, int MostRepeats) : Combinator(Inner)
{
    public override string Name => "Noisy";

    public override Place Place => Place.Noise;

    protected override Snapshot Settings => Snapshot.Empty.With("mostRepeats", MostRepeats);

    public override State Start(RandomKey random) => new NoisyState(this, random);
}

internal sealed record NoisyState : CombinatorState
{
    private const double Smoothing = 0.3;

    public NoisyState(NoisyStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
    }

    // The last samples' average, unlike their best value, does not reward luck.
    public override Option<Candidate> Estimate => Evaluations == 0 ? default(Option<Candidate>) : new Candidate(Distribution.Mean, Standing);

    /// <summary>A value that the latest round's true average is very likely below.</summary>
    private double Standing { get; init; } = double.PositiveInfinity;

    /// <summary>How often each sample is evaluated, before rounding down.</summary>
    private double Effort { get; init; } = 1;

    /// <summary>The smoothed excess of the rank changes over what is tolerated.</summary>
    private double Uncertainty { get; init; }

    private int MostRepeats => ((NoisyStrategy)Strategy).MostRepeats;

    private Repetition Plan => Repetition.Of(Inner.Ask().Count, (int)Effort);

    protected override Samples Sample() => Inner.Ask().Pick(Plan.Indices);

    protected override State Update(Population population)
    {
        var measured = Plan.Read(population, Inner.Ask());
        var inner = Inner.Tell(measured.Averaged);
        var next = this with { Inner = inner, Standing = Moments.Of(population.Values).UpperLimit };
        if (inner.Restarts != Inner.Restarts)
        {
            return next with { Effort = 1, Uncertainty = 0 };
        }

        var damped = Effort < 2 || !inner.CanMove ? next : next with { Inner = Halfway(Inner, inner) };
        return RankChanges.Excess(measured.First, measured.Second) is { } excess ? damped.Treated(Uncertainty + Smoothing * (excess - Uncertainty)) : damped;
    }

    protected override Snapshot Save() => Snapshot.Empty.With("effort", Effort).With("uncertainty", Uncertainty).With("standing", Standing);

    protected override State Restore(Snapshot saved) => this with
    {
        Effort = Checked(saved.GetNumber("effort")),
        Uncertainty = saved.GetNumber("uncertainty"),
        Standing = saved.GetNumber("standing"),
    };

    // Rescaled mutations: wide samples stand out from the noise, and a short step keeps their scatter out of the mean.
    private static State Halfway(State from, State to)
    {
        var (end, domain) = (to.Distribution.Mean, to.Strategy.Domain);
        var half = VecAlgebra.Blend(0.5, from.Distribution.Mean, 0.5, end).ToArray();
        foreach (var i in domain.Integers)
        {
            half[i] = end[i];
        }

        return to.WithMean(Vec.Own(half));
    }

    private double Checked(double effort) => Require.That(effort, effort >= 1 && effort <= MostRepeats, "from 1 to mostRepeats");

    // σ grows along with the repeats, so that it has not collapsed by the time they are enough. Any faster, it overshoots.
    private NoisyState Treated(double uncertainty)
    {
        var rate = 1.0 / (Strategy.Dimension + 10);
        return uncertainty > 0
            ? this with { Uncertainty = uncertainty, Effort = Math.Min(Effort * (1 + 2 * rate), MostRepeats), Inner = Inner.Stretch(1 + rate / 2) }
            : this with { Uncertainty = uncertainty, Effort = Math.Max(Effort * (1 - rate / 2), 1) };
    }
}
