using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

[Collection(nameof(Cluster))]
public sealed class SpaceTests
{
    [Fact]
    public async Task A_cluster_gives_a_space_the_trials_of_the_serial_search()
    {
        var space = from rate in Space.Log("rate", 1e-6, 1) from metal in Space.Choice("metal", ["steel", "tin"]) select (rate, metal);
        static double Simulate((double Rate, string Metal) x, TrialInfo trial) => Math.Abs(Math.Log10(x.Rate) + 2) + x.Metal.Length + 1e-12 * trial.Seed;
        var port = FreePort();
        var host = await StartSilo(port, port, silo =>
        {
            silo.AddObjective("model", x => Simulate(space.Decode(x), TrialInfo.From(x)));
        });
        try
        {
            var cluster = host.Grains();
            var found = await space.MinimizeAsync(TrialInfo.Appending(cluster.GetEvaluator("model")), budget: 40);

            Assert.Equal(space.Minimize(Simulate, 40).Trials.Select(trial => (trial.Input, trial.Value)), found.Trials.Select(trial => (trial.Input, trial.Value)));
        }
        finally
        {
            await Drop(host);
        }
    }
}
