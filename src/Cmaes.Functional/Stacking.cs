using LanguageExt;

namespace Cmaes.Functional;

/// <summary>Reading and rebuilding a stack of combinators. The built-in ones are applied by these means.</summary>
public static class Stacking
{
    /// <summary>The strategy and all those inside it, outermost first. The last one is the plain strategy.</summary>
    public static IEnumerable<Strategy> Layers(this Strategy strategy) =>
        Require.NotNull(strategy) is Combinator outer ? outer.Inner.Layers().Prepend(outer) : [strategy];

    /// <summary>Adds a combinator at its <see cref="Combinator.Place"/>: inside those with a later place, and around the others.</summary>
    /// <param name="strategy">The stack.</param>
    /// <param name="combinator">Makes the combinator around a strategy. It must be pure, as it is called twice.</param>
    public static Strategy Wrap(this Strategy strategy, Func<Strategy, Combinator> combinator)
    {
        var place = Require.NotNull(combinator)(strategy.Layers().First(layer => !layer.Maximizes)).Place;
        return Inserted(strategy, place == Place.Opaque ? Place.Goal - 1 : place, combinator);
    }

    /// <summary>The stack with its outermost <typeparamref name="TLayer"/> changed; none if it has no such layer, or an opaque combinator hides it.</summary>
    public static Option<Strategy> Change<TLayer>(this Strategy strategy, Func<TLayer, Strategy> change)
        where TLayer : Strategy
    {
        ArgumentNullException.ThrowIfNull(change);
        return Changed(Require.NotNull(strategy)).AsOption();

        Strategy? Changed(Strategy layer) => layer switch
        {
            TLayer found => change(found),
            Combinator { Place: not Place.Opaque } outer when Changed(outer.Inner) is { } inner => outer.Around(inner),
            _ => null,
        };
    }

    /// <summary>The same combinators, opaque ones too, around a changed plain strategy.</summary>
    public static Strategy WithInnermost(this Strategy strategy, Func<Strategy, Strategy> change) =>
        Require.NotNull(strategy) is Combinator outer ? outer.Around(outer.Inner.WithInnermost(change)) : Require.NotNull(change)(strategy);

    /// <summary>Refuses a stack in which an opaque combinator hides one that <paramref name="added"/> must work with.</summary>
    internal static Strategy NotHiding(this Strategy strategy, Place place, string added)
    {
        Strategy[] closed = [.. strategy.Layers().Skip(Open(strategy).Count())];
        return closed.OfType<Combinator>().FirstOrDefault(layer => layer.Place == place) is { } hidden
            ? throw new ArgumentException(
                $"{closed[0].Name} stands between {hidden.Name} and {added}, which work together. Apply both before it, or both after it. " +
                "If it keeps the variables as they are, override its Place instead.",
                nameof(strategy))
            : strategy;
    }

    /// <summary>The combinators outside the first opaque one.</summary>
    private static IEnumerable<Combinator> Open(Strategy strategy) =>
        strategy.Layers().OfType<Combinator>().TakeWhile(layer => layer.Place != Place.Opaque);

    // A constructor can put a combinator out of order, so it is not enough to look at the outermost one.
    private static Combinator Inserted(Strategy strategy, Place place, Func<Strategy, Combinator> combinator) =>
        strategy is Combinator outer && Open(outer).Any(layer => layer.Place > place)
            ? outer.Around(Inserted(outer.Inner, place, combinator))
            : combinator(strategy);
}
