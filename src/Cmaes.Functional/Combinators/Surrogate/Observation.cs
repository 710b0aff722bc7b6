using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A point with what its evaluation gave, or with what a model expects it to give.</summary>
internal sealed record Observation(Vec Point, double Value, Vec Constraints, double Violation)
{
    /// <summary>What to sort by: feasible points first, then low values.</summary>
    public (double Violation, double Cost) Merit => (Ranks.Cost(Violation), Ranks.Cost(Value));

    public bool IsFinite => double.IsFinite(Value) && Vectors.AllFinite(Constraints);

    public static Observation Of(Population population, int index) => new(
        population.Points[index],
        population.Values[index],
        population.Constraints.Count == 0 ? default : population.Constraints[index],
        population.ViolationAt(index));

    public static Observation Restore(Snapshot saved, SurrogateStrategy strategy) => new(
        Require.Point(saved.GetVec("point", strategy.Dimension), "point"),
        saved.GetNumber("value"),
        saved.GetVec("constraints", strategy.Constraints?.Constraints.Count),
        saved.GetNumber("violation"));

    public bool Beats(Observation? other) => other is null || Merit.CompareTo(other.Merit) < 0;

    public Snapshot Save() => Snapshot.Empty.With("point", Point).With("value", Value).With("constraints", Constraints).With("violation", Violation);
}
