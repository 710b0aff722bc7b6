namespace Cmaes.Functional;

/// <summary>One enumeration of a search: takes a state to the next, unless the caller cancels or the time runs out.</summary>
internal sealed class Stepper : IDisposable
{
    private readonly Evaluator evaluator;
    private readonly TimeLimit? limit;
    private readonly CancellationToken caller;
    private readonly CancellationTokenSource? timer;
    private readonly CancellationTokenSource? either;
    private readonly long started;

    public Stepper(Evaluator evaluator, TimeLimit? limit, CancellationToken caller)
    {
        (this.evaluator, this.limit, this.caller) = (evaluator, limit, caller);
        (started, timer) = (limit?.Clock.GetTimestamp() ?? 0, limit?.Start());
        either = timer is null ? null : CancellationTokenSource.CreateLinkedTokenSource(caller, timer.Token);
    }

    public static StopReason Cancelled { get; } = new(StopKind.Cancelled, "The search was cancelled. To search on, continue from the final state.");

    public State Step(State state)
    {
        try
        {
            return state.Tell(evaluator.Evaluate(state.Ask(), Token()));
        }
        catch (RoundCancelledException cut)
        {
            throw Interrupted(state, cut.Finished);
        }
    }

    public async Task<State> StepAsync(State state)
    {
        try
        {
            return state.Tell(await state.Ask().EvaluateAsync(evaluator, Token()).ConfigureAwait(false));
        }
        catch (RoundCancelledException cut)
        {
            throw Interrupted(state, cut.Finished);
        }
    }

    public void Dispose()
    {
        either?.Dispose();
        timer?.Dispose();
    }

    // A timer fires late when the thread pool is busy, so each round also reads the clock.
    private CancellationToken Token()
    {
        if (limit is { } allowed && allowed.Clock.GetElapsedTime(started) >= allowed.Duration)
        {
            either!.Cancel();
        }

        return either?.Token ?? caller;
    }

    private SearchInterruptedException Interrupted(State state, PartialPopulation finished)
    {
        var reason = caller.IsCancellationRequested
            ? Cancelled
            : new(StopKind.TimeLimit, $"The time limit of {limit} is reached. To search on, continue from the final state.");
        return new(new(state, reason, finished.CountedInto(state)), caller);
    }
}
