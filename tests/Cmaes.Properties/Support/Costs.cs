namespace Cmaes.Properties.Support;

internal static class Costs
{
    /// <summary>The median over some seeds of the evaluations that a search takes to 1e-10. A miss counts as infinitely many.</summary>
    public static double MedianCost(this Strategy strategy, Objective f, int seeds = 7) => Enumerable.Range(0, seeds)
        .Select(seed => strategy.Minimize(f, Stop.Target(1e-10), seed))
        .Select(result => result.Reason.Kind == StopKind.Target ? result.Evaluations : double.PositiveInfinity)
        .Order()
        .ElementAt(seeds / 2);
}
