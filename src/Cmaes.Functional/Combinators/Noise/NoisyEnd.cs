namespace Cmaes.Functional;

/// <summary>When a run under adaptive noise handling has ended. Stagnation does not tell, as its average still improves while its values do not.</summary>
internal static class NoisyEnd
{
    /// <summary>The stall that ends a run with the usual population, in evaluations for each variable.</summary>
    private const double Patience = 20_000;

    /// <summary>The same once it has contracted by <see cref="Contracted"/>, as another run then promises more than further digits.</summary>
    private const double ShortPatience = 300;

    private const double Contracted = 1e-5;

    // Medians that agree this well for so many generations have met their rounding.
    private const double Rounding = 1e-13;
    private const int SettledGenerations = 5;

    private static StopReason Settled { get; } = new(
        StopKind.TolFun, "The run converged: but for outliers, its values agree to 13 digits. If this optimum may be a local one, use restarts.");

    public static StopReason? Of(State plain, Stall stall)
    {
        var (history, setup) = (plain.Tally.History, plain.Strategy.Setup);
        var hasContracted = history.Count > SettledGenerations && history.LastReach < Contracted * history.FirstReach;
        var allowance = (hasContracted ? ShortPatience : Patience) * setup.Dimension * Math.Max(1, setup.PopulationSize / Effort.Unit(setup));
        return hasContracted && HasSettled(history) ? Settled : stall.Age > allowance ? Stalled(stall) : null;
    }

    // Noise that strikes only now and then keeps the best values apart, which the usual criteria go by.
    private static bool HasSettled(History history) =>
        Enumerable.Range(1, SettledGenerations).All(age => Math.Abs(history.Median(age) - history.Median(0)) < Rounding * Math.Abs(history.Median(0)));

    private static StopReason Stalled(Stall stall) => new(
        StopKind.Noise,
        Invariant($"The values have not fallen by more than their noise in about {stall.Age:F0} evaluations. ") +
        "Take the recommendation. If this optimum may be a local one, use restarts.");
}
