namespace Cmaes.Functional;

/// <summary>Collects an evaluator's answers for one <see cref="State.Ask"/>. The first failure cancels the rest.</summary>
internal sealed class Round
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource rest;
    private readonly CancellationToken caller;
    private PartialPopulation finished;
    private (int Index, Exception Error)? failure;
    private bool closed;

    private Round(Samples samples, CancellationTokenSource rest, CancellationToken caller) => (finished, this.rest, this.caller) = (new(samples), rest, caller);

    public static Population Evaluate(Evaluator evaluator, Samples samples, CancellationToken token)
    {
        // This thread is about to block, so nothing may be posted back to it.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return EvaluateAsync(evaluator, samples, token).GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    public static async Task<Population> EvaluateAsync(Evaluator evaluator, Samples samples, CancellationToken token)
    {
        using var rest = CancellationTokenSource.CreateLinkedTokenSource(token);
        var round = new Round(samples, rest, token);
        try
        {
            token.ThrowIfCancellationRequested();
            await evaluator.EvaluateAsync(new(samples, [.. Enumerable.Range(0, samples.Count)], round.Report, round.Fail), rest.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (rest.IsCancellationRequested)
        {
            // The verdict says why.
        }
        finally
        {
            lock (round.gate)
            {
                round.closed = true;
            }
        }

        return round.Verdict(evaluator);
    }

    private Population Verdict(Evaluator evaluator) =>
        failure is var (index, error) ? throw new EvaluationException(finished, index, error)
        : finished.IsComplete ? finished.ToPopulation()
        : caller.IsCancellationRequested ? throw new RoundCancelledException(finished, caller)
        : throw new InvalidOperationException(
            Invariant($"{evaluator.GetType().Name} returned without an answer for sample {finished.Missing[0]} of {finished.Samples}. ") +
            "An evaluator must call Report or Fail for each index before its task ends.");

    private void Report(int index, Outcome outcome)
    {
        lock (gate)
        {
            finished = closed || finished.Has(index) ? finished : finished.With(index, outcome);
        }
    }

    private void Fail(int index, Exception error)
    {
        lock (gate)
        {
            if (closed || failure is not null || finished.Has(index) || caller.IsCancellationRequested)
            {
                return;
            }

            failure = (index, Require.NotNull(error));
        }

        rest.CancelUnlessOver();
    }
}

/// <summary>A round was cancelled, with these evaluations finished.</summary>
internal sealed class RoundCancelledException(PartialPopulation finished, CancellationToken token)
    : OperationCanceledException("The evaluation of the samples was cancelled.", token)
{
    public PartialPopulation Finished { get; } = finished;
}

internal static class Cancellation
{
    /// <summary>Whether this is the answer to our own request, rather than, say, the timeout of an objective's HTTP call.</summary>
    public static bool IsCancellationOf(this Exception error, CancellationToken token) => error is OperationCanceledException && token.IsCancellationRequested;

    /// <summary>Cancels at once, so that the caller starts nothing more. The token's callbacks run on this thread, so hold no lock.</summary>
    public static void CancelUnlessOver(this CancellationTokenSource source)
    {
        try
        {
            source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The round has ended on another thread.
        }
    }
}
