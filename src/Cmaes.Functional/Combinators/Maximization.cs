namespace Cmaes.Functional;

/// <summary>The combinator that seeks high values.</summary>
public static class Maximization
{
    /// <summary>
    /// Seeks high values. <see cref="State.Best"/> and <see cref="Stop.Target"/> keep the objective's own sign, and NaN and −∞ rank last.
    /// It must be the last combinator; those inside it, and their criteria, see negated values.
    /// </summary>
    public static Strategy Maximizing(this Strategy strategy) => Require.NotNull(strategy).Maximizes ? strategy : new MaximizingStrategy(strategy);
}

internal sealed record MaximizingStrategy(Strategy Inner) : Combinator(Inner)
{
    public override string Name => "Maximizing";

    internal override bool Maximizes => true;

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
