using System.Diagnostics.CodeAnalysis;
using Orleans.GrainDirectory;
using Orleans.Metadata;
using Orleans.Runtime.GrainDirectory;

namespace Cmaes.Functional;

/// <summary>
/// The grain directory for relays, which is always empty. Orleans looks up even a stateless worker before it places it, and in its own
/// directory that question may go to the very silo that has frozen.
/// </summary>
internal sealed class RelayDirectory : IGrainDirectoryResolver, IGrainDirectory
{
    public bool TryResolveGrainDirectory(GrainType grainType, GrainProperties? properties, [NotNullWhen(true)] out IGrainDirectory? grainDirectory) =>
        (grainDirectory = grainType == GrainType.Create(Relay.TypeName) ? this : null) is not null;

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
