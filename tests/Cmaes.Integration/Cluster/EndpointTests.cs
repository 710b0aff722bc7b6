using System.Net;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace Cmaes.Integration.Cluster;

/// <summary>Where a worker would listen. Only the options are resolved: no host is started, and no socket opened.</summary>
public sealed class EndpointTests
{
    // From the range that is reserved for documentation.
    private static readonly IPAddress Elsewhere = IPAddress.Parse("192.0.2.10");

    private static readonly Dictionary<string, Func<ISiloBuilder, ISiloBuilder>> Choices = new()
    {
        ["Kubernetes"] = InAPod,
        ["an address"] = silo => silo.ConfigureEndpoints(Elsewhere, 11111, 30000),
        ["an address, and all to listen on"] = silo => silo.ConfigureEndpoints(Elsewhere, 11111, 30000, listenOnAnyHostAddress: true),
        ["localhost"] = silo => silo.UseLocalhostClustering(),
        ["the silo's listener"] = silo => silo.Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new(IPAddress.IPv6Any, 11111)),
        ["the gateway's listener"] = silo => silo.Configure<EndpointOptions>(endpoints => endpoints.GatewayListeningEndpoint = new(Elsewhere, 30000)),
        ["an address at the last moment"] = silo => silo.ConfigureServices(services =>
            services.PostConfigure<EndpointOptions>(endpoints => endpoints.AdvertisedIPAddress = Elsewhere)),
    };

    public static TheoryData<string> Names => [.. Choices.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_objective_changes_nothing_about_the_addresses_that_the_host_chooses(string name)
    {
        var choose = Choices[name];
        var hosts = Resolved(choose);
        Assert.Equal(hosts, Resolved(silo => choose(Offer(silo))));
        Assert.Equal(hosts, Resolved(silo => Offer(choose(silo))));
    }

    [Fact]
    public void A_listener_from_the_configuration_is_a_choice_too()
    {
        KeyValuePair<string, string?> setting = new("Orleans:Endpoints:SiloListeningEndpoint", "0.0.0.0:11111");
        Assert.Equal(Resolved(silo => silo, setting), Resolved(Offer, setting));
    }

    [Fact]
    public void Ports_and_listeners_on_loopback_leave_a_worker_on_loopback()
    {
        var listener = new IPEndPoint(IPAddress.Loopback, 11112);
        Assert.Equal((IPAddress.Loopback, null, null), Resolved(Offer));
        Assert.Equal(
            (IPAddress.Loopback, listener, null),
            Resolved(silo => Offer(silo).Configure<EndpointOptions>(endpoints => (endpoints.SiloPort, endpoints.SiloListeningEndpoint) = (11112, listener))));
    }

    private static ISiloBuilder InAPod(ISiloBuilder silo)
    {
        Environment.SetEnvironmentVariable("POD_NAMESPACE", "default");
        Environment.SetEnvironmentVariable("POD_NAME", "worker-0");
        Environment.SetEnvironmentVariable("POD_IP", Elsewhere.ToString());
        return silo.UseKubernetesHosting();
    }

    private static ISiloBuilder Offer(ISiloBuilder silo) => silo.AddObjective("bowl", Loopback.Bowl);

    private static (IPAddress Advertised, IPEndPoint? Silo, IPEndPoint? Gateway) Resolved(
        Func<ISiloBuilder, ISiloBuilder> configure, params KeyValuePair<string, string?>[] settings)
    {
        using var host = new HostBuilder()
            .ConfigureAppConfiguration(configuration => configuration.AddInMemoryCollection(settings))
            .UseOrleans(silo => configure(silo))
            .Build();
        var endpoints = host.Services.GetRequiredService<IOptions<EndpointOptions>>().Value;
        return (endpoints.AdvertisedIPAddress, endpoints.SiloListeningEndpoint, endpoints.GatewayListeningEndpoint);
    }
}
