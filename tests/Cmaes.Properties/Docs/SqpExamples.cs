namespace Cmaes.Properties.Docs;

public class SqpExamples
{
    [Fact]
    public void The_least_tin_for_a_litre()
    {
        // The can of least surface that holds 1,000 cm³; x is its radius and height.
        Result can = Cma.Within(lower: [1, 1], upper: [20, 40])
            .SubjectTo(x => 1000 - Math.PI * x[0] * x[0] * x[1])
            .WithSqp()
            .Minimize(x => 2 * Math.PI * x[0] * (x[0] + x[1]));

        var radius = Math.Cbrt(500 / Math.PI);
        Assert.True(can.Best.IsFeasible);
        Assert.InRange((can.Best.Point - [radius, 2 * radius]).Norm(), 0, 1e-5);
        Assert.InRange(can.Evaluations, 1, 100);
    }
}
