namespace Cmaes.Functional;

/// <summary>
/// Lets the first answer for each index pass, until it is closed. An answer is passed on under no lock, as it may cancel a token whose
/// callback waits for another thread that is about to answer.
/// </summary>
internal sealed class OpenIndices(IEnumerable<int> indices)
{
    private readonly Lock gate = new();
    private readonly HashSet<int> open = [.. indices];
    private readonly TaskCompletionSource passed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The answers on their way, and one more until it is closed.
    private int passing = 1;

    public void Answer(int index, Action pass)
    {
        lock (gate)
        {
            if (!open.Remove(index))
            {
                return;
            }

            Interlocked.Increment(ref passing);
        }

        try
        {
            pass();
        }
        finally
        {
            Leave();
        }
    }

    /// <summary>The indices that got no answer, lowest first, once the answers on their way have arrived. Call it once.</summary>
    public async Task<int[]> CloseAsync()
    {
        int[] unanswered;
        lock (gate)
        {
            unanswered = [.. open.Order()];
            open.Clear();
        }

        Leave();
        await passed.Task.ConfigureAwait(false);
        return unanswered;
    }

    private void Leave()
    {
        if (Interlocked.Decrement(ref passing) == 0)
        {
            passed.SetResult();
        }
    }
}
