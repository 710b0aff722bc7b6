namespace Cmaes.Functional;

/// <summary>The one order in which the combinators that describe a problem work together, innermost first.</summary>
internal enum Tier
{
    /// <summary>The strategy, and any combinator of a user's: it may change coordinates, so nothing moves past it.</summary>
    Core,
    Bounds,
    Integers,
    Noise,
    Constraints,

    /// <summary>It splits a generation into rounds, and those inside it need whole ones.</summary>
    Surrogate,

    /// <summary>Combinators that work on any problem and show it unchanged.</summary>
    Search,
}

/// <summary>Puts a combinator in its tier wherever the user wrote it, so that every order of composition gives the same search.</summary>
internal static class Tiers
{
    /// <summary>The strategy with <paramref name="change"/> applied to its part up to and including that tier.</summary>
    public static Strategy At(this Strategy strategy, Tier tier, Func<Strategy, Strategy> change) =>
        Require.NotNull(strategy) is Combinator outer && Of(outer) > tier ? outer.Around(outer.Inner.At(tier, change)) : change(strategy);

    /// <summary>The part of the strategy up to and including that tier.</summary>
    public static Strategy UpTo(this Strategy strategy, Tier tier) => strategy.Stack().First(part => Of(part) <= tier);

    /// <summary>The strategy and all those inside it, outermost first.</summary>
    public static IEnumerable<Strategy> Stack(this Strategy strategy) => strategy is Combinator outer ? outer.Inner.Stack().Prepend(outer) : [strategy];

    /// <summary>Refuses a strategy in which a user's combinator hides a <typeparamref name="T"/> that <paramref name="added"/> must work with.</summary>
    public static Strategy NotHiding<T>(this Strategy strategy, string added)
        where T : Strategy =>
        strategy.Stack().SkipWhile(part => Of(part) != Tier.Core).ToArray() is [var between, .. var hidden] && hidden.OfType<T>().FirstOrDefault() is { } found
            ? throw new ArgumentException(
                $"{between.Name} stands between {found.Name} and {added}, which work together. Apply both before it, or both after it.", nameof(strategy))
            : strategy;

    private static Tier Of(Strategy strategy) => strategy switch
    {
        BoundedStrategy => Tier.Bounds,
        IntegerStrategy => Tier.Integers,
        NoisyStrategy => Tier.Noise,
        ConstrainedStrategy => Tier.Constraints,
        SurrogateStrategy => Tier.Surrogate,
        InjectingStrategy or RestartStrategy or MaximizingStrategy => Tier.Search,
        _ => Tier.Core,
    };
}
