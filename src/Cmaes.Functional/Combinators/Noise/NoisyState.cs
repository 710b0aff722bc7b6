using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A way to handle noise. A stack holds one at most.</summary>
internal abstract record NoiseStrategy(Strategy Inner) : Combinator(Inner)
{
    public sealed override Place Place => Place.Noise;
}

internal sealed record NoisyStrategy(Strategy Inner, int MostRepeats) : NoiseStrategy(Inner)
{
    public const int DefaultRepeats = 1000;

    public override string Name => "Noisy";

    /// <summary>Whether the user asked for <see cref="NoiseHandling.Repeats"/> by name.</summary>
    public bool IsNamed { get; init; }

    public bool LeavesMethodOpen => !IsNamed && MostRepeats == DefaultRepeats;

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

    public override Option<double> Doubt => Noise.IsRuledOut ? default(Option<double>) : Margin;

    /// <summary>A value that the latest round's true average is very likely below.</summary>
    private double Standing { get; init; } = double.PositiveInfinity;

    private double Margin { get; init; } = double.PositiveInfinity;

    private Disagreement Noise { get; init; }

    private SigmaGuard Guard { get; init; }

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
        var noise = Noise.After(measured.First, measured.Second, Plan.Repeats, Inner);
        if (noise.HidesInTies)
        {
            measured = Plan.Read(population.WithValues(noise.Untied(population.Values, Random.For("ties").For(Evaluations))), Inner.Ask());
        }

        var inner = Inner.Tell(measured.Averaged);
        var moments = Moments.Of(population.Values);
        var next = this with { Inner = inner, Noise = noise, Standing = moments.UpperLimit, Margin = noise.Doubt(moments) ?? double.PositiveInfinity };
        if (inner.Restarts != Inner.Restarts)
        {
            return next with { Effort = 1, Uncertainty = 0, Guard = default };
        }

        var (guard, guarded) = Guard.After(Inner, inner, uncertain: Uncertainty > 0);
        var damped = next with { Guard = guard, Inner = Effort < 2 || !inner.CanMove ? guarded : Halfway(Inner, guarded) };
        return RankChanges.Excess(measured.First, measured.Second) is { } excess ? damped.Treated(Uncertainty + Smoothing * (excess - Uncertainty)) : damped;
    }

    protected override Snapshot Save() => Snapshot.Empty
        .With("effort", Effort)
        .With("uncertainty", Uncertainty)
        .With("standing", Standing)
        .With("margin", Margin)
        .With("noise", Noise.Save())
        .With("guard", Guard.Save());

    protected override State Restore(Snapshot saved) => this with
    {
        Effort = Checked(saved.GetNumber("effort")),
        Uncertainty = saved.GetNumber("uncertainty"),
        Standing = saved.GetNumber("standing"),
        Margin = saved.Has("margin") ? saved.GetNumber("margin") : double.PositiveInfinity,
        Noise = saved.Has("noise") ? Disagreement.Restore(saved.GetChild("noise")) : default,
        Guard = saved.Has("guard") ? SigmaGuard.Restore(saved.GetChild("guard"), Inner) : default,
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
