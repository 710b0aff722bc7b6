using LanguageExt;

namespace Cmaes.Functional;

/// <summary>The state of a combinator that shows the inner strategy other points or values than the user sees.</summary>
internal abstract record ProblemState : CombinatorState
{
    protected ProblemState(Combinator strategy, RandomSource random, State inner)
        : base(strategy, random, inner)
    {
    }

    /// <summary>Criteria such as a target are about the user's points and values, so they are tested here, unless the inner state has an end of its own.</summary>
    public override Option<StopReason> Ended => EndsByCriteria ? Strategy.Setup.Criteria.Check(this) : Inner.Ended;

    private bool EndsByCriteria => Inner is CmaState or LearningRateState or ProblemState { EndsByCriteria: true };

    protected override Snapshot Save() => Snapshot.Empty;

    protected override State Restore(Snapshot saved) => this;
}
