using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Cmaes.Integration.Cluster;

/// <summary>The code of docs/clusters.md.</summary>
[Collection(nameof(Cluster))]
public sealed class ClustersExamples
{
    [RedisFact]
    public async Task Workers_and_a_search_meet_through_Redis()
    {
        using var server = await RedisServer.StartAsync();
        var (redis, address, siloPort, gatewayPort) = (server.Address, IPAddress.Loopback, Loopback.FreePort(), Loopback.FreePort());
        var (strategy, stop) = (Loopback.Start.Strategy, Stop.Generations(5));

        using var worker = await new HostBuilder().UseOrleans(silo => silo
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .ConfigureEndpoints(address, siloPort, gatewayPort)
            .AddObjective("wing-drag", Drag)
            .WithEvaluationSlots(8)).StartAsync();

        using var client = await new HostBuilder().UseOrleansClient(orleans => orleans
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))).StartAsync();
        Evaluator cluster = client.Services.GetRequiredService<IGrainFactory>().GetEvaluator("wing-drag");
        Result result = await strategy.MinimizeAsync(cluster, stop, seed: 5);

        Loopback.AssertSerialBits(result, 5);
        await Loopback.Drop(client, worker);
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
