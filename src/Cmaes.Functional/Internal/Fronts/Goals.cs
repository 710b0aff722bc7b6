namespace Cmaes.Functional;

/// <summary>What a search for several objectives is asked for. Inside the library, values are costs: those of a maximised objective are negated.</summary>
/// <param name="Size">The most points of the front.</param>
/// <param name="Reference">The worst values that still count, in the objectives' own signs; empty if none are given.</param>
/// <param name="Signs">−1 for each objective that is maximised and 1 for the others; empty if no direction is given.</param>
internal sealed record Goals(int Size, Vec Reference, Vec Signs)
{
    public bool MaximizesFirst => Signs is [< 0, ..];

    /// <summary>The number of objectives; 0 if only the outcomes can tell.</summary>
    public int Count => Math.Max(Reference.Count, Signs.Count);

    public Vec ReferenceCosts { get; } = Signs.Count == 0 || Reference.Count == 0 ? Reference : Reference.Times(Signs);

    public static Vec Counted(Vec values, string name) => values.Count is 2 or 3 ? values : throw new ArgumentException(
        Invariant($"{name} has {values.Count} {(values.Count == 1 ? "value" : "values")}, but Pareto takes two or three objectives. ") +
        (values.Count < 2
            ? "Return them all, as x => [a, b] does, or as Outcome.Of(a, b) from an evaluator."
            : "With more, nearly all points are non-dominated and a few of them say little. Add some up, or make them constraints."),
        name);

    /// <summary>Turns values into costs, and costs into values.</summary>
    public Vec Signed(Vec values) => Signs.Count == 0 ? values : values.Times(Signs);

    /// <summary>An outcome's costs; empty if it failed, or one of them is not finite.</summary>
    /// <param name="outcome">What an evaluation gave.</param>
    /// <param name="earlier">How many objectives the earlier outcomes had; 0 if there was none.</param>
    /// <exception cref="ArgumentException">It has another number of objectives.</exception>
    public Vec CostsOf(Outcome outcome, int earlier)
    {
        if (!double.IsFinite(outcome.Value))
        {
            return default;
        }

        var values = Counted(Vec.Own([outcome.Value, .. outcome.FurtherObjectives.AsSpan()]), "outcome");
        var expected = Math.Max(Count, earlier);
        if (expected != 0 && values.Count != expected)
        {
            throw new ArgumentException(
                Invariant($"An outcome has {values.Count} objectives, but this search has {expected}. Return as many for every point."),
                nameof(outcome));
        }

        return Numerics.Vectors.AllFinite(values) ? Signed(values) : default;
    }
}
