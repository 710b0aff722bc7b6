using Microsoft.Extensions.Hosting;
using StackExchange.Redis;
using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

/// <summary>Real worker processes, of which one is caught in an evaluation and then killed or frozen.</summary>
[Collection(nameof(Cluster))]
public sealed class ProcessTests
{
    private const int Trap = 6;

    [Fact]
    public async Task Killing_one_of_two_workers_mid_generation_leaves_the_serial_bits()
    {
        var primary = FreePort();
        var coordinator = await StartSilo(primary, primary, _ => { });
        try
        {
            using var victim = await WorkerProcess.StartAsync($"{primary}", slots: 2, Trap);
            using var survivor = await WorkerProcess.StartAsync($"{primary}", slots: 2);
            var search = Start.MinimizeAsync(await coordinator.Grains().GetEvaluator("bowl").Knowing(workers: 2), Stop.Generations(20));

            // The generation cannot end while the victim holds this point.
            Assert.Equal(WorkerProcess.Trapped, await victim.ReadLineAsync());
            victim.Kill();
            AssertSerialBits(await search.WaitAsync(Eventually), 20);
        }
        finally
        {
            await Drop(coordinator);
        }
    }

    [Fact]
    public async Task A_streaming_search_goes_on_while_a_worker_hangs_and_loses_no_trial_when_it_dies()
    {
        const int Budget = 300;
        var primary = FreePort();
        var coordinator = await StartSilo(primary, primary, _ => { });
        var folder = Directory.CreateTempSubdirectory("cmaes-");
        try
        {
            var path = Path.Combine(folder.FullName, "run.jsonl");
            using var victim = await WorkerProcess.StartAsync($"{primary}", slots: 2, Trap);
            using var survivor = await WorkerProcess.StartAsync($"{primary}", slots: 2);
            using var journal = Journal.Open(path, flushToDisk: false).ThrowIfFail();
            var evaluator = await coordinator.Grains().GetEvaluator("bowl").Knowing(workers: 2);
            var search = Start.MinimizeStreamingAsync(evaluator.WithJournal(journal), workers: 4, Stop.Evaluations(Budget));

            Assert.Equal(WorkerProcess.Trapped, await victim.ReadLineAsync());
            var atTrap = journal.Count;
            Assert.True(SpinWait.SpinUntil(() => journal.Count >= Math.Min(atTrap + 50, Budget - 1), Eventually));
            victim.Kill();
            var result = await search.WaitAsync(Eventually);

            var entries = Journal.Read(path).ThrowIfFail().ToList();
            Assert.Equal(Enumerable.Range(0, Budget), entries.Select(entry => (int)entry.Evaluation).Order());
            Assert.All(entries, entry => Assert.Equal(Bowl(entry.Point), entry.Outcome.Value));
            Assert.Equal(entries.Min(entry => entry.Outcome.Value), result.Best.Value);
            Assert.Equal(result.State, Journal.Replay(path, Start).ThrowIfFail().Last());
        }
        finally
        {
            await Drop(coordinator);
            folder.Delete(recursive: true);
        }
    }

    [RedisFact]
    public Task With_Redis_a_search_outlives_the_death_of_its_gateway() => StrikeTheGateway(victim => victim.Kill());

    [RedisFact(needsSignals: true)]
    public Task With_Redis_a_search_outlives_the_freezing_of_its_gateway() => StrikeTheGateway(victim => PauseTests.Signal(victim, "STOP"));

    private static async Task StrikeTheGateway(Action<ChildProcess> strike)
    {
        using var redis = await RedisServer.StartAsync();
        using var victim = await WorkerProcess.StartAsync(redis.Address, slots: 1, Trap);
        var client = await new HostBuilder().UseOrleansClient(builder => builder
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis.Address))
            .Configure<Orleans.Configuration.GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))).StartAsync();
        try
        {
            // The victim is the only silo so far, so it becomes the search's gateway too.
            var evaluator = await client.Grains().GetEvaluator("bowl", patience: TimeSpan.FromSeconds(5)).Knowing(workers: 1);
            using var survivor = await WorkerProcess.StartAsync(redis.Address, slots: 2);
            var search = Start.MinimizeAsync(await evaluator.Knowing(workers: 2), Stop.Generations(20));
            Assert.Equal(WorkerProcess.Trapped, await victim.ReadLineAsync());
            strike(victim);

            AssertSerialBits(await search.WaitAsync(Eventually), 20);
        }
        finally
        {
            await Drop(client);
        }
    }
}
