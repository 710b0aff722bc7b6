using System.Runtime.ExceptionServices;

namespace Cmaes.Functional;

/// <summary>Answers from the journal what it holds, and writes every other answer to it before the search sees it.</summary>
internal sealed class JournaledEvaluator(Evaluator inner, Journal journal, bool retriesFailures) : Decorator(inner, Layer.Journal)
{
    private volatile bool hasDeparted;

    public override async Task EvaluateAsync(Assignment work, CancellationToken cancellationToken)
    {
        var asker = work.Samples.Asker ?? throw new ArgumentException("A journal records a search, so it takes only samples from a state's Ask.", nameof(work));
        if (work.Samples.Source is TrialPoint)
        {
            throw new InvalidOperationException("A streaming search keeps its journal itself. Call WithJournal after wrapping the evaluator in your own.");
        }

        journal.Enter(asker, streamed: false);
        try
        {
            var recorded = new RecordedRound(journal.File.Index, work.Samples, retriesFailures);
            hasDeparted |= recorded.Departs;
            foreach (var index in work.Indices.Where(recorded.Outcomes.ContainsKey))
            {
                work.Report(index, recorded.Outcomes[index]);
            }

            int[] missing = [.. work.Indices.Where(index => !recorded.Outcomes.ContainsKey(index))];
            if (missing.Length > 0)
            {
                await Recording(work with { Indices = missing }, recorded.Numbers(), cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            journal.Leave();
        }
    }

    /// <summary>The journal's streaming search, and the evaluator for its trials.</summary>
    public (TrialLog Log, Evaluator Evaluator) Streaming(State start, int workers) => (TrialLog.Resume(journal, start, workers, retriesFailures), Inner);

    /// <summary>
    /// The state's tally, with the recorded evaluations below the budget that it has not reached. A search that has departed from the journal
    /// can end before them, as its rounds do.
    /// </summary>
    public Tally Counting(State last, long budget)
    {
        var tally = last.Tally;
        var index = journal.File.Index;
        for (var number = last.Evaluations; hasDeparted && !journal.File.IsClosed && number <= index.Latest && number < budget; number++)
        {
            tally = index[number] is { } entry ? tally.Counting(new Trial(number, entry.Point).Measured(entry.Outcome, last), last) : tally;
        }

        return tally;
    }

    protected override Decorator Around(Evaluator other) => new JournaledEvaluator(other, journal, retriesFailures);

    private async Task Recording(Assignment work, Dictionary<int, long> numbers, CancellationToken token)
    {
        using var rest = CancellationTokenSource.CreateLinkedTokenSource(token);
        var asker = work.Samples.Asker!;
        var open = new OpenIndices(work.Indices);
        ExceptionDispatchInfo? unwritable = null;
        try
        {
            await Inner.EvaluateAsync(work with { Report = (index, outcome) => open.Answer(index, () => Record(index, outcome)) }, rest.Token)
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (unwritable is not null)
        {
            // The cause is thrown below.
        }
        finally
        {
            await open.CloseAsync().ConfigureAwait(false);
        }

        unwritable?.Throw();

        void Record(int index, Outcome outcome)
        {
            var number = numbers[index];
            var entry = new JournalEntry(number, asker.Restarts, asker.Generation, (int)(number - asker.Evaluations), work.Samples[index], outcome)
            {
                Injected = work.Samples.Replacements.Any(place => place.Index == index && place.Injected),
            };
            try
            {
                journal.File.Append(entry, asker);
            }
            catch (Exception error) when (Disk.IsRefusal(error) || error is ObjectDisposedException)
            {
                // Thrown into the evaluator, a full disk could pass for the objective's failure and be retried or counted as NaN.
                unwritable ??= ExceptionDispatchInfo.Capture(error);
                rest.CancelUnlessOver();
                return;
            }

            work.Report(index, outcome);
        }
    }
}
