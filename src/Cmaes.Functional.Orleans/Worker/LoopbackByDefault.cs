using System.Net;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace Cmaes.Functional;

/// <summary>
/// Keeps a silo on loopback unless its host chooses an address; left to itself, Orleans would listen on the machine's network address.
/// A host such as Kubernetes chooses only after all other configuration, so this wraps the making of the options rather than take part in it.
/// </summary>
internal sealed class LoopbackByDefault(
    IEnumerable<IConfigureOptions<EndpointOptions>> setups,
    IEnumerable<IPostConfigureOptions<EndpointOptions>> laterSetups,
    IEnumerable<IValidateOptions<EndpointOptions>> checks) : IOptionsFactory<EndpointOptions>
{
    public EndpointOptions Create(string name)
    {
        var loopback = new ConfigureOptions<EndpointOptions>(endpoints => endpoints.AdvertisedIPAddress ??= IPAddress.Loopback);
        var local = Make(setups.Append(loopback));
        return IsOpen(local.SiloListeningEndpoint) || IsOpen(local.GatewayListeningEndpoint) ? Make(setups) : local;

        EndpointOptions Make(IEnumerable<IConfigureOptions<EndpointOptions>> steps) =>
            new OptionsFactory<EndpointOptions>(steps, laterSetups, checks).Create(name);
    }

    private static bool IsOpen(IPEndPoint? listener) => listener is not null && !IPAddress.IsLoopback(listener.Address);
}
