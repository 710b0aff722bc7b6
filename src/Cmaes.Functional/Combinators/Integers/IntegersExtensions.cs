namespace Cmaes.Functional;

/// <summary>The combinator for integer variables.</summary>
public static class IntegersExtensions
{
    /// <summary>
    /// Gives the objective whole numbers in the variables with these zero-based indices. The neighbouring values go on being tried to the end,
    /// by up to one extra point for every ten samples. It may stand anywhere among the built-in combinators. A second call adds variables.
    /// </summary>
    /// <remarks>A default population size of 4 + ⌊3 ln n⌋ grows by half, as rounding makes a landscape rugged. One that you chose stays.</remarks>
    /// <exception cref="ArgumentException">There is no index, one is out of range, or a variable's bounds hold no whole number.</exception>
    public static Strategy WithIntegers(this Strategy strategy, params IEnumerable<int> indices)
    {
        var n = Require.NotNull(strategy).Dimension;
        int[] added = [.. Require.NotNull(indices)];
        if (added.Length == 0)
        {
            throw new ArgumentException("indices is empty. Give the zero-based index of each integer variable.", nameof(indices));
        }

        foreach (var index in added)
        {
            Require.That(index, index >= 0 && index < n, Invariant($"a variable's zero-based index, from 0 to {n - 1}"), nameof(indices));
        }

        static IntegerStrategy Around(Strategy inner, IEnumerable<int> all) => new(inner, new Lattice([.. all.Distinct().Order()]));
        var size = strategy.Setup.PopulationSize;
        var sized = strategy.NotHiding(Place.Bounds, nameof(WithIntegers))
            .WithSetup(strategy.Setup.WithDefaultSize(size == strategy.Setup.UsualPopulationSize ? size + size / 2 : size));
        return sized.Change<IntegerStrategy>(earlier => Around(earlier.Inner, [.. earlier.Lattice.Indices, .. added]))
            .IfNone(() => sized.Wrap(inner => Around(inner, added)))
            .WithWholeBounds();
    }

    /// <summary>The strategy with the bounds of its integer variables moved inward to whole numbers, so that rounding stays inside.</summary>
    internal static Strategy WithWholeBounds(this Strategy strategy) =>
        strategy.Domain.Integers is { Count: > 0 } whole ? strategy.Change<BoundedStrategy>(bounded => Tightened(bounded, whole)).IfNone(strategy) : strategy;

    private static BoundedStrategy Tightened(BoundedStrategy bounded, IReadOnlyList<int> indices)
    {
        var (lower, upper, whole) = (bounded.Box.Lower.ToArray(), bounded.Box.Upper.ToArray(), new bool[bounded.Dimension]);
        foreach (var i in indices)
        {
            (lower[i], upper[i], whole[i]) = Math.Ceiling(lower[i]) <= upper[i]
                ? (Math.Ceiling(lower[i]), Math.Floor(upper[i]), true)
                : throw new ArgumentException(
                    Invariant($"Variable {i} is an integer, but no whole number lies within its bounds {lower[i]} to {upper[i]}. Widen them."));
        }

        return bounded with { Box = new(lower, upper), Whole = new(whole) };
    }
}
