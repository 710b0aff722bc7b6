using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Surrogate;

internal static class Runs
{
    /// <summary>The median over seven seeds of the evaluations that it takes to reach a goal; +∞ if most runs miss it.</summary>
    public static double Cost(this Strategy strategy, Objective f, Stop goal, int budget = 20_000) => Enumerable.Range(0, 7)
        .Select(seed => strategy.Minimize(f, goal | Stop.Evaluations(budget), seed))
        .Select(result => goal.Check(result.State).IsSome ? result.Evaluations : double.PositiveInfinity)
        .Order()
        .ElementAt(3);

    /// <summary>Asserts that the surrogate reaches the goal with at most this share of the evaluations that the strategy needs alone.</summary>
    public static void AssertSaves(this Strategy strategy, Objective f, Stop goal, double share)
    {
        var (alone, assisted) = (strategy.Cost(f, goal), strategy.WithSurrogate().Cost(f, goal));
        Assert.True(double.IsFinite(assisted) && assisted <= share * alone, $"It took {assisted} evaluations with the surrogate, and {alone} without.");
    }

    public static Objective Turned(int n, double condition = 1e6) => Problems.Ellipsoid(n, condition).After(Problems.Rotation(n, 1));

    /// <summary>The state at the start of the next generation, with the size of each round on the way.</summary>
    public static (State Next, List<int> Rounds) Generation(this State state, Func<State, Population> evaluate)
    {
        var (generation, rounds) = (state.Generation, new List<int>());
        for (; state.Generation == generation; state = state.Tell(evaluate(state)))
        {
            rounds.Add(state.Ask().Count);
        }

        return (state, rounds);
    }
}
