using Cmaes.Properties.Support;

namespace Cmaes.Properties.Robustness;

/// <summary>A search that is stepped on far beyond its end stays a valid search.</summary>
public class EnduranceTests
{
    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void A_strategy_survives_100000_generations_after_its_end_or_of_random_values(string name) => Endure(Trouble.Make(name, [3, 3], 1), 100_000);

    [Fact]
    public void So_do_all_the_combinators_around_one() =>
        Endure(Cma.Full([3, 3, 3], 1).Within(-1, 5).WithIntegers(0).SubjectTo(x => 1 - x[1]).Noisy(mostRepeats: 1), 100_000);

    [Theory]
    [MemberData(nameof(Troubles.StrategyNames), MemberType = typeof(Troubles))]
    public void A_strategy_survives_a_slope_or_a_needle_long_after_its_end(string name) =>
        Assert.All<Objective>([x => x[0], x => Math.Abs(x[0] + x[1]), _ => 0, _ => double.NaN], f =>
            AssertValid(Trouble.Make(name, [3, 3, 3], 1).Start().Step(f, 3_000)));

    private static void Endure(Strategy strategy, int generations)
    {
        var ended = strategy.Minimize(Problems.Sphere, Troubles.ForEver).Must(result => result.State.Ended.IsSome).State;
        Func<State, Population>[] evaluations = [state => state.Ask().Evaluate(Problems.Sphere), state => state.RandomValues(seed: 1)];
        Assert.All([(ended, evaluations[0]), (strategy.Start(), evaluations[1])], run =>
            _ = Enumerable.Range(0, 100).Aggregate(run.Item1, (state, _) => AssertValid(state.Step(run.Item2, generations / 100))));
    }

    private static State AssertValid(State state)
    {
        Assert.True(state.IsFinite(), state.ToString());

        // Definiteness is judged on the correlations, as the variances alone may span more than doubles resolve.
        var c = state.Distribution.Covariance();
        var roots = c.Diagonal().PointwiseSqrt();
        Assert.True(c.MapIndexed((i, j, value) => value / roots[i] / roots[j]).Cholesky().Determinant > 0, state.ToString());
        return state;
    }
}
