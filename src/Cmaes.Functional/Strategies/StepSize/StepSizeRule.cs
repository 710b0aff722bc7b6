namespace Cmaes.Functional;

/// <summary>How σ changes after a generation. Pass one to <see cref="CmaStrategy.WithStepSizeRule"/>, or derive your own.</summary>
public abstract record StepSizeRule
{
    /// <summary>Cumulative step-size adaptation (eq. 43-44): σ grows when p_σ is longer than under random selection.</summary>
    public static StepSizeRule Cumulative { get; } = new CumulativeRule();

    /// <summary>Two-point adaptation (Hansen, Atamna and Auger 2014): the first two samples probe forwards and backwards along the mean's last step.</summary>
    public static StepSizeRule TwoPoint { get; } = new TwoPointRule();

    /// <summary>The median success rule (Ait Elhara, Auger and Hansen 2013): σ grows when most samples beat the previous generation's 30th percentile.</summary>
    public static StepSizeRule MedianSuccess { get; } = new MedianSuccessRule();

    /// <summary>A name with any settings in it. Checkpoints store it, so keep it stable.</summary>
    public abstract string Name { get; }

    /// <summary>Whether the rule reads <see cref="Paths.Sigma"/>. If not, a strategy may save the work of keeping it.</summary>
    public virtual bool ReadsPath => true;

    /// <summary>Whether <see cref="Probes"/> is to be called. The state then keeps the mean's last step for it.</summary>
    public virtual bool AsksForProbes => false;

    /// <summary>The population success rule (Loshchilov 2014): σ grows when a generation outranks the previous one by more than the target.</summary>
    /// <param name="target">z*, between 0 and 1. A higher one keeps σ smaller.</param>
    /// <exception cref="ArgumentException">The target is not between 0 and 1.</exception>
    public static StepSizeRule PopulationSuccess(double target = 0.25) => new PopulationSuccessRule(Require.That(target, target is > 0 and < 1, "between 0 and 1"));

    /// <summary>The change of σ for one generation. It must be a pure function.</summary>
    public abstract StepSizeChange Adapt(StepSizeEvidence evidence);

    /// <summary>
    /// Vectors z to stand in for the first samples' standard normal ones, from the second generation on. Their values come back in the first places of
    /// <see cref="StepSizeEvidence.Population"/>, and they take part in the update like any sample. It must be a pure function.
    /// </summary>
    /// <param name="lastStep">The z that would repeat the mean's last step.</param>
    /// <param name="memory">What the rule returned last time.</param>
    /// <param name="random">The generation's randomness.</param>
    public virtual IEnumerable<Vec> Probes(Vec lastStep, Vec memory, RandomKey random) => [];

    /// <inheritdoc/>
    public sealed override string ToString() => Name;
}

/// <summary>What a <see cref="StepSizeRule"/> can go by.</summary>
/// <param name="Population">The generation, in the order of the samples.</param>
/// <param name="Paths">The paths, with this generation's step in them.</param>
/// <param name="Parameters">The run's parameters.</param>
/// <param name="Memory">What the rule returned last time; empty in the first generation.</param>
public readonly record struct StepSizeEvidence(Population Population, Paths Paths, Parameters Parameters, Vec Memory)
{
    /// <summary>The run's equations.</summary>
    public Equations Equations { get => field ?? Equations.Standard; init; }
}

/// <summary>What a <see cref="StepSizeRule"/> decides.</summary>
/// <param name="LogFactor">The change of ln σ. NaN is refused with an <see cref="ArgumentException"/>.</param>
/// <param name="Memory">Whatever the rule wants back in the next generation. It is part of the state and of its checkpoints.</param>
public readonly record struct StepSizeChange(double LogFactor, Vec Memory = default)
{
    /// <summary>The change of ln σ.</summary>
    public double LogFactor { get; } = Require.That(LogFactor, !double.IsNaN(LogFactor), "a number");
}
