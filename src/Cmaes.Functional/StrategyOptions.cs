namespace Cmaes.Functional;

/// <summary>The options that every strategy has. Each gives a new strategy, and may come before or after any combinator.</summary>
public static class StrategyOptions
{
    /// <summary>Sets λ, the number of samples in a generation. The parameters that depend on it follow.</summary>
    /// <exception cref="ArgumentException">The size is below 2, or a generation of that size cannot fit in memory.</exception>
    public static TStrategy WithPopulationSize<TStrategy>(this TStrategy strategy, int populationSize)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { PopulationSize = populationSize });

    /// <summary>Gives variable i the initial standard deviation <c>sigma * scales[i]</c>. Use it whenever the variables have different units.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension, or a scale is not between 1e-60 and 1e60.</exception>
    public static TStrategy WithScales<TStrategy>(this TStrategy strategy, Vec scales)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { Scales = scales });

    /// <summary>Gives each variable its initial standard deviation outright: σ becomes 1, and these the scales.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension, or a deviation is not between 1e-60 and 1e60.</exception>
    public static TStrategy WithStandardDeviations<TStrategy>(this TStrategy strategy, Vec deviations)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { Sigma = 1, Scales = deviations });

    /// <summary>Makes restarts draw their start points uniformly from a box. The first run still starts at the mean, and no run is confined to the box.</summary>
    /// <exception cref="ArgumentException">A length is not the dimension, or a lower limit is above its upper one.</exception>
    public static TStrategy WithStartRegion<TStrategy>(this TStrategy strategy, Vec lower, Vec upper)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { StartRegion = new Region(lower, upper) });

    /// <summary>Makes restarts draw every variable uniformly between the same two limits.</summary>
    /// <exception cref="ArgumentException">The lower limit is above the upper one.</exception>
    public static TStrategy WithStartRegion<TStrategy>(this TStrategy strategy, double lower, double upper)
        where TStrategy : Strategy => strategy.WithStartRegion(Vec.Filled(Require.NotNull(strategy).Dimension, lower), Vec.Filled(strategy.Dimension, upper));

    /// <summary>Replaces the criteria by which a single run has <see cref="State.Ended"/>. To add one, pass <c>Stop.Default | yours</c>.</summary>
    public static TStrategy EndingWhen<TStrategy>(this TStrategy strategy, Stop criteria)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { Criteria = criteria });

    /// <summary>Lets the strategy's own arithmetic use several threads on large problems, with the same bits. The objective is not affected.</summary>
    /// <exception cref="ArgumentException">The number is below 1.</exception>
    public static TStrategy WithThreads<TStrategy>(this TStrategy strategy, int threads)
        where TStrategy : Strategy => strategy.Changing(setup => setup with { Threads = threads });

    private static TStrategy Changing<TStrategy>(this TStrategy strategy, Func<Setup, Setup> change)
        where TStrategy : Strategy => (TStrategy)Require.NotNull(strategy).WithSetup(change(strategy.Setup));
}
