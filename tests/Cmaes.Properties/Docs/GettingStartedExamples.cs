namespace Cmaes.Properties.Docs;

/// <summary>The code of README.md and docs/getting-started.md.</summary>
public class GettingStartedExamples
{
    [Fact]
    public void Readme()
    {
        Result result = Cma.Minimize(x => x[0] * x[0] + x[1] * x[1], start: [3, 3], sigma: 1,
                                     stop: Stop.Target(1e-10) | Stop.Evaluations(10_000));
        Console.WriteLine($"{result.Best.Value} at {result.Best.Point}. {result.Reason}");

        Assert.Equal(StopKind.Target, result.Reason.Kind);
    }

    [Fact]
    public void A_first_search()
    {
        static double Rosenbrock(ReadOnlySpan<double> x) => 100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2);

        Result result = Cma.Minimize(Rosenbrock, start: [-1, 2], sigma: 0.5, stop: Stop.Evaluations(5_000), seed: 7);

        Vec best = result.Best.Point;        // an immutable vector; ToArray() copies it
        double value = result.Best.Value;
        long spent = result.Evaluations;     // never above the budget
        StopReason why = result.Reason;      // what happened, and what to try

        Assert.InRange((best - [1, 1]).Norm() + value, 0, 1e-9);
        Assert.InRange(spent, 4000, 5000);
        Assert.Equal(StopKind.Evaluations, why.Kind);
    }

    [Fact]
    public void A_real_problem()
    {
        Objective f = x => 1 / (1 + x[0]) + Math.Pow(1000 * x[1] - 4, 2);
        Strategy search = Cma.Recommended(mean: [50, 0.002], sigma: 0.3)
            .WithScales([50, 0.002])                         // the variables have different units
            .Within(lower: [0, 0], upper: [200, 0.01])
            .SubjectTo(x => x[0] * x[1] - 0.2)               // x0 x1 <= 0.2
            .Ipop();

        Result result = search.Minimize(Evaluator.Parallel(f), Stop.Evaluations(3_000), progress: new ConsoleProgress());

        Assert.True(result.Best.IsFeasible);
        Assert.Equal(0.2, result.Best.Point[0] * result.Best.Point[1], 1e-6);
    }
}
