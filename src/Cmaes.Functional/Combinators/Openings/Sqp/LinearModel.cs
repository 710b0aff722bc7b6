namespace Cmaes.Functional;

/// <summary>The slopes of the objective and the constraints at one point, in the coordinates of a <see cref="StepChart"/>.</summary>
/// <param name="Origin">The point.</param>
/// <param name="Gradient">Of the objective.</param>
/// <param name="Normals">The gradient of each <see cref="Reading.Excess"/>.</param>
internal sealed record LinearModel(Reading Origin, Vec Gradient, ValueList<Vec> Normals)
{
    /// <summary>The length of each normal, or 1 for none. An excess over it is a distance, whatever the constraint's unit.</summary>
    public Vec Steepness { get; } = Vec.From(Normals.Select(normal => normal.Norm() > 0 ? normal.Norm() : 1));

    public static LinearModel Restore(Snapshot saved, StepChart chart) => new(
        Reading.Restore(saved.GetChild("origin"), chart),
        saved.GetVec("gradient", chart.Count),
        [.. saved.GetVec("normals", chart.Sides * chart.Count).Chunk(chart.Count).Select(Vec.Own)]);

    public Snapshot Save() => Snapshot.Empty
        .With("origin", Origin.Save())
        .With("gradient", Gradient)
        .With("normals", Vec.From(Normals.SelectMany(normal => normal)));

    /// <summary>What a step adds to each excess.</summary>
    public Vec Rise(Vec step) => Vec.Generate(Normals.Count, i => Normals[i].Dot(step));

    /// <summary>The Euclidean length of the distances beyond the constraints.</summary>
    public double Infeasibility(Vec excess) => excess.Count == 0 ? 0 : excess.Map(each => Math.Max(each, 0)).Over(Steepness).Norm();

    public Vec LagrangianGradient(Vec multipliers) =>
        Normals.Index().Aggregate(Gradient, (sum, normal) => sum.PlusScaled(multipliers[normal.Index], normal.Item));
}
