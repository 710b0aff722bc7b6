using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The state of a plain CMA-ES run. Its three records can be edited by <c>with</c>, which keeps the best point and the counts.</summary>
public sealed record CmaState : DistributionState
{
    // Only σ² C matters, and over a very long run the two can drift apart. Beyond this power of two, one of them is about to overflow.
    private const int MostDrift = 60;

    private readonly Paths paths;
    private readonly Parameters parameters;

    internal CmaState(CmaStrategy strategy, RandomKey random, Distribution distribution)
        : base(strategy, random, distribution)
    {
        var zero = Vec.Filled(strategy.Dimension, 0);
        (paths, parameters) = (Paths.Unchecked(zero, zero, stalled: false), strategy.Parameters);
    }

    /// <summary>The distribution that the next samples come from.</summary>
    /// <exception cref="ArgumentException">When set: it has another dimension, or a covariance that this strategy cannot represent.</exception>
    public new Distribution Distribution { get => Current; init => Current = Adopted(Require.NotNull(value, nameof(Distribution))); }

    /// <summary>The evolution paths.</summary>
    /// <exception cref="ArgumentException">When set: they have another dimension.</exception>
    public Paths Paths
    {
        get => paths;
        init
        {
            Require.Length(Require.NotNull(value, nameof(Paths)).Sigma, parameters.Dimension, nameof(Paths));
            paths = value;
        }
    }

    /// <summary>The weights and learning rates. An edit lasts for this run; a restart begins with the strategy's again.</summary>
    /// <exception cref="ArgumentException">When set: they do not fit each other, or are of another strategy or dimension.</exception>
    public Parameters Parameters
    {
        get => parameters;
        init => Unchecked = Require.NotNull(value, nameof(Parameters)).Replacing(parameters);
    }

    internal override Vec CovariancePath => Paths.Covariance;

    /// <summary>How many of the first samples are the step-size rule's probes.</summary>
    internal int ProbeCount =>
        LastStep.Count == 0 ? 0 : Recipe.StepSizeRule.Probes(Current.Shape.Whiten(LastStep), RuleMemory, Random.For(Generation)).Count();

    private CmaStrategy Recipe => (CmaStrategy)Strategy;

    /// <summary>Sets the parameters, and those of them that the shape keeps a copy of.</summary>
    private Parameters Unchecked
    {
        init => (parameters, Current) = (value, Current with { Shape = Current.Shape.TunedLike(Recipe.Model.Start(value, covariance: default)) });
    }

    /// <summary>What the step-size rule keeps between generations.</summary>
    private Vec RuleMemory { get; init; }

    /// <summary>The latest ȳ, if the step-size rule asks for probes.</summary>
    private Vec LastStep { get; init; }

    /// <summary>
    /// Whether quick points may be finishing first. Of samples with one length, the far ones in a variable are near in the others and rank
    /// better, and then only those on the quick side would come in time.
    /// </summary>
    private bool IsSkewed { get; init; }

    /// <inheritdoc cref="State.Tell"/>
    public new CmaState Tell(Population population) => (CmaState)base.Tell(population);

    /// <summary>What <c>with</c> does, for languages without it. Whatever is not given stays.</summary>
    /// <exception cref="ArgumentException">A record does not fit this state.</exception>
    public CmaState With(Distribution? distribution = null, Paths? paths = null, Parameters? parameters = null) =>
        this with { Distribution = distribution ?? Current, Paths = paths ?? Paths, Parameters = parameters ?? Parameters };

    /// <inheritdoc/>
    public override CmaState WithMean(Vec mean) => (CmaState)base.WithMean(mean);

    /// <inheritdoc/>
    public override CmaState WithSigma(double sigma) => (CmaState)base.WithSigma(sigma);

    /// <inheritdoc cref="State.Reseed"/>
    public new CmaState Reseed(long seed) => (CmaState)base.Reseed(seed);

    /// <inheritdoc/>
    public override CmaState Stretch(Vec factors) => (CmaState)base.Stretch(factors);

    /// <inheritdoc/>
    public override CmaState Stretch(double factor) => (CmaState)base.Stretch(factor);

    /// <summary>The steps that led to a population of this state, with the weights of their ranks: what the <see cref="Equations"/> start from.</summary>
    /// <exception cref="ArgumentException">The population was made from another state's samples, or has the wrong size or dimension.</exception>
    public WeightedSteps StepsOf(Population population) => Weighted(Admission.Admit(Require.NotNull(population), this));

    /// <inheritdoc/>
    protected override Samples Sample()
    {
        var variates = Recipe.Model.Variates(Random.For(Generation), Parameters, Recipe.Mirrored); // eq. 38
        variates = IsSkewed ? variates with { FreeLengths = true } : variates;
        return new(Current.Shape.Draw(Current, LastStep.Count == 0 ? variates : Probing(variates), Recipe.Setup.Threads), this); // eq. 39-40
    }

    /// <inheritdoc/>
    protected override State Update(Population population) => Next(population, Tally);

    internal override State Told(Population told) => Next(told, Tally.After(told, this));

    private CmaState Next(Population population, Tally tally)
    {
        if (Plateau.SaysNothing(population, Tally))
        {
            return this with { Current = Plateau.Explore(Current, population, Tally, Parameters), Tally = tally };
        }

        var (equations, p) = (Recipe.Equations, Parameters);
        var steps = Weighted(population); // eq. 46
        var meanStep = equations.MeanStep(steps); // eq. 41
        var mean = equations.Mean(Current, meanStep, p); // eq. 42
        var sigmaPath = Recipe.KeepsSigmaPath ? equations.SigmaPath(Paths.Sigma, steps.Whiten(meanStep), p) : Paths.Sigma; // eq. 43
        var stalled = Recipe.Model.StallsPath && equations.Stalls(sigmaPath, Generation, p);
        var covariancePath = equations.CovariancePath(Paths.Covariance, meanStep, stalled, p); // eq. 45
        var nextPaths = equations.IsStandard ? Paths.Unchecked(sigmaPath, covariancePath, stalled) : new(sigmaPath, covariancePath, stalled);
        var change = Recipe.StepSizeRule.Adapt(new(population, nextPaths, p, RuleMemory) { Equations = equations }); // eq. 44
        var sigma = Current.Sigma * PortableMath.Exp(change.LogFactor + Plateau.LogGrowth(population, p));
        var adapted = Adopted(equations.Covariance(steps.Along(meanStep), nextPaths, p)); // eq. 47

        var next = this with
        {
            Current = adapted.At(equations.IsStandard ? mean : Require.Point(mean, p.Dimension), sigma),
            Paths = nextPaths,
            RuleMemory = change.Memory,
            IsSkewed = steps.IsSkewed,
            Tally = tally,
            LastStep = Recipe.StepSizeRule.AsksForProbes ? meanStep : default,
        };
        return next.Rebalanced();
    }

    /// <inheritdoc/>
    protected override Snapshot Save()
    {
        var saved = Snapshot.Empty
            .With("distribution", Current.ToSnapshot())
            .With("paths", Paths.Save())
            .With("ruleMemory", RuleMemory)
            .With("lastStep", LastStep);
        saved = IsSkewed ? saved.With("skewed", true) : saved;
        return Parameters == Recipe.Parameters ? saved : saved.With("editedParameters", Parameters.SaveChoices());
    }

    /// <inheritdoc/>
    protected override State Restore(Snapshot saved)
    {
        var tuned = saved.Has("editedParameters") ? Tuned(Parameters.RestoreChoices(saved.GetChild("editedParameters"))) : this;
        return tuned with
        {
            Current = tuned.Current.Restore(saved.GetChild("distribution")),
            Paths = Paths.Restore(saved.GetChild("paths"), Parameters.Dimension),
            RuleMemory = saved.GetVec("ruleMemory"),
            IsSkewed = saved.Has("skewed"),
            LastStep = saved.GetVec("lastStep").Count == 0 ? default : saved.GetVec("lastStep", Parameters.Dimension),
        };
    }

    // Weights that were set at one population size may since have been stretched to another.
    private CmaState Tuned(Parameters restored) => this with { Unchecked = restored.Checked(weightsMayStretch: true) };

    private WeightedSteps Weighted(Population population) => new(this, Recipe, population);

    /// <summary>The variates with the step-size rule's probes in the first places.</summary>
    private Variates Probing(Variates variates)
    {
        Vec[] probes = [.. Recipe.StepSizeRule.Probes(Current.Shape.Whiten(LastStep), RuleMemory, variates.Random)];
        Require.That(probes.Length, probes.Length <= variates.Count, "at most the population size", "the number of probes");
        return probes.Length == 0 ? variates : variates.Giving(probes.Select((z, k) => (k, Require.Point(z, variates.Dimension, "probe"))));
    }

    /// <summary>The distribution with its covariance in this strategy's representation.</summary>
    private Distribution Adopted(Distribution given)
    {
        Require.Length(given.Mean, parameters.Dimension, nameof(Distribution));
        var shape = given.Shape.IsLike(Current.Shape) ? given.Shape.TunedLike(Current.Shape) : Recipe.Model.Holding(given.Shape, parameters);
        return ReferenceEquals(shape, given.Shape) ? given : given with { Shape = shape };
    }

    // Moving a power of two from C to σ changes no sample.
    private CmaState Rebalanced()
    {
        var excess = Math.ILogB(Current.Shape.LongestAxis);
        if (Math.Abs(excess) <= MostDrift)
        {
            return this;
        }

        var factor = Math.ScaleB(1, -excess);
        return this with
        {
            Current = Current.Stretch(1 / factor) with { Shape = Current.Shape.Scaled(factor) },
            Paths = Paths.Unchecked(Paths.Sigma, Paths.Covariance.Scaled(factor), Paths.Stalled),
        };
    }
}
