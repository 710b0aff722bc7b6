namespace Cmaes.Functional;

/// <summary>The actions of one enumeration of <see cref="StateSequences.Observe{TState}(IEnumerable{TState}, Action{TState}, Action{TState})"/>.</summary>
internal sealed class Watch<TState>((Action<TState> Each, Action<TState>? Last) actions) : IDisposable
    where TState : State
{
    private TState? latest;
    private Exception? ending;

    public bool Advances(IEnumerator<TState> states)
    {
        try
        {
            return states.MoveNext();
        }
        catch (Exception error)
        {
            ending = error;
            throw;
        }
    }

    public async ValueTask<bool> AdvancesAsync(IAsyncEnumerator<TState> states)
    {
        try
        {
            return await states.MoveNextAsync().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            ending = error;
            throw;
        }
    }

    public TState Seeing(TState state)
    {
        actions.Each(latest = state);
        return state;
    }

    public void Dispose() => Finish();

    // If the search has failed and the last action fails too, neither may hide the other.
    private void Finish()
    {
        try
        {
            if (latest is not null)
            {
                actions.Last?.Invoke(latest);
            }
        }
        catch (Exception last) when (ending is not null)
        {
            var both = new AggregateException(ending, last);
            throw ending is EvaluationException failed ? failed.FollowedBy(last)
                : last is IOException ? new StorageException(StorageFault.Inaccessible, $"{last.Message} The search had ended before: {ending.Message}", both)
                : both;
        }
    }
}
