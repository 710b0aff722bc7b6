using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A strategy that wraps another. Its states derive from <see cref="CombinatorState"/>.</summary>
public abstract record Combinator : Strategy
{
    /// <summary>Wraps a strategy.</summary>
    /// <exception cref="ArgumentException">The strategy is maximizing, which must be the outermost combinator.</exception>
    protected Combinator(Strategy inner) =>
        Inner = !Require.NotNull(inner).Maximizes
            ? inner
            : throw new ArgumentException("This combinator cannot wrap Maximizing(). Apply it first and Maximizing() last, or apply it with Wrap.", nameof(inner));

    /// <summary>The wrapped strategy.</summary>
    public Strategy Inner { get; protected init; }

    /// <summary>
    /// Where it belongs among the others; <see cref="Place.Opaque"/> unless overridden. Any other place declares that variable i of its points is
    /// variable i of the inner strategy's, and that it works with other combinators slipped in beneath it.
    /// </summary>
    public virtual Place Place => Place.Opaque;

    /// <inheritdoc/>
    public override Domain Domain => Place == Place.Opaque ? base.Domain : Inner.Domain;

    /// <inheritdoc/>
    public override IReadOnlyList<Variable> Variables => Place == Place.Opaque ? base.Variables : Inner.Variables;

    /// <inheritdoc/>
    public override Setup Setup => Inner.Setup;

    /// <inheritdoc/>
    public sealed override string Description => $"{Inner.Description}.{Name}";

    internal override Goals? Goals => Inner.Goals;

    internal override long? EvaluationCap => Inner.EvaluationCap;

    internal override Snapshot? JournalNotes => Place == Place.Opaque ? null : Inner.JournalNotes;

    /// <inheritdoc/>
    public override Strategy WithSetup(Setup setup) => this with { Inner = Inner.WithSetup(setup) };

    /// <inheritdoc/>
    public override Option<Strategy> Over(IReadOnlyList<int> variables) =>
        Place != Place.Opaque && Inner.Over(variables).OrNull() is { } inner ? Around(inner) : default(Option<Strategy>);

    /// <inheritdoc/>
    public override Option<Vec> FeasibleNear(Vec point) => Inner.FeasibleNear(point).Filter(near => Place != Place.Opaque || near == point);

    /// <inheritdoc/>
    public override string Describe(Vec point) => Place == Place.Opaque ? base.Describe(point) : Inner.Describe(point);

    /// <summary>The same combinator around another strategy.</summary>
    internal Combinator Around(Strategy inner) => this with { Inner = inner };

    /// <inheritdoc/>
    protected internal override Population Measure(Population population) => Inner.Measure(population);

    internal override ValueList<int> AbsentAt(Vec point) => Place == Place.Opaque ? [] : Inner.AbsentAt(point);

    internal sealed override Snapshot Identity() => Snapshot.Empty
        .With("description", Description)
        .With("dimension", Dimension)
        .With("settings", Settings)
        .With("inner", Inner.Identity());
}
