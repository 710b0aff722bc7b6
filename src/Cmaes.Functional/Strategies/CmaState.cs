namespace Cmaes.Functional;

/// <summary>The state of a plain CMA-ES run. Equation numbers are those of figure 6 in Hansen's tutorial (arXiv 1604.00772).</summary>
public sealed record CmaState : State
{
    internal CmaState(CmaStrategy strategy, RandomKey random, Distribution distribution)
        : base(strategy, random)
    {
        var zero = Vec.Filled(strategy.Dimension, 0);
        (Current, Paths) = (distribution, new(zero, zero, stalled: false));
    }

    /// <inheritdoc/>
    public override Distribution Distribution => Current;

    /// <summary>The evolution paths.</summary>
    public Paths Paths { get; private init; }

    /// <summary>The weights and learning rates.</summary>
    public Parameters Parameters => Recipe.Parameters;

    internal override Vec CovariancePath => Paths.Covariance;

    private CmaStrategy Recipe => (CmaStrategy)Strategy;

    private Distribution Current { get; init; }

    /// <summary>What the step-size rule keeps between generations.</summary>
    private Vec RuleMemory { get; init; }

    /// <summary>The latest ȳ, if the step-size rule probes along it.</summary>
    private Vec LastStep { get; init; }

    /// <inheritdoc cref="State.Tell"/>
    public new CmaState Tell(Population population) => (CmaState)base.Tell(population);

    /// <inheritdoc/>
    public override CmaState Stretch(Vec factors) => this with { Current = Current.Stretch(factors) };

    /// <inheritdoc/>
    public override CmaState Stretch(double factor) => this with { Current = Current.Stretch(factor) };

    internal override State MovedTo(Vec mean) => this with { Current = Current with { Mean = mean } };

    /// <summary>The state with another distribution of the same kind.</summary>
    internal CmaState With(Distribution distribution) => this with { Current = distribution };

    /// <inheritdoc/>
    protected override Samples Sample()
    {
        var variates = new Variates(Random.For(Generation), Parameters.PopulationSize, Parameters.Dimension)
        {
            Mirrored = Recipe.Mirrored,
            Orthogonal = Recipe.Mirrored && Recipe.Model.Orthogonal,
            Rademacher = Recipe.Model.DrawsSigns(Parameters.Dimension),
            FewPaths = Recipe.Model.UsesFewPaths(Parameters.Dimension),
        };
        return new(Current.Shape.Draw(Current, TwoPointRule.Probing(variates, Current.Shape, LastStep), Recipe.Setup.Threads)); // eq. 38-40
    }

    /// <inheritdoc/>
    protected override State Update(Population population)
    {
        if (Plateau.SaysNothing(population, Tally))
        {
            return this with { Current = Plateau.Explore(Current, population, Tally, Parameters) };
        }

        var selected = Selecting.From((Draw)Ask().Source, population, Current, Recipe); // eq. 41, 46
        var paths = Paths.Cumulate(selected, Recipe, Generation); // eq. 43, 45
        var step = Recipe.StepSizeRule.Adapt(new(population, paths, Parameters, RuleMemory)); // eq. 44
        var distribution = Current
            .Recombine(selected, Parameters) // eq. 42
            .Adapt(selected, paths, Recipe, Generation) // eq. 47
            .Rescale(step.LogFactor + Plateau.LogGrowth(population, Parameters)); // eq. 44, B.4

        var next = this with
        {
            Current = distribution,
            Paths = paths,
            RuleMemory = step.Memory,
            LastStep = Recipe.StepSizeRule is TwoPointRule ? selected.Step : default,
        };
        return next.Rebalanced();
    }

    /// <inheritdoc/>
    protected override Snapshot Save() => Snapshot.Empty
        .With("distribution", Current.ToSnapshot())
        .With("paths", Paths.Save())
        .With("ruleMemory", RuleMemory)
        .With("lastStep", LastStep);

    /// <inheritdoc/>
    protected override State Restore(Snapshot saved) => this with
    {
        Current = Current.Restore(saved.GetChild("distribution")),
        Paths = Paths.Restore(saved.GetChild("paths"), Parameters.Dimension),
        RuleMemory = saved.GetVec("ruleMemory"),
        LastStep = saved.GetVec("lastStep").Count == 0 ? default : saved.GetVec("lastStep", Parameters.Dimension),
    };

    // Only σ² C matters, and over a very long run the two can drift apart until one overflows. Moving a power of two from C to σ changes no sample.
    private CmaState Rebalanced()
    {
        var excess = Math.ILogB(Current.Shape.LongestAxis);
        if (Math.Abs(excess) <= 60)
        {
            return this;
        }

        var factor = Math.ScaleB(1, -excess);
        return this with
        {
            Current = Current.Stretch(1 / factor) with { Shape = Current.Shape.Scaled(factor) },
            Paths = Paths with { Covariance = Paths.Covariance.Scaled(factor) },
        };
    }
}
