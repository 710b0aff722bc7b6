using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Hosting;
using static Cmaes.Integration.Cluster.Loopback;

namespace Cmaes.Integration.Cluster;

/// <summary>The manual's advice for a search that may be paused: run it in a client, which is no member that Orleans could declare dead.</summary>
[Collection(nameof(Cluster))]
public sealed class PauseTests
{
    private const int Generations = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    /// <summary>Longer than the lease of six times the patience, unless CMAES_PAUSE gives other seconds.</summary>
    private static readonly TimeSpan Pause =
        TimeSpan.FromSeconds(int.Parse(Environment.GetEnvironmentVariable("CMAES_PAUSE") ?? "4", CultureInfo.InvariantCulture));

    [SignalFact]
    public async Task A_search_in_a_client_outlives_a_pause_in_mid_generation()
    {
        var (port, gateway, calls) = (FreePort(), FreePort(), 0);
        var (reached, paused) = (new TaskCompletionSource(), new TaskCompletionSource());
        var worker = await StartSilo(port, port, gateway: gateway, configure: silo => silo.WithEvaluationSlots(2).AddObjective("bowl", async (x, _) =>
        {
            if (Interlocked.Increment(ref calls) == 12)
            {
                reached.SetResult();
                await paused.Task;
            }

            return Bowl(x);
        }));
        try
        {
            using var search = new ChildProcess("cluster-search", $"{gateway}");
            await reached.Task.WaitAsync(Eventually);
            Signal(search, "STOP");
            paused.SetResult();
            await Task.Delay(Pause);
            Signal(search, "CONT");
            Assert.Equal((0, ""), await search.ExitAsync());
        }
        finally
        {
            await Drop(worker);
        }
    }

    public static async Task<int> Play(string[] args)
    {
        var gateway = int.Parse(args[0], CultureInfo.InvariantCulture);
        var client = await new HostBuilder().UseOrleansClient(orleans => orleans.UseLocalhostClustering(gateway)).StartAsync();
        AssertSerialBits(await Start.MinimizeAsync(client.Grains().GetEvaluator("bowl", Patience), Stop.Generations(Generations)), Generations);
        await Drop(client);
        return 0;
    }

    internal static void Signal(ChildProcess child, string name)
    {
        using var signal = Process.Start("/bin/sh", ["-c", $"kill -{name} {child.Id}"]);
        signal.WaitForExit();
        Assert.Equal(0, signal.ExitCode);
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class SignalFactAttribute : FactAttribute
    {
        public SignalFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix signals." : null;
    }
}
