using LanguageExt;

namespace Cmaes.Functional;

/// <summary>The state of a combinator that shows the inner strategy other points or values than the user sees.</summary>
internal abstract record ProblemState : CombinatorState
{
    protected ProblemState(Combinator strategy, RandomKey random, State inner)
        : base(strategy, random, inner)
    {
    }

    /// <summary>Criteria such as a target concern the user's points and values, so they are tested here, unless the inner state has its own end.</summary>
    public sealed override Option<StopReason> Ended =>
        !EndsByCriteria ? Inner.Ended : Strategy.Setup.Criteria.Test(this) is { } reason && !Postpones(reason.Kind) ? reason : default(Option<StopReason>);

    private bool EndsByCriteria => Inner is CmaState or LearningRateState or ProblemState { EndsByCriteria: true };

    /// <summary>Whether this or an inner combinator is still making progress that the criterion cannot see.</summary>
    protected virtual bool Postpones(StopKind kind) => Inner is ProblemState inner && inner.Postpones(kind);

    /// <summary>Whether the population holds a new best point.</summary>
    protected bool IsImprovedBy(Population population) => !ReferenceEquals(Tally.After(population, this).Best, Tally.Best);

    protected override Snapshot Save() => Snapshot.Empty;

    protected override State Restore(Snapshot saved) => this;
}
