using System.Diagnostics;
using System.Globalization;
using System.Net;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using static System.FormattableString;
using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

/// <summary>Large points through a link that is slow for them.</summary>
[Collection(nameof(Cluster))]
public sealed class SlowLinkTests
{
    private const int Slots = 16;

    [Fact]
    public async Task Each_point_travels_about_once_though_together_they_take_longer_than_any_call_may()
    {
        // The points take 3.8 s, and a call may take 1.5.
        var (sent, calls, _) = await Send(n: 150_000, points: Slots, megabitsPerSecond: 40, patience: 3);
        Assert.InRange(sent / (8.0 * 150_000 * Slots), 1, 1.1);
        Assert.Equal(Slots, calls);
    }

    /// <summary>The measurement of docs/clusters.md. It takes the dimension, the number of points, and the link's Mbit/s.</summary>
    public static async Task<int> Play(string[] args)
    {
        int[] numbers = [.. args.Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var (sent, calls, time) = await Send(numbers[0], numbers[1], numbers[2], patience: 10);
        Console.WriteLine(Invariant($"{calls} evaluations in {time.TotalSeconds:F1} s; {sent / 1e6:F1} MB sent for {8e-6 * numbers[0] * numbers[1]:F1} MB of points"));
        return 0;
    }

    private static async Task<(long Sent, int Calls, TimeSpan Time)> Send(int n, int points, double megabitsPerSecond, double patience)
    {
        var (port, gateway, calls) = (FreePort(), FreePort(), 0);
        using var link = new SlowLink(gateway, megabitsPerSecond);
        var worker = await StartSilo(port, port, gateway: link.Port, configure: silo => silo
            .Configure<EndpointOptions>(endpoints => endpoints.GatewayListeningEndpoint = new(IPAddress.Loopback, gateway))
            .WithEvaluationSlots(Slots)
            .AddObjective("sum", x =>
            {
                Interlocked.Increment(ref calls);
                return Sum(x);
            }));
        var client = await new HostBuilder().UseOrleansClient(orleans => orleans.UseLocalhostClustering(link.Port)).StartAsync();
        try
        {
            var samples = Cma.Separable(Vec.Filled(n, 1), 1).WithPopulationSize(points).Start().Ask();
            var evaluator = await client.Grains().GetEvaluator("sum", TimeSpan.FromSeconds(patience)).Knowing(workers: 1);
            var clock = Stopwatch.StartNew();
            var told = await samples.EvaluateAsync(evaluator).WaitAsync(Eventually);
            clock.Stop();
            Assert.Equal(samples.Evaluate(Sum).Values, told.Values);
            return (link.Sent, calls, clock.Elapsed);
        }
        finally
        {
            await Drop(client, worker);
        }
    }

    private static double Sum(ReadOnlySpan<double> x) => x.ToArray().Sum();
}
