using System.Runtime.ExceptionServices;

namespace Cmaes.Functional;

/// <summary>Answers from the journal what it holds, and writes every other answer to it before the search sees it.</summary>
internal sealed class JournaledEvaluator(Evaluator inner, Journal journal) : Decorator(inner, Layer.Journal)
{
    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        var asker = work.Samples.Asker ?? throw new ArgumentException("A journal records a search, so it takes only samples from a state's Ask.", nameof(work));
        journal.Enter(asker);
        try
        {
            var recorded = Recorded(work.Samples, asker.Evaluations);
            int[] missing = [.. work.Indices.Where(index => !recorded.ContainsKey(index))];
            if (missing.Length > 0 && !journal.File.Continues(asker.Evaluations))
            {
                throw Gap(work.Samples, asker.Evaluations + missing[0]);
            }

            foreach (var index in work.Indices.Where(recorded.ContainsKey))
            {
                work.Report(index, recorded[index]);
            }

            if (missing.Length > 0)
            {
                await Recording(work with { Indices = missing }, asker, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            journal.Leave();
        }
    }

    protected override Decorator Around(Evaluator other) => new JournaledEvaluator(other, journal);

    private Dictionary<int, Outcome> Recorded(Samples samples, long round)
    {
        var recorded = new Dictionary<int, Outcome>();
        foreach (var entry in journal.File.EntriesOf(round))
        {
            recorded[entry.Index] = (Divergence.OfPlace(entry, samples) ?? Divergence.OfPoint(entry, samples)) is { } how
                ? throw Divergence.At(entry.Evaluation, samples, how, journal.File.Header!)
                : entry.Outcome;
        }

        return recorded;
    }

    private StorageException Gap(Samples samples, long evaluation) => Divergence.At(
        evaluation,
        samples,
        evaluation < journal.File.FirstRound
            ? Invariant($"the journal begins only at evaluation {journal.File.FirstRound}, so it needs the checkpoint that it was started from")
            : "the journal has later evaluations, but not this one",
        journal.File.Header!);

    private async Task Recording(Assignment work, State asker, CancellationToken token)
    {
        using var rest = CancellationTokenSource.CreateLinkedTokenSource(token);
        var (open, gate, unwritable) = (work.Indices.ToHashSet(), new Lock(), default(ExceptionDispatchInfo));
        try
        {
            await Inner.EvaluateAsync(work with { Report = Record }, rest.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (unwritable is not null)
        {
            // The cause is thrown below.
        }
        finally
        {
            lock (gate)
            {
                open.Clear();
            }
        }

        unwritable?.Throw();

        void Record(int index, Outcome outcome)
        {
            var entry = new JournalEntry(asker.Evaluations + index, asker.Restarts, asker.Generation, index, work.Samples[index], outcome)
            {
                Injected = work.Samples.Replacements.Any(place => place.Index == index && place.Injected),
            };
            try
            {
                lock (gate)
                {
                    if (open.Remove(index))
                    {
                        journal.File.Append(entry, asker);
                        work.Report(index, outcome);
                    }
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
            {
                // Thrown into the evaluator, a full disk could pass for the objective's failure and be retried or counted as NaN.
                unwritable ??= ExceptionDispatchInfo.Capture(error);
                rest.CancelUnlessOver();
            }
        }
    }
}
