namespace Cmaes.Functional;

/// <summary>One enumeration of a search: takes a state to the next, unless the caller cancels or the time runs out.</summary>
internal sealed class Stepper(Evaluator evaluator, TimeLimit? limit, CancellationToken caller) : IDisposable
{
    private readonly Interruption interruption = new(limit, caller);

    public State Step(State state)
    {
        try
        {
            return state.Tell(evaluator.Evaluate(state.Ask(), interruption.Token()));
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
            return state.Tell(await state.Ask().EvaluateAsync(evaluator, interruption.Token()).ConfigureAwait(false));
        }
        catch (RoundCancelledException cut)
        {
            throw Interrupted(state, cut.Finished);
        }
    }

    public void Dispose() => interruption.Dispose();

    private SearchInterruptedException Interrupted(State state, PartialPopulation finished) =>
        new(new(state, interruption.Reason(), finished.CountedInto(state)), interruption.Caller);
}
