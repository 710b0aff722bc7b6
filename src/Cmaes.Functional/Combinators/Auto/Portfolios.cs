namespace Cmaes.Functional;

/// <summary>
/// Searches that divide their evaluations among several methods, such as <see cref="Cma.Auto"/>, and what they report.
/// </summary>
public static class Portfolios
{
    /// <summary>
    /// Restarts that share the evaluations between ever larger populations, short runs with a small σ and, on smooth ground,
    /// quasi-Newton descents from random points and from changed copies of the best. A kind whose results keep up with the large
    /// populations' gets as much as those, and any other a small part. It goes on until it is stopped. It gives up on an objective
    /// that is unbounded, and after a million random points on one that is constant or never finite.
    /// </summary>
    public static Strategy SharedRestarts(this Strategy strategy) =>
        strategy.Wrap(inner => new Portfolio(inner, "SharedRestarts", AutoParts.SharedRestarts));

    /// <summary>The same <see cref="Cma.Auto"/> without some of its parts.</summary>
    /// <exception cref="ArgumentException">The strategy is not made from <see cref="Cma.Auto"/>, or there is no such part.</exception>
    public static Strategy Without(this Strategy strategy, AutoParts parts)
    {
        var unknown = parts & ~Portfolio.KnownParts;
        Require.That(parts, unknown is AutoParts.None or ~Portfolio.KnownParts, "made of the named parts");
        return strategy.Changing(portfolio => portfolio with { Parts = portfolio.Parts & ~parts });
    }

    /// <summary>
    /// The same <see cref="Cma.Auto"/> with another budget. The checkpoints and journals of either go on under the other.
    /// </summary>
    /// <exception cref="ArgumentException">The strategy is not made from <see cref="Cma.Auto"/>, or the budget is below 1.</exception>
    public static Strategy WithBudget(this Strategy strategy, long budget) =>
        strategy.Changing(portfolio => portfolio.Inner.EvaluationCap is null
            ? portfolio with { Budget = budget }
            : portfolio.Around(portfolio.Inner.WithBudget(budget)));

    /// <summary>
    /// This state of <see cref="Cma.Auto"/> under another budget, in all. With a larger one, a search that has spent its own goes
    /// on.
    /// </summary>
    /// <exception cref="ArgumentException">The strategy is not made from <see cref="Cma.Auto"/>, or the budget is below 1.</exception>
    /// <exception cref="NotSupportedException">A combinator of your own in the stack cannot be saved.</exception>
    public static State WithBudget(this State state, long budget) =>
        Require.NotNull(state).Strategy.WithBudget(budget).Restore(state.ToSnapshot());

    /// <summary>
    /// Which phases have run and what each gained, in the order in which they first ran; none if the search is no portfolio.
    /// </summary>
    public static IReadOnlyList<Phase> Phases(this State state) => Require.NotNull(state) switch
    {
        PortfolioState portfolio => portfolio.Account.Phases,
        CombinatorState wrapper => wrapper.Inner.Phases(),
        _ => default(ValueList<Phase>),
    };

    private static Strategy Changing(this Strategy strategy, Func<Portfolio, Strategy> change) =>
        strategy.Change(change).OrNull()
        ?? throw new ArgumentException(
            $"{strategy.Description} is not made from Cma.Auto, or a combinator of your own hides it.", nameof(strategy));
}
