using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// A streaming search in a journal, from <see cref="Journal.Resume"/>. Each method does what that of <see cref="Functional.Trials"/> does, and
/// is in the file when it returns. Use it from one thread at a time.
/// </summary>
/// <remarks>If the file cannot be written, a method throws <see cref="IOException"/> and changes nothing.</remarks>
public sealed class TrialLog
{
    private readonly Journal? journal;
    private readonly int workers;

    // How many of the journal's entries the value has seen.
    private long entries;

    /// <summary>Without a journal it only holds the value.</summary>
    internal TrialLog(Trials trials, int workers, Journal? journal = null)
    {
        Trials = trials;
        this.workers = workers;
        this.journal = journal;
        entries = journal?.File.Index.Entries ?? 0;
    }

    /// <summary>The search as it stands.</summary>
    public Trials Trials { get; private set; }

    /// <summary>The next trial, if there is one to be had now.</summary>
    public Option<Trial> Ask()
    {
        var (next, trial) = Trials.Ask();
        if (trial.OrNull() is { } asked)
        {
            Write(JournalEntry.Of(JournalEvent.Asked, asked));
            Trials = next;
        }

        return trial;
    }

    /// <summary>Hands out a point of your own as the next trial.</summary>
    /// <inheritdoc cref="Trials.Ask(Vec)" path="/exception"/>
    public Trial Ask(Vec point)
    {
        var (next, trial) = Trials.Ask(point);
        Write(JournalEntry.Of(JournalEvent.Offered, trial));
        Trials = next;
        return trial;
    }

    /// <summary>Takes a trial's outcome, and the point that was really evaluated if that differs.</summary>
    /// <returns>False if the trial was told or withdrawn before, so that nothing changed.</returns>
    /// <inheritdoc cref="Trials.Tell(long, Outcome, Vec)" path="/exception"/>
    public bool Tell(long number, Outcome outcome, Vec point = default) => Tell(number, outcome, point, closesRounds: true);

    /// <summary>Takes an evaluation that nobody asked for.</summary>
    /// <inheritdoc cref="Trials.Add" path="/exception"/>
    public void Add(Vec point, Outcome outcome)
    {
        var next = Trials.Add(point, outcome);
        Write(new(Trials.NextNumber, Trials.Counted.Restarts, Trials.Counted.Generation, 0, point, outcome) { Injected = true });
        Trials = next;
    }

    /// <summary>Gives up a trial that will never be evaluated.</summary>
    /// <inheritdoc cref="Trials.Withdraw" path="/exception"/>
    public void Withdraw(long number)
    {
        if (Trials.Find(number) is { } issued)
        {
            Write(JournalEntry.Of(JournalEvent.Withdrawn, issued.Trial));
            Trials = Trials.Withdraw(number);
        }
    }

    internal static TrialLog Resume(Journal journal, State start, int workers, bool retriesFailures)
    {
        journal.Enter(start, streamed: true);
        try
        {
            var index = journal.File.Index;
            var first = new Trials(start, index.Header?.Workers ?? workers);
            if (index.Rounds?.First < (first.UnderWay is [var oldest, ..] ? oldest.Number : first.NextNumber))
            {
                throw Divergence.At(first.NextNumber, start.Restarts, start.Generation, "a streaming search goes on from its journal's first state");
            }

            if (retriesFailures && index.Failures.Count > 0)
            {
                Reopen(journal.File, start);
            }

            return new(Replaying.Trials(first, index).LastOrDefault(first), workers, journal);
        }
        finally
        {
            journal.Leave();
        }
    }

    internal bool Tell(long number, Outcome outcome, Vec point, bool closesRounds)
    {
        if (Trials.Find(number) is not { } issued)
        {
            return false;
        }

        var entry = new JournalEntry(number, issued.Run, issued.Generation, 0, point.Count > 0 ? point : issued.Trial.Point, outcome)
        {
            Event = closesRounds ? JournalEvent.Evaluated : JournalEvent.Held,
        };
        Trials counted;
        try
        {
            counted = Trials.Tell(number, outcome, point, closesRounds: false);
        }
        catch (EvaluationException)
        {
            // A constraint function threw. The evaluation is sound, and counts once that function is mended.
            Write(entry);
            throw;
        }

        Write(entry);
        Trials = closesRounds ? counted.Settled() : counted;
        return true;
    }

    /// <summary>
    /// Puts failed trials under way again. Those asked after the last success were drawn blindly while everything failed, so they are withdrawn,
    /// and the search spends their part of the budget anew.
    /// </summary>
    private static void Reopen(JournalFile file, State start)
    {
        var evaluations = file.Index.Standing().Where(entry => entry.IsEvaluation);
        var lastSuccess = evaluations.Where(entry => !entry.HasFailed).Max(entry => (long?)entry.Evaluation) ?? -1;
        foreach (var failed in evaluations.Where(entry => entry is { HasFailed: true, Injected: false }).ToList())
        {
            var happens = failed.Evaluation < lastSuccess ? JournalEvent.Asked : JournalEvent.Withdrawn;
            file.Append(JournalEntry.Of(happens, new(failed.Evaluation, failed.Point)), start);
        }
    }

    private void Write(JournalEntry entry)
    {
        if (journal is null)
        {
            return;
        }

        journal.Enter(Trials.Counted, streamed: true);
        try
        {
            if (journal.File.Index.Entries != entries)
            {
                throw new StorageException(StorageFault.InUse, "The journal has gone on without this search. Resume it again.");
            }

            journal.File.Append(entry, Trials.Counted, workers);
            entries = journal.File.Index.Entries;
        }
        finally
        {
            journal.Leave();
        }
    }
}
