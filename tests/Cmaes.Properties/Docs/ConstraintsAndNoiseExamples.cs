using Cmaes.Properties.Robustness;

namespace Cmaes.Properties.Docs;

public class ConstraintsAndNoiseExamples
{
    private readonly Objective f = Troubles.SphereAt(2.4);

    [Fact]
    public void Everything_at_once()
    {
        Strategy search = Cma.Within(lower: [0, 0, 1], upper: [2, 10, 8])
            .WithIntegers(2)
            .SubjectTo(x => x[0] + x[1] - 3)
            .Ipop();
        Result result = search.Minimize(f, Stop.Evaluations(5_000));

        Assert.InRange((result.Best.Point - [1.5, 1.5, 2]).Norm(), 0, 1e-3);
    }

    [Fact]
    public void Told_constraints()
    {
        Objective cost = f, stress = x => x[0];

        Result result = Cma.Recommended([0, 0], 1)
            .SubjectToOutcomes(inequalities: 1)
            .SubjectToEquality(x => x[0] - x[1], tolerance: 1e-8)
            .Minimize(Evaluator.Serial(x => new Outcome(cost(x), [stress(x) - 1])));

        Assert.True(result.Best.IsFeasible);
        Assert.InRange((result.Best.Point - [1, 1]).Norm(), 0, 1e-6);
    }
}
