using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using Orleans.Configuration;
using Orleans.Metadata;
using Orleans.Runtime.Services;

namespace Cmaes.Functional;

/// <summary>A search's way to the workers. The key means nothing, but a client that takes a new one is given its next gateway.</summary>
[Alias("cmaes.relay")]
internal interface IRelay : IGrainWithIntegerKey
{
    [Alias("members")]
    Task<SiloAddress[]> Members();

    /// <summary>Null if the silo is no worker, or is silent for that long.</summary>
    [Alias("describe")]
    Task<Offer?> Describe(SiloAddress worker, TimeSpan limit);

    [Alias("evaluate")]
    Task<Reply> Evaluate(SiloAddress worker, Poll poll, TimeSpan limit);

    [Alias("abandon"), OneWay]
    Task Abandon(SiloAddress worker, Guid job);

    [Alias("recall"), OneWay]
    Task Recall(SiloAddress worker, Guid search);
}

/// <summary>
/// Runs on whichever silo a call enters by. Neither it nor a grain service is in the grain directory, so the search need not wait for
/// Orleans to declare a silo dead before it can use the others.
/// </summary>
[StatelessWorker(1), StaysWithItsGateway, Reentrant, GrainType(TypeName)]
internal sealed class Relay(IClusterMembershipService membership, IOptions<SiloMessagingOptions> messaging, IServiceProvider services)
    : Grain, IRelay
{
    public const string TypeName = "cmaes.relay";

    private readonly Workers workers = new(services);

    public Task<SiloAddress[]> Members() =>
        Task.FromResult<SiloAddress[]>([.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)]);

    public async Task<Offer?> Describe(SiloAddress worker, TimeSpan limit) =>
        await Within(limit, () => workers.At(worker).Describe()) is { } offer
            ? offer with { MessageLimit = Math.Min(offer.MessageLimit, messaging.Value.MaxMessageBodySize) }
            : null;

    public async Task<Reply> Evaluate(SiloAddress worker, Poll poll, TimeSpan limit) =>
        await Within(limit, () => workers.At(worker).Evaluate(poll)) ?? new Unreachable();

    public Task Abandon(SiloAddress worker, Guid job) => workers.At(worker).Abandon(job);

    public Task Recall(SiloAddress worker, Guid search) => workers.At(worker).Recall(search);

    // A worker's own replies hold no exceptions, so any that comes is Orleans' or the network's.
    private static async Task<T?> Within<T>(TimeSpan limit, Func<Task<T>> call)
        where T : class
    {
        try
        {
            var reply = call();
            reply.Ignore();
            return await reply.WaitAsync(limit);
        }
        catch (Exception)
        {
            return null;
        }
    }

    private sealed class Workers(IServiceProvider services) : GrainServiceClient<IWorkerService>(services)
    {
        public IWorkerService At(SiloAddress silo) => GetGrainService(silo);
    }
}

/// <summary>
/// A client deals the calls to a stateless worker out to all gateways in turn, so one frozen gateway would swallow a share of them.
/// Placed after <see cref="StatelessWorkerAttribute"/>, this has it keep to one gateway for each key.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class StaysWithItsGatewayAttribute : Attribute, IGrainPropertiesProviderAttribute
{
    public void Populate(IServiceProvider services, Type grainClass, GrainType grainType, Dictionary<string, string> properties) =>
        properties.Remove(WellKnownGrainTypeProperties.Unordered);
}
