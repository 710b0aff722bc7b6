namespace Cmaes.Functional;

/// <summary>The timeout for an evaluator that does not say when it starts a point: after too long a silence, every point still open has failed.</summary>
internal sealed class WatchedEvaluator(Evaluator inner, TimeLimit limit) : Evaluator
{
    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        var (open, gate) = (work.Indices.ToHashSet(), new Lock());
        using var timer = limit.Start();
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, timer.Token);
        var either = unwanted.Token;
        var watched = work with
        {
            Report = (index, outcome) => Answer(index, () => work.Report(index, outcome)),
            Fail = (index, error) => Answer(index, () => work.Fail(index, error)),
        };
        try
        {
            await Task.Run(() => inner.EvaluateAsync(watched, either), either).WaitAsync(timer.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (timer.IsCancellationRequested)
        {
            await unwanted.CancelAsync().ConfigureAwait(false);
        }
        finally
        {
            Close();
        }

        void Answer(int index, Action pass)
        {
            lock (gate)
            {
                if (!timer.IsCancellationRequested && open.Remove(index))
                {
                    pass();
                    timer.CancelAfter(limit.Duration);
                }
            }
        }

        void Close()
        {
            lock (gate)
            {
                foreach (var index in open.Where(_ => timer.IsCancellationRequested).Order())
                {
                    work.Fail(index, limit.Exceeded());
                }

                open.Clear();
            }
        }
    }
}
