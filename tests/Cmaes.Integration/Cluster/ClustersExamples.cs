using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Cmaes.Integration.Cluster;

/// <summary>The code of docs/clusters.md and docs/guides/cluster.md.</summary>
[Collection(nameof(Cluster))]
public sealed class ClustersExamples
{
    [RedisFact]
    public async Task Workers_and_a_search_meet_through_Redis()
    {
        using var server = await RedisServer.StartAsync();
        string[] args = [server.Address, "127.0.0.1", $"{Loopback.FreePort()}", $"{Loopback.FreePort()}"];
        using var Console = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };

        var (redis, address) = (args[0], IPAddress.Parse(args[1]));
        var (siloPort, gatewayPort) = (int.Parse(args[2], null), int.Parse(args[3], null));

        static double Drag(ReadOnlySpan<double> x) => Math.Pow(x[0] - 1, 2) + 10 * Math.Pow(x[1] - 2, 2);

        using var worker = await new HostBuilder().UseOrleans(silo => silo
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .ConfigureEndpoints(address, siloPort, gatewayPort)
            .AddObjective("wing-drag", Drag)
            .WithEvaluationSlots(8)).StartAsync();
        Console.WriteLine("Ready.");

        using var client = await new HostBuilder().UseOrleansClient(orleans => orleans
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(args[0]))).StartAsync();
        Evaluator cluster = client.Services.GetRequiredService<IGrainFactory>().GetEvaluator("wing-drag");

        Strategy strategy = Cma.Auto(mean: [0, 0], sigma: 1, budget: 500, workers: 16);
        Result result = await strategy.MinimizeAsync(cluster);
        Console.WriteLine($"{result.Best.Point:F3} after {result.Evaluations} evaluations");

        Assert.Equal(strategy.Minimize(Drag).State, result.State);
        Assert.All([result.Best.Point[0] - 1, result.Best.Point[1] - 2], error => Assert.InRange(error, -5e-4, 5e-4));
        Assert.EndsWith(" after 500 evaluations\n", Console.ToString());
        await Loopback.Drop(client);
        worker.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        await worker.WaitForShutdownAsync();
    }

    [Fact]
    public async Task TLS_lets_in_only_those_who_hold_the_cluster_s_certificate()
    {
        using X509Certificate2 certificate = SelfSigned(), other = SelfSigned();
        var (primary, gateway) = (Loopback.FreePort(), Loopback.FreePort());

        void TrustOnlyOurs(TlsOptions tls)
        {
            tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.RemoteCertificateValidation = (remote, _, _) => remote.RawData.SequenceEqual(certificate.RawData);
            tls.OnAuthenticateAsClient = (_, ssl) => ssl.TargetHost = "cluster";
        }

        void SecureSilo(ISiloBuilder silo) => silo.UseTls(certificate, TrustOnlyOurs);
        void SecureClient(IClientBuilder client) => client.UseTls(certificate, TrustOnlyOurs);

        var entrance = await Loopback.StartSilo(primary, primary, SecureSilo, gateway);
        var worker = await Loopback.StartSilo(primary, Loopback.FreePort(), silo => SecureSilo(silo.AddObjective("wing-drag", Drag)));
        var member = await Client(SecureClient).StartAsync();
        try
        {
            var search = Loopback.Start.MinimizeAsync(member.Grains().GetEvaluator("wing-drag"), Stop.Generations(3));
            Loopback.AssertSerialBits(await search.WaitAsync(Loopback.Eventually), 3);

            using var stranger = Client(client => client.UseTls(other, TrustOnlyOurs).UseConnectionRetryFilter((_, _) => Task.FromResult(false))).Build();
            var refusal = await Record.ExceptionAsync(() => stranger.StartAsync().WaitAsync(Loopback.Eventually));
            Assert.IsAssignableFrom<OrleansException>(refusal);
        }
        finally
        {
            await Loopback.Drop(member, worker, entrance);
        }

        IHostBuilder Client(Action<IClientBuilder> configure) =>
            new HostBuilder().UseOrleansClient(client => configure(client.UseLocalhostClustering(gateway)));
    }

    private static double Drag(ReadOnlySpan<double> x) => Loopback.Bowl(x);

    // Windows takes a key for TLS only from a store, which loading an exported certificate provides.
    private static X509Certificate2 SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var made =
            new CertificateRequest("CN=cluster", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }
}
