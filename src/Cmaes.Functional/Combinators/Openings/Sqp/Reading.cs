namespace Cmaes.Functional;

/// <summary>An evaluated point.</summary>
/// <param name="Point">In the user's coordinates.</param>
/// <param name="Value">The objective's value.</param>
/// <param name="Excess">What must be at most 0: one number for an inequality, and two for an equality, one for each side of its tolerance.</param>
internal sealed record Reading(Vec Point, double Value, Vec Excess)
{
    public bool HasConstraints => Excess.All(double.IsFinite);

    public bool IsWhole => double.IsFinite(Value) && HasConstraints;

    public bool IsFeasible => Excess.All(excess => excess <= 0);

    public static Reading Of(Population told, int index, ValueList<Constraint> constraints)
    {
        IEnumerable<double> Sides(Constraint constraint, int i)
        {
            var value = told.Constraints[index][i];
            return constraint.Tolerance is { } tolerance ? [value - tolerance, -value - tolerance] : [value];
        }

        return new(told.Points[index], told.Values[index], Vec.From(constraints.SelectMany(Sides)));
    }

    public static Reading Restore(Snapshot saved, StepChart chart) =>
        new(saved.GetVec("point", chart.Dimension), saved.GetNumber("value"), saved.GetVec("excess", chart.Sides));

    public Snapshot Save() => Snapshot.Empty.With("point", Point).With("value", Value).With("excess", Excess);
}
