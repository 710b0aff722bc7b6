namespace Cmaes.Functional;

/// <summary>The last that a study's journals say of a trial. It may finish, or be tried again, in a later part than it was handed out in.</summary>
/// <param name="Entry">That line.</param>
/// <param name="Point">Its point in the present space; empty if it has none there.</param>
/// <param name="IsCompleted">Whether that point has values for variables that no journal has given it yet.</param>
internal sealed record StandingTrial(JournalEntry Entry, Vec Point, bool IsCompleted)
{
    public long Number => Entry.Evaluation;

    /// <summary>Whether a search in rounds evaluated it.</summary>
    public bool IsOfRound { get; private init; }

    /// <summary>Whether it is unfinished, or has failed and can be tried again.</summary>
    public bool IsOpen => Entry.Event is JournalEvent.Asked or JournalEvent.Offered || Entry is { HasFailed: true, Injected: false };

    /// <summary>Every trial of these journals, by number.</summary>
    /// <param name="paths">The journals.</param>
    /// <param name="parts">What their headers say, and then that of the journal which follows them, if there is one.</param>
    /// <param name="layout">The present space.</param>
    public static StandingTrial[] Read(string[] paths, StudyPart?[] parts, Layout layout)
    {
        SortedDictionary<long, (JournalEntry Entry, Carrier Carrier)> latest = [];
        HashSet<long> ofRounds = [];
        foreach (var (k, part) in parts.Index().Where(one => one.Item is not null))
        {
            var carrier = new Carrier(part!, parts.Skip(k + 1).OfType<StudyPart>(), layout);
            foreach (var (number, point, absent) in (part!.Handover?.Completed ?? []).Where(trial => latest.ContainsKey(trial.Number)))
            {
                latest[number] = (latest[number].Entry with { Point = point, Absent = absent }, carrier);
            }

            if (k < paths.Length)
            {
                HandOver(latest, part);
                foreach (var entry in JournalReader.Entries(Path.GetFullPath(paths[k])))
                {
                    latest[entry.Evaluation] = (entry, carrier);
                    if (!part.IsStreamed)
                    {
                        ofRounds.Add(entry.Evaluation);
                    }
                }
            }
        }

        return [.. latest.Values.Select(last => new StandingTrial(last.Entry, last.Carrier.Carried(last.Entry) ?? default, last.Carrier.Completes)
        {
            IsOfRound = last.Entry.IsEvaluation && ofRounds.Contains(last.Entry.Evaluation),
        })];
    }

    /// <summary>A stream reopens the failed trials that it took over. An unfinished one that no part took over has given up its share of the budget.</summary>
    private static void HandOver(SortedDictionary<long, (JournalEntry Entry, Carrier Carrier)> latest, StudyPart part)
    {
        if (part.Handover?.Waiting.ToHashSet() is not { } taken)
        {
            return;
        }

        foreach (var (entry, carrier) in latest.Values.ToList())
        {
            var happens = taken.Contains(entry.Evaluation) && part.IsStreamed ? JournalEvent.Asked
                : !taken.Contains(entry.Evaluation) && !entry.IsEvaluation ? JournalEvent.Withdrawn
                : entry.Event;
            latest[entry.Evaluation] = (entry with { Event = happens }, carrier);
        }
    }
}
