namespace Cmaes.Functional;

/// <summary>A point and what each objective returned for it.</summary>
/// <param name="Point">The point, in the user's coordinates.</param>
/// <param name="Values">The objectives' own values, in their order.</param>
public sealed record ParetoPoint(Vec Point, Vec Values)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Values} at {Point}";

    internal static ParetoPoint Restore(Snapshot saved, int dimension) => new(
        Require.Point(saved.GetVec("point", dimension), "point"),
        Require.Point(Goals.Counted(saved.GetVec("values"), "values"), "values"));

    internal Snapshot Save() => Snapshot.Empty.With("point", Point).With("values", Values);
}
