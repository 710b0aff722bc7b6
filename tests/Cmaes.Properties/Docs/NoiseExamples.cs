using Cmaes.Properties.Combinators.Noise;
using Cmaes.Properties.Robustness;

namespace Cmaes.Properties.Docs;

public class NoiseExamples
{
    private readonly Objective f = Troubles.SphereAt(2.4);

    [Fact]
    public void With_auto()
    {
        var measure = Noises.Added(f, seed: 1);

        Result result = Cma.Auto([0, 0, 0], 1, budget: 20_000).Noisy().Minimize(measure);
        Vec answer = result.Recommendation;

        Assert.InRange(f(answer), 0, 0.02);
    }

    [Fact]
    public void With_any_strategy()
    {
        var measure = Noises.Added(f, seed: 1);

        Result result = Cma.Full([0, 0, 0], 1).Noisy(NoiseHandling.Adaptive).Minimize(measure, Stop.Target(0.5) | Stop.Evaluations(20_000));

        Assert.Equal(StopKind.Target, result.Reason.Kind);
        Assert.InRange(f(result.Recommendation), 0, 0.5);
    }
}
