using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Services;

namespace Cmaes.Functional;

[Alias("cmaes.worker")]
internal interface IWorkerService : IGrainService
{
    [Alias("describe")]
    Task<Offer> Describe();

    [Alias("evaluate")]
    Task<Reply> Evaluate(Poll poll);

    [Alias("abandon"), OneWay]
    Task Abandon(Guid job);

    [Alias("recall"), OneWay]
    Task Recall(Guid search);
}

/// <summary>The silo's one door to its <see cref="Workshop"/>.</summary>
internal sealed class WorkerService(GrainId id, Silo silo, ILoggerFactory loggers, Workshop workshop) : GrainService(id, silo, loggers), IWorkerService
{
    public Task<Offer> Describe() => Task.FromResult(workshop.Offer);

    public Task<Reply> Evaluate(Poll poll) => workshop.Evaluate(poll);

    public Task Abandon(Guid job)
    {
        workshop.Abandon(job);
        return Task.CompletedTask;
    }

    public Task Recall(Guid search)
    {
        workshop.Recall(search);
        return Task.CompletedTask;
    }
}
