using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Cmaes.Integration.Cluster;

/// <summary>Silos and ports on this machine's loopback address, and the search that the cluster tests share.</summary>
internal static class Loopback
{
    /// <summary>Only ends a test that would otherwise hang. Nothing that passes waits this long.</summary>
    public static readonly TimeSpan Eventually = TimeSpan.FromMinutes(3);

    public static readonly State Start = Cma.Full(Vec.Filled(3, 2), 1).WithPopulationSize(8).Start(seed: 5);

    // Below the range that the system hands to outgoing connections, so none takes a port between the check and its use.
    private static int lastPort = Random.Shared.Next(20_000, 30_000);

    public static double Bowl(ReadOnlySpan<double> x) => x[0] * x[0] + 10 * x[1] * x[1] + 100 * x[2] * x[2];

    public static int FreePort()
    {
        for (var tries = 1; ; tries++)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException) when (tries < 100)
            {
                // Taken; the next one may be free.
            }
        }
    }

    /// <summary>A silo of the cluster whose first silo, which keeps the list of members, has the port <paramref name="primary"/>.</summary>
    public static Task<IHost> StartSilo(int primary, int port, Action<ISiloBuilder> configure, int gateway = 0) =>
        new HostBuilder().UseOrleans(silo => configure(silo.UseLocalhostClustering(port, gateway, new(IPAddress.Loopback, primary)))).StartAsync();

    public static IGrainFactory Grains(this IHost host) => host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>The evaluator once it has heard from so many workers, so that a quick search cannot end before a slow one has answered.</summary>
    public static async Task<Evaluator> Knowing(this Evaluator evaluator, int workers)
    {
        using var deadline = new CancellationTokenSource(Eventually);
        for (var roster = ((ClusterEvaluator)evaluator).Roster; roster.Ready.Length < workers; await Task.Delay(20, deadline.Token))
        {
            roster.RefreshIfDue();
        }

        return evaluator;
    }

    /// <summary>Stops hosts without the farewells, which take long once a member has been killed.</summary>
    public static async Task Drop(params IEnumerable<IHost> hosts)
    {
        foreach (var host in hosts)
        {
            await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        }
    }

    /// <summary>Equal states hold equal numbers; this compares the bits of the ones that all others feed.</summary>
    public static void AssertSerialBits(Result result, long generations)
    {
        var serial = Start.Minimize(Bowl, Stop.Generations(generations));
        static IEnumerable<long> Bits(Result r) => r.Mean.Concat(r.Best.Point).Append(r.State.Distribution.Sigma).Select(BitConverter.DoubleToInt64Bits);
        Assert.Equal(serial.State, result.State);
        Assert.Equal(Bits(serial), Bits(result));
    }
}
