using Cmaes.Properties.Support;

namespace Cmaes.Properties.Termination;

public class StagnationTests
{
    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(1, 1, true)]
    [InlineData(-1, 0, false)]
    [InlineData(0, -1, false)]
    [InlineData(1, -1, false)]
    public void Progress_of_either_the_best_or_the_median_value_is_no_stagnation(double bestSlope, double medianSlope, bool stagnates)
    {
        Population Told(State s) => s.Ask().With([bestSlope * s.Generation, 1e3, 1e4 + medianSlope * s.Generation, 1e5, 1e6]);
        var state = Cma.Isotropic([0, 0], 1).WithPopulationSize(5).Start();
        while (Stop.Stagnation.Check(state).IsNone && state.Generation < 400)
        {
            state = state.Step(Told, 1);
        }

        Assert.Equal(stagnates, state.Generation < 400);
    }
}
