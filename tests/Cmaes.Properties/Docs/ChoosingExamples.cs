using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

public class ChoosingExamples
{
    [Fact]
    public void Scales_from_the_start_point()
    {
        Vec start = [2000, -0.004, 0];
        Objective f = x => Problems.Rosenbrock(Vec.Of(x).Over([1500, -0.005, 2]));

        Result fit = Cma.Auto(start, sigma: 1, budget: 1000 * start.Count)
            .WithStandardDeviations(start.Map(x => x == 0 ? 1 : 0.3 * Math.Abs(x)))   // 30% of each guess, or 1 for a guess of 0
            .Minimize(f);

        Near.Equal([1, 1, 1], fit.Best.Point.Over([1500, -0.005, 2]), 1e-6);
    }

    [Fact]
    public void Deviations_given_outright_do_not_depend_on_the_boxs_sigma() =>
        Near.Equal([0.5, 2], Cma.Within([0, 0], [10, 100]).WithStandardDeviations([0.5, 2]).Start().Distribution.StandardDeviations(), 1e-15);

    [Fact]
    public void A_box_can_be_widened()
    {
        var plain = Cma.Full([1, 1], 0.5).WithIntegers(0).Ipop();

        Assert.Equal(plain.Within(-5, 5), plain.Within(0, 2).WithoutBounds().Within(-5, 5));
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
