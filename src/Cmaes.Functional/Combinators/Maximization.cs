namespace Cmaes.Functional;

/// <summary>The combinator that seeks high values.</summary>
public static class Maximization
{
    /// <summary>
    /// Seeks high values. Every <c>Best</c> and <see cref="Stop.Target"/> keeps the objective's own sign, and NaN and −∞ rank last.
    /// The built-in combinators may come before or after it. One of your own must come before, and is told negated values.
    /// </summary>
    /// <exception cref="ArgumentException">The strategy has a warm start, which chose the earlier points with the lowest values.</exception>
    public static Strategy Maximizing(this Strategy strategy) =>
        Require.NotNull(strategy).Maximizes ? strategy
        : !strategy.Setup.WarmedForLowValues ? new MaximizingStrategy(strategy.WithSetup(strategy.Setup with { Negated = true }))
        : throw new ArgumentException("The warm start chose the lowest values. To maximize, write .Maximizing().WithWarmStart(earlier).", nameof(strategy));

    /// <summary>Wraps a strategy, inside its <see cref="Maximizing"/> if it has one.</summary>
    internal static Strategy UnderMaximizing(this Strategy strategy, Func<Strategy, Strategy> wrap) =>
        Require.NotNull(strategy) is MaximizingStrategy maximizing ? maximizing.Around(wrap(maximizing.Inner)) : wrap(strategy);
}

internal sealed record MaximizingStrategy(Strategy Inner) : Combinator(Inner)
{
    public override string Name => "Maximizing";

    internal override bool NegatesValues => true;

    public override State Start(RandomKey random) => new MaximizingState(this, random);
}

internal sealed record MaximizingState : CombinatorState
{
    public MaximizingState(MaximizingStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
    }

    protected override State Update(Population population) => base.Update(population.WithValues(-population.Values));

    protected override Snapshot Save() => Snapshot.Empty;

    protected override State Restore(Snapshot saved) => this;
}
