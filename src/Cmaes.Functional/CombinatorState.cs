using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A state that holds another. Everything passes through to <see cref="Inner"/>, so override only what the combinator changes.</summary>
public abstract record CombinatorState : State
{
    /// <summary>A first state around the first state of the wrapped strategy.</summary>
    protected CombinatorState(Combinator strategy, RandomKey random, State inner)
        : base(strategy, random) => Inner = Require.NotNull(inner);

    /// <summary>The wrapped state. Its coordinates and values are those that this combinator shows it, not always the user's.</summary>
    public State Inner { get; protected init; }

    /// <inheritdoc/>
    public override Distribution Distribution => Inner.Distribution;

    /// <inheritdoc/>
    public override long Generation => Inner.Generation;

    /// <inheritdoc/>
    public override int Restarts => Inner.Restarts;

    /// <inheritdoc/>
    public override Option<StopReason> Ended => Inner.Ended;

    internal sealed override State Innermost => Inner.Innermost;

    /// <inheritdoc/>
    public override State Stretch(Vec factors) => this with { Inner = Inner.Stretch(factors) };

    /// <inheritdoc/>
    public override State Stretch(double factor) => this with { Inner = Inner.Stretch(factor) };

    internal sealed override Snapshot SaveAround(Snapshot snapshot) => snapshot.With("inner", Inner.ToSnapshot());

    internal sealed override State RestoreAround(Snapshot snapshot) =>
        this with { Inner = InnerStrategy(snapshot.GetChild("state")).Restore(snapshot.GetChild("inner")) };

    /// <summary>The strategy of the saved inner state, where a combinator replaces it as the search goes on.</summary>
    /// <param name="saved">What <see cref="State.Save"/> wrote.</param>
    protected virtual Strategy InnerStrategy(Snapshot saved) => Inner.Strategy;

    /// <inheritdoc/>
    protected override Samples Sample() => Inner.Ask();

    /// <inheritdoc/>
    protected override State Update(Population population) => this with { Inner = Inner.Tell(Require.NotNull(population).For(Inner.Ask())) };
}
