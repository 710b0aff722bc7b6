using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// Restart combinators. Each starts a new run whenever the inner one has <see cref="State.Ended"/>, and ends, with the last run's reason,
/// when its policy has no next run.
/// </summary>
public static class Restarting
{
    /// <summary>Restarts as the policy says.</summary>
    public static Strategy Restart(this Strategy strategy, RestartPolicy policy) =>
        strategy.Wrap(inner => new RestartStrategy(inner, Require.NotNull(policy)));

    /// <summary>Restarts as a pure function of the finished runs says. The list is never empty, and has the oldest run first.</summary>
    public static Strategy Restart(this Strategy strategy, Func<IReadOnlyList<Run>, Option<RunPlan>> policy) =>
        strategy.Restart(new PlainFunctionPolicy(Require.NotNull(policy)));

    /// <summary>Restarts as a pure function of the finished runs, and of randomness for that one decision, says.</summary>
    public static Strategy Restart(this Strategy strategy, Func<IReadOnlyList<Run>, RandomKey, Option<RunPlan>> policy) =>
        strategy.Restart(new FunctionPolicy(Require.NotNull(policy)));

    /// <summary>
    /// IPOP: each run doubles the population. It gives up on an unbounded objective. After three runs that saw one value or none, it goes on with
    /// <see cref="RunPlan.ScoutingBudget"/>.
    /// </summary>
    /// <param name="strategy">The strategy of each run.</param>
    /// <param name="doublings">The most restarts, from 0 to 20.</param>
    /// <exception cref="ArgumentException">The number of doublings is out of range.</exception>
    public static Strategy Ipop(this Strategy strategy, int doublings = 9) => strategy.Restart(new IpopPolicy(Checked(doublings)));

    /// <summary>
    /// BIPOP: runs that double the population share the evaluations equally with short runs of a small population and a small σ.
    /// It gives up on an unbounded objective. After three runs that saw one value or none, it goes on with <see cref="RunPlan.ScoutingBudget"/>.
    /// </summary>
    /// <param name="strategy">The strategy of each run.</param>
    /// <param name="doublings">The most runs of the large regime, from 0 to 20.</param>
    /// <exception cref="ArgumentException">The number of doublings is out of range.</exception>
    public static Strategy Bipop(this Strategy strategy, int doublings = 9) => strategy.Restart(new BipopPolicy(Checked(doublings)));

    /// <summary>The finished runs of the outermost restart combinator, oldest first; none if there is no such combinator.</summary>
    /// <remarks>Their points and values are as that combinator sees them, which is as the user does if it comes after the combinators that change them.</remarks>
    public static IReadOnlyList<Run> FinishedRuns(this State state) => Require.NotNull(state) switch
    {
        RestartState restarted => restarted.Finished,
        PortfolioState portfolio => portfolio.Finished,
        CombinatorState wrapper => wrapper.Inner.FinishedRuns(),
        _ => default(ValueList<Run>),
    };

    private static int Checked(int doublings) => Require.That(doublings, doublings is >= 0 and <= 20, "from 0 to 20");
}
