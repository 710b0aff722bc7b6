using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

/// <summary>Huge values that stand for a failure must set no penalty's scale, and must not pass for an unbounded objective.</summary>
public class OutlierTests
{
    private static readonly Objective Sphere = Troubles.SphereAt(1);

    public static TheoryData<double, ConstraintHandling> Failures
    {
        get
        {
            var rows = new TheoryData<double, ConstraintHandling>();
            foreach (var huge in new[] { 1e10, 1e20, 1e100, 1e300, double.MaxValue })
            {
                rows.Add(huge, ConstraintHandling.AugmentedLagrangian);
                rows.Add(huge, ConstraintHandling.Penalty);
            }

            return rows;
        }
    }

    [Theory]
    [MemberData(nameof(Failures))]
    public void A_huge_objective_value_does_not_upset_the_constraints(double huge, ConstraintHandling handling)
    {
        var search = Cma.Recommended([0, 0], 1).SubjectTo(x => 2 - x[1]).WithConstraintHandling(handling).Ipop();

        Assert.All([search, search.Within(-5, 5)], strategy => Solves(strategy, x => x[0] < 2 ? huge : Sphere(x), optimum: 2));
    }

    [Theory]
    [MemberData(nameof(Failures))]
    public void A_huge_constraint_value_does_not_either(double huge, ConstraintHandling handling) =>
        Solves(Cma.Recommended([0, 0], 1).SubjectTo(x => x[0] < 0.5 ? huge : 2 - x[1]).WithConstraintHandling(handling).Ipop(), Sphere, optimum: 1);

    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.MinValue)]
    [InlineData(-1e100)]
    public void An_abyss_at_infeasible_points_is_no_unbounded_objective(double abyss) =>
        Solves(Cma.Recommended([3, 3], 1).SubjectTo(x => 1 - x[0]).Ipop(), x => x[0] <= 0 ? abyss : Math.Log(x[0]) + Sphere(x), optimum: 0);

    [Theory]
    [InlineData(1e20)]
    [InlineData(1e100)]
    [InlineData(double.MaxValue)]
    public void A_huge_value_does_not_upset_the_bounds(double huge) =>
        Assert.All(Enum.GetValues<BoundHandling>(), handling =>
            Solves(Cma.Recommended([-1, 2, 2], 1).Within([-5, 2, 2], [5, 5, 5], handling), x => x[0] < 0 ? huge : Sphere(x), optimum: 2));

    [Fact]
    public void An_objective_that_is_unbounded_at_feasible_points_is_still_called_so() =>
        Assert.All<Objective>([x => x[1] * x[1] - x[0], x => x[0] > 4 ? double.NegativeInfinity : -x[0]], f => Assert.All(Enumerable.Range(0, 5), seed =>
            Cma.Recommended([3, 3], 1).SubjectTo(x => 1 - x[0]).Ipop().Minimize(f, Troubles.ForEver, seed)
                .Must(result => result.Reason.Kind == StopKind.Unbounded)));

    private static void Solves(Strategy strategy, Objective f, double optimum) =>
        Assert.All(Enumerable.Range(0, 20), seed => strategy.Minimize(f, Stop.Target(optimum + 1e-6) | Stop.Evaluations(5_000), seed)
            .Must(result => result.Reason.Kind == StopKind.Target));
}
