using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A state that holds another. Everything passes through to <see cref="Inner"/>, so override only what the combinator changes.</summary>
/// <remarks>What concerns points passes through only if the combinator has a <see cref="Combinator.Place"/>, which says that it keeps the variables.</remarks>
public abstract record CombinatorState : State
{
    private readonly Place place;

    /// <summary>A first state around the first state of the wrapped strategy.</summary>
    protected CombinatorState(Combinator strategy, RandomKey random, State inner)
        : base(strategy, random) => (place, Inner) = (strategy.Place, Require.NotNull(inner));

    /// <summary>The wrapped state. Its coordinates and values are those that this combinator shows it, not always the user's.</summary>
    public State Inner { get; protected init => field = SeeksHighValues && !value.IsNegated ? value.Negated() : value; }

    /// <inheritdoc/>
    public sealed override State Innermost => Inner.Innermost;

    /// <inheritdoc/>
    public override Distribution Distribution => Inner.Distribution;

    /// <inheritdoc/>
    public override long Generation => Inner.Generation;

    /// <inheritdoc/>
    public override int Restarts => Inner.Restarts;

    /// <inheritdoc/>
    public override Option<StopReason> Ended
    {
        get
        {
            // Criteria such as a target concern the user's points and values, which the layers inside these places are not shown.
            if (place < Place.Search && EndsByCriteria)
            {
                return base.Ended;
            }

            if (Evaluations != Inner.Evaluations && OverCap() is { } spent)
            {
                return spent;
            }

            var ended = Inner.Ended;
            return ended.OrNull() is not { } reason || !Postpones(reason.Kind) ? ended : EndsByCriteria ? base.Ended : default;
        }
    }

    /// <inheritdoc/>
    public override Option<Candidate> Estimate => Inner.Estimate.OrNull() switch
    {
        // The combinator may change coordinates, and then only its own mean is known in the user's.
        { } inner when Distribution.Mean != Inner.Distribution.Mean => inner with { Point = Distribution.Mean },
        var inner => inner.AsOption(),
    };

    /// <inheritdoc/>
    public override Option<double> Doubt => Inner.Doubt;

    /// <inheritdoc/>
    public override bool CanMove => KeepsVariables && Inner.CanMove;

    internal sealed override double LowestValue => place is < Place.Bounds or >= Place.Search ? Inner.LowestValue
        : Tally.Best is { IsFeasible: true } best ? best.Value
        : double.PositiveInfinity;

    /// <inheritdoc/>
    protected internal override bool EndsByCriteria => KeepsVariables && Inner.EndsByCriteria;

    private bool KeepsVariables => place != Place.Opaque;

    /// <inheritdoc/>
    public override Vec Nearest(Vec point) => base.Nearest(KeepsVariables || Ask().Equals(Inner.Ask()) ? Inner.Nearest(point) : point);

    /// <inheritdoc/>
    public override State WithMean(Vec mean) => KeepsVariables
        ? Around(Inner.WithMean(mean))
        : throw new NotSupportedException(
            $"The mean cannot be moved through {Strategy.Name}, which may change the variables. If it does not, override its Place; " +
            "otherwise override WithMean and CanMove in its state.");

    /// <inheritdoc/>
    public override State WithSigma(double sigma) =>
        Distribution.Sigma == Inner.Distribution.Sigma ? Around(Inner.WithSigma(sigma)) : base.WithSigma(sigma);

    /// <inheritdoc/>
    public override State Stretch(Vec factors) => Around(Inner.Stretch(factors));

    /// <inheritdoc/>
    public override State Stretch(double factor) => Around(Inner.Stretch(factor));

    /// <inheritdoc/>
    public sealed override State WithInnermost(Func<State, State> edit) => Around(Inner.WithInnermost(edit));

    internal sealed override bool IsPostponed(StopKind kind) => Postpones(kind) || Inner.IsPostponed(kind);

    internal sealed override State Negated() => (CombinatorState)base.Negated() with { Inner = Inner };

    internal sealed override State Ahead(long evaluations) => (CombinatorState)base.Ahead(evaluations) with { Inner = Inner.Ahead(evaluations) };

    internal sealed override State Charged(long evaluations) => place == Place.Goal || Inner.Strategy.EvaluationCap is not null
        ? (CombinatorState)base.Charged(evaluations) with { Inner = Inner.Charged(evaluations) }
        : base.Charged(evaluations);

    internal sealed override State Reseeded(RandomKey random) => ((CombinatorState)base.Reseeded(random)).Around(Inner.Reseeded(random));

    internal sealed override Snapshot SaveAround(Snapshot snapshot) => snapshot.With("inner", Inner.ToSnapshot());

    internal sealed override State RestoreAround(Snapshot snapshot) =>
        this with { Inner = InnerStrategy(snapshot.GetChild("state")).Restore(snapshot.GetChild("inner")) };

    /// <inheritdoc/>
    protected internal override State Streamed(int workers)
    {
        var inner = Inner.Streamed(workers);
        return ReferenceEquals(inner, Inner) ? this : Around(inner);
    }

    /// <summary>Why a run has ended. One that has merely spent the whole search's budget has not, as it goes on under a larger one.</summary>
    private protected StopReason? EndOfRun(State run) =>
        run.Ended.OrNull() is { } reason && !(reason.Kind == StopKind.Evaluations && run.Evaluations >= Strategy.EvaluationCap) ? reason : null;

    /// <summary>This state around an edited inner one. Every edit comes through here, so override it if you keep anything about the inner samples.</summary>
    protected virtual State Around(State inner) => this with { Inner = inner };

    /// <summary>The strategy of the saved inner state, where a combinator replaces it as the search goes on.</summary>
    /// <param name="saved">What <see cref="State.Save"/> wrote.</param>
    protected virtual Strategy InnerStrategy(Snapshot saved) => Inner.Strategy;

    /// <inheritdoc/>
    protected override Samples Sample() => Inner.Ask();

    /// <inheritdoc/>
    protected override State Update(Population population) => this with { Inner = Inner.Tell(Require.NotNull(population).For(Inner.Ask())) };

    /// <summary>Nothing, which is right while the combinator's own fields are as in its first state. Otherwise override this and <see cref="Restore"/>.</summary>
    /// <exception cref="NotSupportedException">A field has changed, and would be lost.</exception>
    protected override Snapshot Save()
    {
        var first = Strategy.Start(Seed) as CombinatorState;
        var rebuilt = first is null ? null : first with { Inner = Inner, Tally = Tally, Random = Random };
        return Equals(rebuilt) && Inner.Strategy == first!.Inner.Strategy ? Snapshot.Empty : base.Save();
    }

    /// <inheritdoc/>
    protected override State Restore(Snapshot saved) => Require.NotNull(saved) == Snapshot.Empty ? this : base.Restore(saved);
}
