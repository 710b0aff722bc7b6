using System.Globalization;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace Cmaes.Integration.Cluster;

/// <summary>A worker in a process of its own.</summary>
internal static class WorkerProcess
{
    public const string Trapped = "trapped";

    /// <param name="membership">The port of the first silo, or the address of a Redis server.</param>
    /// <param name="slots">Its evaluation slots.</param>
    /// <param name="trap">The call of "bowl", counted from 1, that prints <see cref="Trapped"/> and never returns; 0 for none.</param>
    public static async Task<ChildProcess> StartAsync(string membership, int slots, int trap = 0)
    {
        var child = new ChildProcess("cluster-worker", membership, $"{Loopback.FreePort()}", $"{Loopback.FreePort()}", $"{slots}", $"{trap}");
        return await child.ReadLineAsync() == "ready" ? child : throw new InvalidOperationException((await child.ExitAsync()).Errors);
    }

    public static async Task<int> Play(string[] args)
    {
        int[] numbers = [.. args[1..].Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var (port, gateway, slots, trap, calls) = (numbers[0], numbers[1], numbers[2], numbers[3], 0);
        var started = int.TryParse(args[0], out var primary)
            ? Loopback.StartSilo(primary, port, Offer)
            : new HostBuilder().UseOrleans(silo => Offer(silo
                .UseRedisClustering(redis => redis.ConfigurationOptions = ConfigurationOptions.Parse(args[0]))
                .Configure<EndpointOptions>(endpoints => (endpoints.SiloPort, endpoints.GatewayPort) = (port, gateway)))).StartAsync();
        using var host = await started;
        Console.WriteLine("ready");

        // The input ends with the parent, so no worker outlives a test run that crashes.
        await Task.Factory.StartNew(Console.In.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Environment.Exit(0);
        return 0;

        void Offer(ISiloBuilder silo) => Efficiency.AddObjectives(silo).WithEvaluationSlots(slots).AddObjective("bowl", x =>
        {
            if (Interlocked.Increment(ref calls) == trap)
            {
                Console.WriteLine(Trapped);
                Thread.Sleep(Timeout.Infinite);
            }

            return Loopback.Bowl(x);
        });
    }
}
