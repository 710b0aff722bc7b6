using System.Net;
using System.Net.Sockets;
using Cmaes.Functional;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

static double Sphere(ReadOnlySpan<double> x) => x[0] * x[0] + x[1] * x[1];

using var probe = new TcpListener(IPAddress.Loopback, 0);
probe.Start();
var port = ((IPEndPoint)probe.LocalEndpoint).Port;
probe.Stop();
using var worker = await new HostBuilder().UseOrleans(silo => silo.UseLocalhostClustering(port, gatewayPort: 0).AddObjective("sphere", Sphere)).StartAsync();

var (strategy, stop, history) = (Cma.Full([3, 3], 1), Stop.Target(1e-8), new RunHistory());
var spread = await strategy.MinimizeAsync(worker.Services.GetRequiredService<IGrainFactory>().GetEvaluator("sphere"), stop, progress: history);
await worker.StopAsync();

var png = history.PlotDiagnostics().ToPng();
Console.WriteLine($"{spread}\nA figure of {png.Length} bytes");
return spread == strategy.Minimize(Sphere, stop) && png.Length > 10_000 ? 0 : 1;
