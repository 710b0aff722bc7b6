namespace Cmaes.Functional;

/// <summary>
/// Keeps the deviation of variables in which the objective repeats below a share of their periods. Beyond that the samples fill the circle evenly,
/// and nothing tells the search that it is too wide.
/// </summary>
internal sealed record PeriodicStrategy(Strategy Inner, ValueList<(int Index, double Period)> Periods) : Combinator(Inner)
{
    public override string Name => "Periodic";

    public override Place Place => Place.Bounds;

    public override State Start(RandomKey random) => new PeriodicState(this, random);
}

internal sealed record PeriodicState(PeriodicStrategy Recipe, RandomKey Source) : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
{
    private const double WidestShare = 0.25;

    protected override State Update(Population population)
    {
        var inner = Inner.Tell(population.For(Inner.Ask()));
        var distribution = inner.Distribution;
        var factors = Vec.Filled(Strategy.Dimension, 1).ToArray();
        foreach (var (index, period) in Recipe.Periods)
        {
            factors[index] = Math.Clamp(WidestShare * period / distribution.Deviation(index), 1e-100, 1);
        }

        return this with { Inner = Array.Exists(factors, factor => factor < 1) ? inner.Stretch(Vec.Own(factors)) : inner };
    }

    protected override Snapshot Save() => Snapshot.Empty;
}
