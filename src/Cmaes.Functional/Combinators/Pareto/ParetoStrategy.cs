namespace Cmaes.Functional;

/// <summary>A search for several objectives, from <see cref="Tradeoffs.Pareto"/>. Its states are told <see cref="Outcome.Of"/> for each point.</summary>
public sealed record ParetoStrategy : Combinator
{
    internal ParetoStrategy(Strategy inner, Goals goals, int workers)
        : base(inner) => (Goals, Workers) = (goals, workers);

    /// <inheritdoc/>
    public override string Name => "Pareto";

    /// <summary>Outside restarts, so that every combinator for one objective slips inside.</summary>
    public override Place Place => Place.Search + 50;

    internal override Goals Goals { get; }

    internal int Workers { get; }

    /// <inheritdoc/>
    protected override Snapshot Settings => Snapshot.Empty
        .With("size", Goals.Size)
        .With("reference", Goals.Reference)
        .With("signs", Goals.Signs)
        .With("workers", Workers);

    /// <inheritdoc/>
    public override State Start(RandomKey random) => new ParetoState(this, random);
}
