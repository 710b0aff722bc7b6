namespace Cmaes.Functional;

/// <summary>The combinator for categorical variables.</summary>
public static class CategoriesExtensions
{
    private const int MostCategories = 100_000;

    /// <summary>
    /// Gives the objective one of the numbers 0 to <paramref name="count"/> − 1 in a variable, and reads no order into them. The strategy searches the
    /// other variables with the categories held. Other categories are tried at the best point, and the most promising get searches of their own.
    /// </summary>
    /// <remarks>
    /// A start value that is one of those numbers is the first guess, and any other leaves that to chance. Bounds on the variable leave out the categories
    /// beyond them. Apply it after restarts, so that it can weigh the categories over all runs. A second call adds a variable.
    /// </remarks>
    /// <param name="strategy">The strategy.</param>
    /// <param name="index">The zero-based variable.</param>
    /// <param name="count">The number of categories, from 1 to 100,000.</param>
    /// <exception cref="ArgumentException">The index or the count is out of range, or the variable is categorical already.</exception>
    public static Strategy WithCategories(this Strategy strategy, int index, int count) => strategy.WithCategories([(index, count)]);

    internal static Strategy WithCategories(this Strategy strategy, ValueList<(int Index, int Count)> added)
    {
        var n = Require.NotNull(strategy).Dimension;
        foreach (var (index, count) in added)
        {
            Require.That(index, index >= 0 && index < n, Invariant($"a variable's zero-based index, from 0 to {n - 1}"));
            Require.That(count, count is >= 1 and <= MostCategories, Invariant($"from 1 to {MostCategories}"));
        }

        CategoryStrategy Joined(CategoryStrategy earlier) => added.IntersectBy(earlier.Counts.Select(known => known.Index), one => one.Index).Any()
            ? throw new ArgumentException(Invariant($"Variable {added[0].Index} is categorical already. Declare each once."), nameof(strategy))
            : earlier with { Counts = [.. earlier.Counts.Concat(added).Order()] };
        return strategy.NotHiding(Place.Bounds, nameof(WithCategories)).Change<CategoryStrategy>(Joined)
            .IfNone(() => strategy.Wrap(inner => new CategoryStrategy(inner, added)));
    }
}
