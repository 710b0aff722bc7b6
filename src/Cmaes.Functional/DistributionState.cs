namespace Cmaes.Functional;

/// <summary>
/// The state of a plain strategy that holds its <see cref="Functional.Distribution"/>. It can be moved and stretched, and ends by the setup's
/// criteria, so every combinator works with it as with a built-in strategy.
/// </summary>
public abstract record DistributionState : State
{
    /// <summary>A first state.</summary>
    protected DistributionState(Strategy strategy, RandomKey random, Distribution distribution)
        : base(strategy, random) => Current = Require.NotNull(distribution);

    /// <inheritdoc/>
    public sealed override Distribution Distribution => Current;

    /// <inheritdoc/>
    public sealed override bool CanMove => true;

    /// <inheritdoc/>
    protected internal override bool EndsByCriteria => true;

    /// <summary>The distribution, for <c>this with { Current = … }</c>.</summary>
    protected Distribution Current { get; init; }

    /// <inheritdoc/>
    public override State WithMean(Vec mean) => this with { Current = Current.WithMean(mean) };

    /// <inheritdoc/>
    public override State WithSigma(double sigma) => this with { Current = Current.WithSigma(sigma) };

    /// <inheritdoc/>
    public override State Stretch(Vec factors) => this with { Current = Current.Stretch(factors) };

    /// <inheritdoc/>
    public override State Stretch(double factor) => this with { Current = Current.Stretch(factor) };
}
