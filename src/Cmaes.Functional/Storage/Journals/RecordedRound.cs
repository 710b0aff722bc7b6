namespace Cmaes.Functional;

/// <summary>What a journal holds for one round: the evaluations with its numbers.</summary>
/// <remarks>
/// Where the search may differ from the one that wrote them, a recorded point stands in for a sample, whatever round it was made in. So each
/// is told exactly once, and the search follows the recorded points until they are used up.
/// </remarks>
internal sealed class RecordedRound
{
    private readonly Samples samples;
    private readonly Dictionary<int, Outcome> outcomes = [];
    private readonly SortedSet<long> freeNumbers;

    /// <param name="index">The journal.</param>
    /// <param name="samples">A state's round.</param>
    /// <param name="retriesFailures">Whether failed evaluations count as missing.</param>
    /// <param name="injects">Whether a recorded injection displaces a sample, as nobody is there to make it again.</param>
    /// <exception cref="StorageException">The journal holds other points, and nothing explains it.</exception>
    public RecordedRound(JournalIndex index, Samples samples, bool retriesFailures = false, bool injects = false)
    {
        this.samples = samples;
        freeNumbers = [.. Enumerable.Range(0, samples.Count).Select(samples.NumberOf)];
        List<JournalEntry> strangers = [];
        foreach (var entry in freeNumbers.Select(number => index[number]).OfType<JournalEntry>().Where(entry => !(retriesFailures && entry.HasFailed)).ToList())
        {
            freeNumbers.Remove(entry.Evaluation);
            var misplaced = Divergence.OfPlace(entry, samples);
            if ((misplaced ?? Divergence.OfPoint(entry, samples)) is not { } how)
            {
                outcomes[PlaceOf(entry)] = entry.Outcome;
                continue;
            }

            var isExplained = index.MayDiffer || (misplaced is null && ((injects && entry.Injected) || HasInjectionMoved(entry)));
            var isUsable = entry.Point.Count == samples.Dimension && entry.Point.All(double.IsFinite);
            strangers.Add(isExplained && isUsable ? entry : throw Divergence.At(entry.Evaluation, samples, how));
        }

        Departs = strangers.Count > 0;
        StandIn(Departs ? WithoutSamples(strangers) : []);
        RequireNoGap(index);
    }

    /// <summary>The outcomes by their places in the round.</summary>
    public IReadOnlyDictionary<int, Outcome> Outcomes => outcomes;

    /// <summary>Whether the search asked for something else than the journal holds.</summary>
    public bool Departs { get; }

    private IEnumerable<int> FreePlaces => Enumerable.Range(0, samples.Count).Where(place => !outcomes.ContainsKey(place));

    /// <summary>The number to record each missing place under. It is the place's own, unless a recorded point has moved.</summary>
    public Dictionary<int, long> Numbers() => FreePlaces.Zip(freeNumbers).ToDictionary();

    private int PlaceOf(JournalEntry entry) => Divergence.PlaceOf(entry, samples);

    // Injected points take a round's last places, which are others where a budget has cut it.
    private bool HasInjectionMoved(JournalEntry entry) =>
        Divergence.MayBeCut(samples) && samples.Replacements.Any(replacement => replacement.Injected) && samples.Contains(entry.Point);

    /// <summary>Gives their places to the entries that are samples after all, so that those are not evaluated again, and returns the others.</summary>
    private List<JournalEntry> WithoutSamples(List<JournalEntry> entries)
    {
        var places = FreePlaces.GroupBy(place => samples[place]).ToDictionary(same => same.Key, same => new Queue<int>(same));
        List<JournalEntry> others = [];
        foreach (var entry in entries)
        {
            if (places.TryGetValue(entry.Point, out var free) && free.TryDequeue(out var place))
            {
                outcomes[place] = entry.Outcome;
            }
            else
            {
                others.Add(entry);
            }
        }

        return others;
    }

    private void StandIn(List<JournalEntry> entries)
    {
        var hasOwnPlace = entries.ToLookup(entry => !outcomes.ContainsKey(PlaceOf(entry)));
        foreach (var entry in hasOwnPlace[true])
        {
            outcomes[PlaceOf(entry)] = Standing(entry);
        }

        foreach (var (entry, place) in hasOwnPlace[false].Zip(FreePlaces).ToList())
        {
            outcomes[place] = Standing(entry);
        }
    }

    // Another run's point can lie anywhere.
    private Outcome Standing(JournalEntry entry) => entry.Outcome with { StandIn = new(entry.Point, entry.Injected || entry.Run != samples.Run) };

    private void RequireNoGap(JournalIndex index)
    {
        if (index.Rounds is not var (first, last) || freeNumbers.Count == 0)
        {
            return;
        }

        var missing = freeNumbers.Min;
        if (missing < first)
        {
            throw Divergence.At(
                missing, samples, Invariant($"the journal begins only at evaluation {first}, so it needs the checkpoint that it was started from"));
        }

        if (!index.MayDiffer && samples.NumberOf(0) < last && freeNumbers.Any(number => index[number] is null))
        {
            throw Divergence.At(missing, samples, "the journal has later evaluations, but not this one");
        }
    }
}
