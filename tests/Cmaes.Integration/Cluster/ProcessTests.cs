using System.Diagnostics;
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
    public Task Killing_one_of_two_workers_mid_generation_leaves_the_serial_bits() => WithTwoWorkers(victim => victim.Kill());

    [UnixFact]
    public Task Freezing_one_of_two_workers_mid_generation_leaves_the_serial_bits() => WithTwoWorkers(victim =>
    {
        using var signal = Process.Start("/bin/sh", ["-c", $"kill -STOP {victim.Id}"]);
        signal.WaitForExit();
        Assert.Equal(0, signal.ExitCode);
    });

    [RedisFact]
    public async Task With_Redis_a_search_outlives_the_worker_that_it_entered_the_cluster_by()
    {
        using var redis = await RedisServer.StartAsync();
        using var victim = await WorkerProcess.StartAsync(redis.Address, slots: 1, Trap);
        var client = await new HostBuilder().UseOrleansClient(builder => builder
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis.Address))
            .Configure<Orleans.Configuration.GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))).StartAsync();
        try
        {
            // The victim is the only silo so far, so it is the search's gateway too. Its one slot is then stuck, and the survivor joins.
            var search = Start.MinimizeAsync(client.Grains().GetEvaluator("bowl"), Stop.Generations(20));
            Assert.Equal(WorkerProcess.Trapped, await victim.ReadLineAsync());
            using var survivor = await WorkerProcess.StartAsync(redis.Address, slots: 2);
            victim.Kill();

            AssertSerialBits(await search.WaitAsync(Eventually), 20);
        }
        finally
        {
            await Drop(client);
        }
    }

    private static async Task WithTwoWorkers(Action<ChildProcess> strike)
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
            strike(victim);
            AssertSerialBits(await search.WaitAsync(Eventually), 20);
        }
        finally
        {
            await Drop(coordinator);
        }
    }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix signals." : null;
}
