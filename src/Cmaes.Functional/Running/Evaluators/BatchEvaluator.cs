namespace Cmaes.Functional;

internal sealed class BatchEvaluator(Func<IReadOnlyList<Vec>, CancellationToken, Task<Outcome[]>> objective, int mostAtOnce = int.MaxValue)
    : Evaluator
{
    internal override int MostAtOnce => mostAtOnce;

    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        Outcome[] outcomes;
        try
        {
            outcomes = await objective(work.Samples.Pick(work.Indices), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (!error.IsCancellationOf(cancellationToken))
        {
            foreach (var index in work.Indices)
            {
                work.Fail(index, error);
            }

            return;
        }

        if (outcomes.Length != work.Indices.Count)
        {
            throw new InvalidOperationException(Invariant(
                $"The batch objective gave {outcomes.Length} values for {work.Indices.Count} points. Give one for each, with NaN for a failed evaluation."));
        }

        foreach (var (k, outcome) in outcomes.Index())
        {
            work.Report(work.Indices[k], outcome);
        }
    }
}
