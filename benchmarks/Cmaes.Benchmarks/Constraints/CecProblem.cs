namespace Cmaes.Benchmarks.Constraints;

/// <summary>A problem of the CEC 2006 competition on constrained optimisation.</summary>
/// <param name="Name">From G01 to G24.</param>
/// <param name="Optimum">The best value known, with equalities held to <see cref="Tolerance"/>.</param>
/// <param name="Lower">The lower bounds.</param>
/// <param name="Upper">The upper bounds.</param>
/// <param name="Simulate">The value and the constraint values of a point: first the inequalities, then the equalities.</param>
/// <param name="Equalities">How many of the constraints are equalities.</param>
internal sealed record CecProblem(string Name, double Optimum, Vec Lower, Vec Upper, Simulation Simulate, int Equalities = 0)
{
    /// <summary>The competition's allowance, both for an equality and for the distance to the best value known.</summary>
    public const double Tolerance = 1e-4;

    public int Inequalities => Simulate(Upper).Constraints.Count - Equalities;

    public double Target => Optimum + Tolerance;

    /// <summary>The strategy under this problem's constraints. The bounds are left to the caller.</summary>
    public Strategy Constrain(Strategy strategy) => strategy.SubjectToOutcomes(Inequalities, Equalities, Tolerance);

    /// <summary>Judges a point afresh, without trusting what a search says of it.</summary>
    public bool IsFeasible(Vec point)
    {
        var inequalities = Inequalities;
        var inBox = point.Select((x, i) => x >= Lower[i] && x <= Upper[i]);
        var held = Simulate(point).Constraints.Select((g, i) => i < inequalities ? g <= 0 : Math.Abs(g) <= Tolerance);
        return inBox.Concat(held).All(holds => holds);
    }

    public bool IsSolvedBy(Vec point) => IsFeasible(point) && Simulate(point).Value <= Target;
}
