namespace Cmaes.Functional;

/// <summary>A strategy that wraps another. Its states derive from <see cref="CombinatorState"/>.</summary>
public abstract record Combinator : Strategy
{
    /// <summary>Wraps a strategy.</summary>
    /// <exception cref="ArgumentException">The strategy is maximizing, which must be the outermost combinator.</exception>
    protected Combinator(Strategy inner) =>
        Inner = !Require.NotNull(inner).Maximizes
            ? inner
            : throw new ArgumentException("This combinator cannot wrap Maximizing(). Apply it first and Maximizing() last.", nameof(inner));

    /// <summary>The wrapped strategy.</summary>
    public Strategy Inner { get; protected init; }

    /// <inheritdoc/>
    public override Setup Setup => Inner.Setup;

    /// <inheritdoc/>
    public sealed override string Description => $"{Inner.Description}.{Name}";

    /// <inheritdoc/>
    public override Strategy WithSetup(Setup setup) => this with { Inner = Inner.WithSetup(setup) };

    /// <summary>The same combinator around another strategy.</summary>
    internal Combinator Around(Strategy inner) => this with { Inner = inner };

    internal override Population Measure(Population population) => Inner.Measure(population);

    internal sealed override Snapshot Identity() => Snapshot.Empty
        .With("description", Description)
        .With("dimension", Dimension)
        .With("settings", Settings)
        .With("inner", Inner.Identity());
}
