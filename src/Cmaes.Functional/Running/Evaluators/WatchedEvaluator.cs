namespace Cmaes.Functional;

/// <summary>The timeout for an evaluator that does not say when it starts a point: after too long a silence, every point still open has failed.</summary>
internal sealed class WatchedEvaluator(Evaluator inner, TimeLimit limit) : Evaluator
{
    internal override int MostAtOnce => inner.MostAtOnce;

    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        var open = new OpenIndices(work.Indices);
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
            var unanswered = await open.CloseAsync().ConfigureAwait(false);
            Array.ForEach(timer.IsCancellationRequested ? unanswered : [], index => work.Fail(index, limit.Exceeded()));
        }

        void Answer(int index, Action pass)
        {
            if (!timer.IsCancellationRequested)
            {
                open.Answer(index, () =>
                {
                    pass();
                    timer.CancelAfter(limit.Duration);
                });
            }
        }
    }
}
