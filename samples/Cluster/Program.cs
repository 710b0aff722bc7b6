// Two workers and a search, in one process and on loopback. For several machines, see docs/clusters.md.
using System.Net;
using System.Net.Sockets;
using Cmaes.Functional;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

// The first silo keeps the list of members, so no server is needed.
var primary = new IPEndPoint(IPAddress.Loopback, FreePort());
using var first = await StartWorker(primary.Port);
using var second = await StartWorker(FreePort());

var strategy = Cma.Full(Vec.Filled(4, 3), sigma: 1).WithPopulationSize(16);
var evaluator = first.Services.GetRequiredService<IGrainFactory>().GetEvaluator("simulation");
var spread = await strategy.MinimizeAsync(evaluator, Stop.Target(1e-6), seed: 7, progress: new ConsoleProgress());
var serial = strategy.Minimize(Bowl, Stop.Target(1e-6), seed: 7);

Console.WriteLine(spread);
Console.WriteLine($"The same state as the serial run's: {spread.State == serial.State}");
await second.StopAsync();
await first.StopAsync();
return spread.State == serial.State ? 0 : 1;

Task<IHost> StartWorker(int port) => new HostBuilder()
    .UseOrleans(silo => silo
        .UseLocalhostClustering(port, gatewayPort: 0, primary)
        .AddObjective("simulation", Simulate)
        .WithEvaluationSlots(8))
    .StartAsync();

// Stands in for a simulator that takes its time.
static double Simulate(ReadOnlySpan<double> x)
{
    Thread.Sleep(Random.Shared.Next(5, 25));
    return Bowl(x);
}

static double Bowl(ReadOnlySpan<double> x) => x[0] * x[0] + 10 * x[1] * x[1] + 100 * x[2] * x[2] + 1000 * x[3] * x[3];

static int FreePort()
{
    using var listener = new TcpListener(IPAddress.Loopback, 0);
    listener.Start();
    return ((IPEndPoint)listener.LocalEndpoint).Port;
}
