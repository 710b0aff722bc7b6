using System.Collections.Concurrent;
using System.Net;

namespace Cmaes.Integration.Cluster;

/// <summary>The real dispatcher and the real workshops, joined without Orleans, so that a test can cut any link at an exact moment.</summary>
internal sealed class FakeNetwork : IRelay, IDisposable
{
    private readonly ConcurrentDictionary<SiloAddress, Workshop> workshops = [];
    private readonly ConcurrentDictionary<SiloAddress, bool> cut = [];

    /// <summary>Whether to lose this reply on its way back, as a dying gateway would.</summary>
    public Func<Reply, bool> Loses { get; set; } = _ => false;

    public ConcurrentQueue<Poll> Polls { get; } = [];

    public ConcurrentQueue<Reply> Replies { get; } = [];

    public int CutCount => cut.Count;

    /// <summary>Adds a worker, whose objective is given a way to cut it off for good.</summary>
    public void Add(int slots, Func<Vec, Action, CancellationToken, Task> before, int messageLimit = int.MaxValue)
    {
        var (address, setup) = (SiloAddress.New(IPAddress.Loopback, 1, workshops.Count + 1), new WorkerSetup { Slots = slots });
        setup.Objectives["f"] = async (x, token) =>
        {
            await before(x, () => cut[address] = true, token);
            return new(Loopback.Bowl(x));
        };
        workshops[address] = new(setup, messageLimit);
    }

    public Evaluator Evaluator(double patience = 10, double workerWait = 180)
    {
        var timing = new Timing(TimeSpan.FromSeconds(patience), TimeSpan.FromSeconds(workerWait));
        return new ClusterEvaluator(new(_ => this, timing), "f", timing);
    }

    public Task<SiloAddress[]> Members() => Task.FromResult<SiloAddress[]>([.. workshops.Keys]);

    public Task<Offer?> Describe(SiloAddress worker, TimeSpan limit) => Task.FromResult(cut.ContainsKey(worker) ? null : workshops[worker].Offer);

    public async Task<Reply> Evaluate(SiloAddress worker, Poll poll, TimeSpan limit)
    {
        Polls.Enqueue(poll);
        var reply = cut.ContainsKey(worker) ? new Unreachable() : await workshops[worker].Evaluate(poll);
        Replies.Enqueue(reply);
        return cut.ContainsKey(worker) ? new Unreachable() : Loses(reply) ? throw new IOException("The gateway is gone.") : reply;
    }

    public Task Abandon(SiloAddress worker, Guid job)
    {
        workshops[worker].Abandon(job);
        return Task.CompletedTask;
    }

    public Task Recall(SiloAddress worker, Guid search)
    {
        workshops[worker].Recall(search);
        return Task.CompletedTask;
    }

    public void Dispose() => Array.ForEach([.. workshops.Values], workshop => workshop.Dispose());
}
