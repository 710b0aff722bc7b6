namespace Cmaes.Functional;

/// <summary>What <see cref="Cma.Recommended"/> chooses. It goes by the dimension alone, so that a run is the same on every machine.</summary>
internal static class Recommendation
{
    /// <summary>Up to here a matrix takes at most 2 MB, and the dense model about 0.1 ms an evaluation.</summary>
    public const int MostDenseDimension = 500;

    public static Stop Criteria { get; } = Stop.Default | new SettledRule();

    public static Strategy For(Setup plain)
    {
        var setup = plain with { Criteria = Criteria, LaterStart = Scattered };
        return setup.Dimension <= MostDenseDimension
            ? new CmaStrategy(new RecommendedModel(), setup.WithDefaultSize(RecommendedModel.PopulationSize(setup.Dimension)))
            : new CmaStrategy(new LimitedMemory2017Model(), setup);
    }

    /// <summary>A sample of the initial distribution.</summary>
    public static Vec Scattered(Setup setup, RandomKey random) => new Distribution(setup).Sample(random, 1)[0];
}
