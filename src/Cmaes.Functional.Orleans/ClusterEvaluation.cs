using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;
using Orleans.Serialization;

namespace Cmaes.Functional;

/// <summary>
/// Evaluation on a Microsoft Orleans cluster. Workers are silos that offer objectives by name; only points and values travel.
/// A cluster trusts its network: whoever can reach a silo's ports can have objectives evaluated, or join and give false values.
/// </summary>
public static class ClusterEvaluation
{
    /// <summary>Makes the silo a worker that offers an objective. Unless the silo is given an address, it then listens on loopback only.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="name">What searches ask for, case included. It must mean the same function on every worker.</param>
    /// <param name="objective">It runs on threads of its own, several calls at once, and may be called again for a point whose answer is overdue.</param>
    /// <exception cref="ArgumentException">The name is blank, or this silo has it already.</exception>
    [OverloadResolutionPriority(1)]
    public static ISiloBuilder AddObjective(this ISiloBuilder silo, string name, Objective objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return silo.AddObjective(name, x => new Outcome(objective(x)));
    }

    /// <inheritdoc cref="AddObjective(ISiloBuilder, string, Objective)"/>
    public static ISiloBuilder AddObjective(this ISiloBuilder silo, string name, Simulation objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        var threads = SetupOf(silo).Threads;
        return Add(silo, name, (x, _) => threads.Run(objective, x));
    }

    /// <summary>Makes the silo a worker that offers an objective which awaits. Unless the silo is given an address, it then listens on loopback only.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="name">What searches ask for, case included. It must mean the same function on every worker.</param>
    /// <param name="objective">
    /// Takes a point and a token that is cancelled when its value is no longer wanted. It runs on the thread pool, so it should not block.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank, or this silo has it already.</exception>
    [OverloadResolutionPriority(1)]
    public static ISiloBuilder AddObjective(this ISiloBuilder silo, string name, Func<Vec, CancellationToken, Task<double>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return silo.AddObjective(name, async (x, token) => new Outcome(await objective(x, token).ConfigureAwait(false)));
    }

    /// <inheritdoc cref="AddObjective(ISiloBuilder, string, Func{Vec, CancellationToken, Task{double}})"/>
    public static ISiloBuilder AddObjective(this ISiloBuilder silo, string name, Func<Vec, CancellationToken, Task<Outcome>> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Add(silo, name, (x, token) => Task.Run(() => objective(x, token), CancellationToken.None));
    }

    /// <summary>
    /// Sets how many evaluations the worker runs at a time, over all its objectives and all searches. The default is its number of processors.
    /// </summary>
    /// <exception cref="ArgumentException">The number is below 1.</exception>
    public static ISiloBuilder WithEvaluationSlots(this ISiloBuilder silo, int slots)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(slots, 1);
        SetupOf(silo).Slots = slots;
        return silo;
    }

    /// <summary>
    /// An evaluator that gives each point to the next free slot of the workers that offer an objective. Keep it for the whole search: it learns
    /// the workers and how long an evaluation takes. Calls may overlap, and then share the slots.
    /// An objective's own exception arrives as a <see cref="RemoteObjectiveException"/>.
    /// </summary>
    /// <param name="cluster">
    /// A connected client, or a silo's own grain factory. Prefer a client: Orleans ends the process of a silo that was paused for long.
    /// </param>
    /// <param name="objective">The name that the workers gave it.</param>
    /// <param name="patience">
    /// How long a worker may be silent before it counts as lost; 10 s unless given. It is no limit on an evaluation, which may take days.
    /// </param>
    /// <param name="workerWait">
    /// How long the search waits while no worker can be reached, before it ends with a <see cref="ClusterException"/>; 2 minutes unless given.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank, the patience is not from 0.1 s to a day, or the wait is not positive.</exception>
    public static Evaluator GetEvaluator(this IGrainFactory cluster, string objective, TimeSpan? patience = null, TimeSpan? workerWait = null)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        ArgumentException.ThrowIfNullOrWhiteSpace(objective);
        var timing = new Timing(patience ?? TimeSpan.FromSeconds(10), workerWait ?? TimeSpan.FromMinutes(2));
        ArgumentOutOfRangeException.ThrowIfLessThan(timing.Patience, TimeSpan.FromSeconds(0.1), nameof(patience));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(timing.Patience, TimeSpan.FromDays(1), nameof(patience));
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(timing.WorkerWait, TimeSpan.Zero, nameof(workerWait));
        return new ClusterEvaluator(new Route(key => cluster.GetGrain<IRelay>(key), timing), objective, timing);
    }

    private static ISiloBuilder Add(ISiloBuilder silo, string name, Func<Vec, CancellationToken, Task<Outcome>> objective)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return SetupOf(silo).Objectives.TryAdd(name, objective)
            ? silo
            : throw new ArgumentException($"This silo already has an objective named '{name}'. Give each its own name.", nameof(name));
    }

    private static WorkerSetup SetupOf(ISiloBuilder silo)
    {
        ArgumentNullException.ThrowIfNull(silo);
        if (silo.Services.FirstOrDefault(service => service.ServiceType == typeof(WorkerSetup))?.ImplementationInstance is WorkerSetup known)
        {
            return known;
        }

        var setup = new WorkerSetup();
        silo.Services.AddSingleton(setup).AddSingleton<IGrainDirectoryResolver, RelayDirectory>();
        silo.Services.AddSingleton(services => new Workshop(setup, services.GetRequiredService<IOptions<SiloMessagingOptions>>().Value.MaxMessageBodySize));
        silo.Services.AddTransient<IOptionsFactory<EndpointOptions>, LoopbackByDefault>();
        silo.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(IRelay).Assembly));
        silo.AddGrainService<WorkerService>();
        return setup;
    }
}
