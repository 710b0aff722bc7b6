using LanguageExt;

namespace Cmaes.Functional;

/// <summary>The combinator that seeks high values.</summary>
public static class Maximization
{
    /// <summary>
    /// Seeks high values. Every <c>Best</c> and <see cref="Stop.Target"/> keeps the objective's own sign, and NaN and −∞ rank last.
    /// The built-in combinators may come before or after it. One of your own comes before it or through <c>Wrap</c>, and is told negated values.
    /// </summary>
    /// <exception cref="ArgumentException">The strategy has a warm start, which chose the earlier points with the lowest values, or several objectives.</exception>
    public static Strategy Maximizing(this Strategy strategy) =>
        Require.NotNull(strategy).Maximizes ? strategy
        : strategy.Goals is not null ? throw new ArgumentException(
            "Several objectives have a direction each. Write Pareto(size, maximize: [true, true]), and call Minimize.", nameof(strategy))
        : !strategy.Layers().Any(layer => layer.PresumesMinimizing) ? new MaximizingStrategy(strategy)
        : throw new ArgumentException("The warm start chose the lowest values. To maximize, write .Maximizing().WithWarmStart(earlier).", nameof(strategy));
}

internal sealed record MaximizingStrategy(Strategy Inner) : Combinator(Inner)
{
    public override string Name => "Maximizing";

    public override Place Place => Place.Goal;

    protected override bool NegatesValues => true;

    public override State Start(RandomKey random) => new MaximizingState(this, random);
}

internal sealed record MaximizingState : CombinatorState
{
    public MaximizingState(MaximizingStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
    }

    public override Option<Candidate> Estimate => Inner.Estimate.Map(inner => inner.Negated());

    protected override State Update(Population population) => base.Update(population.WithValues(-population.Values));

    protected override Snapshot Save() => Snapshot.Empty;
}
