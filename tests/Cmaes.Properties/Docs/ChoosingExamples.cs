using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

public class ChoosingExamples
{
    [Fact]
    public void Scales_from_the_start_point()
    {
        Vec start = [2000, -0.004, 7];
        Objective f = x => Problems.Rosenbrock(Vec.Of(x).Over([1500, -0.005, 10]));

        Result fit = Cma.Recommended(start, sigma: 0.3)
            .WithScales(start.Map(Math.Abs))
            .Ipop()
            .Minimize(f, Stop.Evaluations(1000 * start.Count));

        Near.Equal([1, 1, 1], fit.Best.Point.Over([1500, -0.005, 10]), 1e-6);
    }

    [Fact]
    public void Learning_rate_adaptation()
    {
        var start = Vec.Filled(10, 3);
        Objective f = x => 0.9 * Problems.Sphere(x) + 0.1 * Problems.Rastrigin(x);

        Result patient = Cma.Full(start, sigma: 2)
            .WithLearningRateAdaptation()
            .Minimize(f, Stop.Evaluations(50_000));

        Assert.InRange(patient.Best.Value, 0, 1e-8);
    }
}
