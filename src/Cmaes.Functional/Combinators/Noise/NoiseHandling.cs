namespace Cmaes.Functional;

/// <summary>How <see cref="NoiseExtensions.Noisy(Strategy, NoiseHandling)"/> deals with noise.</summary>
public enum NoiseHandling
{
    /// <summary>Averages more evaluations of every sample while noise upsets the ranks. It is what <c>Noisy()</c> does.</summary>
    Repeats = 0,

    /// <summary>
    /// Chooses among a larger population, lower learning rates and repeats, keeps σ above the noise, looks beyond an optimum that may be
    /// a local one, and recommends an average of the recent means. Without noise it makes the same run for about 1% more evaluations.
    /// </summary>
    Adaptive = 1,
}
