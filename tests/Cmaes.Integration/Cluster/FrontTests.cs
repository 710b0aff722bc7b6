using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

[Collection(nameof(Cluster))]
public sealed class FrontTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    [Fact]
    public async Task A_cluster_finds_the_front_of_the_serial_run()
    {
        static Outcome Bowls(ReadOnlySpan<double> x) => Outcome.Of(x[0] * x[0] + x[1] * x[1], (x[0] - 1) * (x[0] - 1) + x[1] * x[1]);
        var (search, stop) = (Cma.Full([3, 3], 1).Pareto(5, workers: 2 * TwoSilos.Slots), Stop.Evaluations(400));
        cluster.Script = Bowls;

        var found = await search.MinimizeAsync(cluster.Client.GetEvaluator("scripted", patience: Eventually), stop).WaitAsync(Eventually);

        Assert.Equal(5, found.Front.Count);
        Assert.Equal(search.Minimize(Evaluator.Serial(Bowls), stop).State, found.State);
    }
}
