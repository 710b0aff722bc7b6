using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The quadratic program of one step: the least of gᵀ s + sᵀ B s / 2 under the linearised constraints and the bounds.</summary>
/// <param name="Model">Gives g and the constraints' normals.</param>
/// <param name="Curvature">B.</param>
/// <param name="Below">How far the step may go down along each coordinate.</param>
/// <param name="Above">How far up.</param>
internal sealed record Subproblem(LinearModel Model, LagrangianCurvature Curvature, Vec Below, Vec Above)
{
    // Where the constraints are out of reach, a unit of step costs as much as this much of their distance.
    private const double CostOfStep = 1e-4;

    // The way towards constraints that are out of reach stops this share short, which leaves the objective some room.
    private const double Shortfall = 0.1;

    private int Count => Below.Count;

    /// <summary>The step and a multiplier for each constraint. Constraints that no allowed step satisfies are loosened to what one can reach.</summary>
    /// <param name="gradient">g.</param>
    /// <param name="excess">Each constraint's excess where the step is 0.</param>
    public (Vec Step, Vec Multipliers) Solve(Vec gradient, Vec excess)
    {
        if (Within(gradient, -excess) is { } exact)
        {
            return exact;
        }

        var nearer = (1 - Shortfall) * TowardsFeasible(excess);
        var reached = Model.Rise(nearer);
        var none = Vec.Filled(excess.Count, 0);

        // The multipliers of loosened constraints measure the loosening, and would spoil the curvature.
        return (Within(gradient, Vec.Generate(excess.Count, i => Math.Max(-excess[i], reached[i])))?.Step ?? nearer, none);
    }

    private (Vec Step, Vec Multipliers)? Within(Vec gradient, Vec limits)
    {
        Vec[] axes = [.. Axes(Count).Select(Curvature.Whiten)];
        var allowed = new Polyhedron([.. Model.Normals.Select(Curvature.Whiten), .. axes, .. axes.Select(axis => -axis)], [.. limits, .. Above, .. Below]);
        return allowed.Nearest(-Curvature.Whiten(gradient)) is var (point, multipliers) && Vectors.AllFinite(point)
            ? (Curvature.Step(point), multipliers.Slice(0, limits.Count))
            : null;
    }

    // The least squares of the distances beyond the constraints. Each constraint gets a slack coordinate after those of the step.
    private Vec TowardsFeasible(Vec excess)
    {
        Vec[] axes = [.. Axes(Count + excess.Count)];
        var noSlack = Vec.Filled(excess.Count, 0);
        Vec Slackened(Vec normal, int i) => Vec.Of([.. normal / (CostOfStep * Model.Steepness[i]), .. noSlack]) - axes[Count + i];
        var allowed = new Polyhedron(
            [.. Model.Normals.Select(Slackened), .. axes[..Count], .. axes[..Count].Select(axis => -axis)],
            [.. -excess.Over(Model.Steepness), .. CostOfStep * Above, .. CostOfStep * Below]);
        return allowed.Nearest(Vec.Filled(axes.Length, 0)) is var (point, _) ? point.Slice(0, Count) / CostOfStep : Vec.Filled(Count, 0);
    }

    private static IEnumerable<Vec> Axes(int n) => Enumerable.Range(0, n).Select(j => Vec.Generate(n, i => i == j ? 1 : 0));
}
