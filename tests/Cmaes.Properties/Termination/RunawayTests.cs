using Cmaes.Properties.Robustness;

namespace Cmaes.Properties.Termination;

public class RunawayTests
{
    [Theory]
    [InlineData("Recommended", 44, 192)]
    [InlineData("Full", 50, 250)]
    [InlineData("Isotropic", 44, 192)]
    public void A_sigma_that_runs_away_is_named_within_half_the_time_of_stagnation(string name, int n, int size)
    {
        var search = Trouble.Make(name, Vec.Filled(n, 1), 1).WithPopulationSize(size);

        Assert.All(
            [search.Minimize(Lopsided, seed: 1), search.Maximize(x => -Lopsided(x), seed: 2)],
            result => result.Must(r => r.Reason.Kind == StopKind.TolXUp && r.State.Generation <= 64)
                .Must(r => r.Reason.Message.Contains("smaller population", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_advised_rule_solves_it() =>
        Cma.Separable(Vec.Filled(44, 1), 1).WithPopulationSize(192).WithStepSizeRule(StepSizeRule.MedianSuccess)
            .Minimize(Lopsided, Stop.Target(1e-8)).Must(r => r.Reason.Kind == StopKind.Target);

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    public void A_sigma_that_overshoots_and_comes_back_is_left_alone(double sigma) =>
        Cma.Recommended(Vec.Filled(16, 1), sigma).WithPopulationSize(72)
            .Minimize(Lopsided, Stop.Target(1e-8), seed: 1).Must(r => r.Reason.Kind == StopKind.Target);

    private static double Lopsided(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var xi in x)
        {
            sum += (xi > 0 ? 1e6 : 1) * xi * xi;
        }

        return sum;
    }
}
