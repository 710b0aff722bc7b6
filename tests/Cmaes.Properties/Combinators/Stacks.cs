using Cmaes.Properties.Robustness;
using FsCheck;
using FsCheck.Fluent;

namespace Cmaes.Properties.Combinators;

/// <summary>A strategy and combinators in any order. The box is [−2, 5]ⁿ, variable 0 the integer, and x[^1] ≥ 0.5 the constraint.</summary>
public sealed record Composition(string Core, int N, int Seed, string Parts)
{
    private static readonly Dictionary<string, Func<Strategy, Strategy>> Combinators = new()
    {
        ["Within"] = strategy => strategy.Within(-2, 5),
        ["Within:repair"] = strategy => strategy.Within(-2, 5, BoundHandling.Repair),
        ["Within:resampling"] = strategy => strategy.Within(-2, 5, BoundHandling.Resampling),
        ["Within:death"] = strategy => strategy.Within(-2, 5, BoundHandling.DeathPenalty),
        ["Fixed"] = strategy => strategy.Within(Limit(strategy, double.NegativeInfinity), Limit(strategy, double.PositiveInfinity)),
        ["SubjectTo"] = strategy => strategy.SubjectTo(Constraint),
        ["SubjectTo:penalty"] = strategy => strategy.SubjectTo(Constraint).WithConstraintHandling(ConstraintHandling.Penalty),
        ["WithIntegers"] = strategy => strategy.WithIntegers(0),
        ["Noisy"] = strategy => strategy.Noisy(),
        ["WithSurrogate"] = strategy => strategy.WithSurrogate(),
        ["WithScales"] = strategy => strategy.WithScales(Vec.Generate(strategy.Dimension, i => 1 + i % 3)),
        ["EvaluatingStart"] = strategy => strategy.EvaluatingStart(),
        ["Injecting"] = strategy => strategy.Injecting(state => state.Generation % 5 == 4 ? [Vec.Filled(strategy.Dimension, -7.3)] : []),
        ["Restart:ipop"] = strategy => strategy.Ipop(doublings: 3),
        ["Restart:bipop"] = strategy => strategy.Bipop(doublings: 3),
    };

    /// <summary>The alternatives for each kind of combinator.</summary>
    public static IEnumerable<string[]> Kinds => Combinators.Keys.GroupBy(name => name.Split(':')[0], (_, names) => names.ToArray());

    public Vec Start => Vec.Filled(N, 3);

    /// <summary>Runs are short, so that a short test sees restarts.</summary>
    public Strategy Restless => Around(Trouble.Make(Core, Start, 2).EndingWhen(Has("Restart") ? Stop.Generations(12) : Stop.Never));

    public Strategy Converging => Around(Trouble.Make(Core, Start, 2));

    public static double Constraint(ReadOnlySpan<double> x) => 0.5 - x[^1];

    public bool Has(string kind) => Parts.Contains(kind, StringComparison.Ordinal);

    public double Violation(Vec x) => Has("SubjectTo") ? Math.Max(0, Constraint(x)) : 0;

    /// <summary>Whether the objective may be given this point.</summary>
    public bool Allows(Vec x) =>
        (!Has("Within") || x.All(xi => xi is >= -2 and <= 5)) && (!Has("WithIntegers") || double.IsInteger(x[0])) && (!Has("Fixed") || N < 3 || x[1] == 3);

    private static Vec Limit(Strategy strategy, double free) => Vec.Generate(strategy.Dimension, i => i == 1 && strategy.Dimension > 2 ? 3 : free);

    public Strategy Around(Strategy core) =>
        Parts.Split(' ', StringSplitOptions.RemoveEmptyEntries).Aggregate(core, (inner, part) => Combinators[part](inner));
}

public static class Stacks
{
    public static Arbitrary<Composition> Any() => (
        from core in Gen.Elements<string>(Trouble.StrategyNames)
        from n in Gen.Choose(1, 6)
        from seed in Gen.Choose(0, int.MaxValue)
        from chosen in Gen.CollectToArray(Composition.Kinds, names => Gen.OneOf(Gen.Elements(names), Gen.Constant("")))
        from parts in Gen.Shuffle(chosen.Where(part => part != "").ToArray())
        select new Composition(core, n, seed, string.Join(' ', parts))).ToArbitrary();
}

/// <summary>An objective that remembers what it was given and returned.</summary>
internal sealed class Witness(Objective objective)
{
    public List<Candidate> Calls { get; } = [];

    public double Evaluate(ReadOnlySpan<double> x)
    {
        Calls.Add(new(Vec.Of(x), objective(x)));
        return Calls[^1].Value;
    }
}
