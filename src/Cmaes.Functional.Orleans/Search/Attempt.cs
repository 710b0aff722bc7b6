using System.Diagnostics;

namespace Cmaes.Functional;

/// <summary>One point on one worker.</summary>
internal sealed class Attempt(int index, Member worker)
{
    // A pause of this process outlasts any patience, but it fails only the one call that is under way.
    private const int LeastSilences = 3;

    private readonly long started = Stopwatch.GetTimestamp();
    private volatile bool inDoubt;

    public int Index => index;

    public Member Worker => worker;

    public TimeSpan Age => Stopwatch.GetElapsedTime(started);

    /// <summary>Whether the latest call got no reply from the worker.</summary>
    public bool InDoubt => inDoubt;

    /// <summary>
    /// Asks until the reply is not <see cref="Running"/>. It is <see cref="Unreachable"/> only once the worker has been silent beyond patience.
    /// </summary>
    public async Task<Reply> Run(Route route, string objective, Samples samples, Timing timing, CancellationToken token)
    {
        var poll = new Poll(Guid.NewGuid(), objective, samples[index].ToArray(), timing.Beat, timing.Lease);
        var (heard, silences, ended) = (Stopwatch.GetTimestamp(), 0, false);
        try
        {
            while (true)
            {
                var reply = await route.Call(relay => relay.Evaluate(worker.Address, poll, timing.WorkerLimit), token).ConfigureAwait(false);
                inDoubt = reply is null or Unreachable;
                worker.Answers = !inDoubt;
                switch (reply)
                {
                    case Running:
                        (poll, heard, silences) = (poll with { Point = null }, Stopwatch.GetTimestamp(), 0);
                        break;
                    case Unreachable when ++silences >= LeastSilences && Stopwatch.GetElapsedTime(heard) >= timing.Patience:
                        return reply;
                    case null or Unreachable:
                        await Task.Delay(timing.Beat / 4, token).ConfigureAwait(false);
                        break;
                    default:
                        ended = true;
                        return reply;
                }
            }
        }
        finally
        {
            if (!ended)
            {
                route.Abandon(worker.Address, poll.Job);
            }
        }
    }
}
