using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/surrogate.md.</summary>
public class SurrogateExamples
{
    [Fact]
    public void Use()
    {
        Objective simulation = Problems.Rosenbrock;
        Strategy search = Cma.Recommended(Vec.Filled(5, 0), 0.5).WithSurrogate().Ipop();
        Result result = search.Minimize(simulation, Stop.Target(1e-8) | Stop.Evaluations(2_000));

        Assert.Equal((StopKind.Target, simulation(result.Best.Point)), (result.Reason.Kind, result.Best.Value));
    }
}
