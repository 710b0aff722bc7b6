namespace Cmaes.Functional;

/// <summary>Tells a state what a journal holds.</summary>
internal static class Replaying
{
    /// <summary>The state after each whole round from <paramref name="state"/> on. A last round that is unfinished gives none.</summary>
    public static IEnumerable<State> States(State state, JournalIndex index)
    {
        while (state.Evaluations <= index.Latest)
        {
            var samples = state.Ask();
            var recorded = new RecordedRound(index, samples, injects: true).Outcomes;
            if (recorded.Count < samples.Count)
            {
                yield break;
            }

            yield return state = state.Tell(samples.With(Enumerable.Range(0, samples.Count).Select(place => recorded[place])));
        }
    }

    /// <summary>The streaming search after each of the journal's events.</summary>
    public static IEnumerable<Trials> Trials(Trials trials, JournalIndex index)
    {
        foreach (var entry in index.Standing())
        {
            yield return trials = After(trials, entry, index.MayDiffer);
        }
    }

    /// <summary>The states of a streaming search: one for each round that was told, and the last.</summary>
    public static IEnumerable<State> States(Trials trials, JournalIndex index)
    {
        var shown = trials;
        foreach (var next in Trials(trials, index))
        {
            trials = next;
            if (next.Told != shown.Told)
            {
                shown = next;
                yield return next.State;
            }
        }

        if (trials.Evaluations != shown.Evaluations)
        {
            yield return trials.State;
        }
    }

    private static Trials After(Trials trials, JournalEntry entry, bool mayDiffer)
    {
        var number = entry.Evaluation;
        var isNew = entry.Event is JournalEvent.Asked or JournalEvent.Offered || entry.Injected;
        if (number > trials.NextNumber || (number == trials.NextNumber && !isNew) || entry.Point.Count != trials.Dimension)
        {
            throw Diverged(trials, number, "the journal has a trial that the search has not handed out. It needs the state that it was started from");
        }

        return entry.Event switch
        {
            JournalEvent.Withdrawn => trials.Withdraw(number),
            JournalEvent.Offered => trials.Ask(entry.Point).Next,
            JournalEvent.Asked when number < trials.NextNumber => trials,
            JournalEvent.Asked => Asked(trials, entry.Point, mayDiffer),
            _ when number == trials.NextNumber => trials.Add(entry.Point, entry.Outcome),
            _ => trials.Tell(number, entry.Outcome, entry.Point, closesRounds: entry.Event != JournalEvent.Held),
        };
    }

    private static Trials Asked(Trials trials, Vec point, bool mayDiffer)
    {
        var (asked, trial) = trials.Ask();
        return trial.OrNull()?.Point == point ? asked
            : mayDiffer ? asked.Adopting(new(trials.NextNumber, point))
            : throw Diverged(trials, trials.NextNumber, "the search hands out another point than the journal holds");
    }

    private static StorageException Diverged(Trials trials, long number, string how) =>
        Divergence.At(number, trials.Counted.Restarts, trials.Counted.Generation, how);
}
