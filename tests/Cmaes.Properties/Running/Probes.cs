using System.Collections.Concurrent;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running;

/// <summary>An objective that remembers its calls.</summary>
/// <param name="during">Runs in each call, with the call's number from 1.</param>
internal sealed class Recorder(Action<int>? during = null)
{
    private readonly ConcurrentQueue<Candidate> finished = new();
    private int calls;

    public int Calls => calls;

    public IReadOnlyList<Candidate> Finished => [.. finished];

    public double Evaluate(ReadOnlySpan<double> x)
    {
        var call = Interlocked.Increment(ref calls);
        during?.Invoke(call);
        var value = Problems.Rugged(x);
        finished.Enqueue(new(Vec.Of(x), value));
        return value;
    }
}

/// <summary>An evaluator as another assembly would write one. It answers from the last index to the first.</summary>
internal sealed class Backwards(Objective objective) : Evaluator
{
    public override Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        foreach (var index in work.Indices.Reverse())
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                work.Report(index, new(objective(work.Samples[index])));
            }
            catch (InvalidOperationException error)
            {
                work.Fail(index, error);
            }
        }

        return Task.CompletedTask;
    }
}

/// <summary>Every kind of evaluator, around any objective.</summary>
internal static class Kinds
{
    public static IReadOnlyDictionary<string, Func<Objective, Evaluator>> All { get; } = new Dictionary<string, Func<Objective, Evaluator>>
    {
        ["serial"] = Evaluator.Serial,
        ["simulation"] = f => Evaluator.Serial(x => new Outcome(f(x))),
        ["parallel"] = f => Evaluator.Parallel(f, 2),
        ["async"] = f => Evaluator.Async((x, _) => Task.Run(() => f(x)), 3),
        ["batch"] = f => Evaluator.Batch(points => points.Select(x => f(x))),
        ["async batch"] = f => Evaluator.AsyncBatch((points, _) => Task.Run(() => points.Select(x => f(x)).ToArray())),
        ["backwards"] = f => new Backwards(f),
    };

    public static TheoryData<string> Names => [.. All.Keys];
}

/// <summary>A clock that moves only when told to, so that no test waits or races.</summary>
internal sealed class ManualClock : TimeProvider
{
    private readonly ConcurrentDictionary<Alarm, long> alarms = new();
    private long ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public TimeLimit Seconds(double seconds) => new(TimeSpan.FromSeconds(seconds), this);

    public override long GetTimestamp() => Interlocked.Read(ref ticks);

    public void Advance(double seconds)
    {
        var now = Interlocked.Add(ref ticks, TimeSpan.FromSeconds(seconds).Ticks);
        foreach (var (alarm, _) in alarms.Where(set => set.Value <= now && alarms.TryRemove(set)).ToList())
        {
            alarm.Ring();
        }
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, () => callback(state));
        alarm.Change(dueTime, period);
        return alarm;
    }

    private sealed class Alarm(ManualClock clock, Action ring) : ITimer
    {
        public Action Ring { get; } = ring;

        public bool Change(TimeSpan dueTime, TimeSpan period) => (clock.alarms[this] = clock.GetTimestamp() + dueTime.Ticks) >= 0;

        public void Dispose() => clock.alarms.TryRemove(this, out _);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
