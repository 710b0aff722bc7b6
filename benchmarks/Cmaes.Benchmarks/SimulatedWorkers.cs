namespace Cmaes.Benchmarks;

/// <summary>How a search went in simulated time.</summary>
/// <param name="State">Its last state.</param>
/// <param name="Time">When it stopped.</param>
/// <param name="Busy">The share of the workers' time until then that went into evaluations.</param>
internal sealed record Timeline(State State, double Time, double Busy);

/// <summary>Workers whose evaluations take simulated time. The tests use them too.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Duration">The time of the evaluation with this number, at this point.</param>
internal sealed record SimulatedWorkers(int Count, Func<long, Vec, double> Duration)
{
    /// <summary>Times with the mean 1, and a deviation of 1 in their logarithm.</summary>
    public static SimulatedWorkers LogNormal(int count, long seed) =>
        new(count, (number, _) => Math.Exp(RandomKey.FromSeed(seed).For("time").For(number).Normals(1)[0] - 0.5));

    /// <summary>Each round waits for its slowest point.</summary>
    public Timeline Waiting(State state, Objective f, Func<State, bool> done, long budget)
    {
        double time = 0, work = 0;
        while (!done(state) && state.Ended.IsNone && state.Evaluations + state.Ask().Count <= budget)
        {
            var free = new double[Count];
            foreach (var (index, point) in state.Ask().Index())
            {
                free[Array.IndexOf(free, free.Min())] += Duration(state.Evaluations + index, point);
            }

            time += free.Max();
            work += free.Sum();
            state = state.Tell(state.Ask().Evaluate(f));
        }

        return new(state, time, work / (Count * time));
    }

    /// <summary>A free worker takes the next trial.</summary>
    public Timeline Streaming(State state, Objective f, Func<State, bool> done, long budget)
    {
        var trials = new Trials(state, Count);
        var running = new PriorityQueue<Trial, double>();
        double time = 0, work = 0;
        while (!done(trials.State))
        {
            while (running.Count < Count && trials.NextNumber < budget && trials.Ask() is (var next, { IsSome: true } asked))
            {
                trials = next;
                var trial = (Trial)asked;
                running.Enqueue(trial, time + Duration(trial.Number, trial.Point));
            }

            var busy = running.Count;
            if (!running.TryDequeue(out var finished, out var end))
            {
                break;
            }

            work += busy * (end - time);
            time = end;
            trials = trials.Tell(finished.Number, f(finished.Point));
        }

        return new(trials.State, time, work / (Count * time));
    }
}
