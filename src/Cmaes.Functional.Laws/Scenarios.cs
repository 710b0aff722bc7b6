using FsCheck;
using FsCheck.Fluent;

namespace Cmaes.Functional;

/// <summary>FsCheck generators. With FsCheck.Xunit, write <c>[Property(Arbitrary = [typeof(Scenarios)])]</c>.</summary>
public static class Scenarios
{
    /// <summary>
    /// Scenarios of 25 rounds: four in five have 1 to 12 variables, and the rest 13 to 40. They shrink towards few rounds and variables,
    /// the sphere and the seed 0.
    /// </summary>
    public static Arbitrary<Scenario> Any() => Arb.From(
        Over(Gen.Frequency((4, Gen.Choose(1, 12)), (1, Gen.Choose(13, 40)))),
        scenario => Simpler(scenario).Concat(Fewer(scenario.Dimension).Select(n => scenario with { Dimension = n })));

    /// <summary>Scenarios in one dimension only, for a strategy that is tied to it.</summary>
    /// <exception cref="ArgumentException">The dimension is not from 1 to 1,000.</exception>
    public static Arbitrary<Scenario> In(int dimension) =>
        Arb.From(Over(Gen.Constant(Counts.Checked(dimension, nameof(dimension), 1000))), Simpler);

    private static Gen<Scenario> Over(Gen<int> dimensions) =>
        from n in dimensions
        from seed in Gen.Choose(0, int.MaxValue - 1)
        from function in Gen.Elements(Enum.GetValues<ScenarioFunction>())
        select new Scenario(n, seed, function);

    private static IEnumerable<Scenario> Simpler(Scenario scenario) => Fewer(scenario.Rounds)
        .Select(rounds => scenario with { Rounds = rounds })
        .Concat([scenario with { Function = ScenarioFunction.Sphere }, scenario with { Seed = 0 }])
        .Where(simpler => simpler != scenario);

    private static IEnumerable<int> Fewer(int count) => new[] { 1, 2, count / 2, count - 1 }.Where(fewer => fewer >= 1 && fewer < count).Distinct();
}
