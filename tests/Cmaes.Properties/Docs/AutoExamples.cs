using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/auto.md.</summary>
public class AutoExamples
{
    [Fact]
    public void Use_and_go_on()
    {
        Objective cost = Problems.Rosenbrock;
        Strategy auto = Cma.Auto(Vec.Filled(5, 0), sigma: 0.5, budget: 2_000);
        Result result = auto.Within(-2, 2).Minimize(cost, seed: 7);
        string report = string.Join('\n', result.Phases());

        Result more = result.State.WithBudget(3_000).Evolve(cost).ToResult();

        Assert.Equal((2_000, 3_000), (result.Evaluations, more.Evaluations));
        Assert.InRange(result.Best.Value, 0, 1e-15);
        Assert.True(File.ReadAllText(Path.Combine(SharedData.Repository, "docs", "auto.md")).Contains(report), report);
    }

    [Fact]
    public void The_parts_alone()
    {
        var (mean, sigma) = (Vec.Filled(5, 0), 0.5);
        Strategy smooth = Cma.Recommended(mean, sigma).WithQuasiNewton().Ipop();
        Strategy dear = Cma.Recommended(mean, sigma).WithSurrogateOnTrial().WithLineSearches().SharedRestarts();
        Strategy byRanks = Cma.Auto(mean, sigma, 10_000).Without(AutoParts.All);

        Assert.All([smooth, dear, byRanks], search =>
            Assert.Equal(StopKind.Target, search.Minimize(Problems.Rosenbrock, Stop.Target(1e-8) | Stop.Evaluations(10_000)).Reason.Kind));
    }
}
