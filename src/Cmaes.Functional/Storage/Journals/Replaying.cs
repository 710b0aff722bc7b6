namespace Cmaes.Functional;

/// <summary>Tells a state the rounds of a journal.</summary>
internal static class Replaying
{
    /// <summary>The state after each whole round from <paramref name="state"/> on. A last round that is unfinished gives none.</summary>
    public static IEnumerable<State> States(State state, IEnumerable<JournalEntry> entries, JournalHeader header)
    {
        var (start, round, replacements) = (state.Evaluations, default(PartialPopulation), new List<Replacement>());
        foreach (var entry in entries.SkipWhile(entry => entry.Evaluation < start))
        {
            var samples = state.Ask();
            round ??= new(samples);
            if (Mismatch(entry, round, state) is { } how)
            {
                throw Divergence.At(state.Evaluations + round.Missing[0], samples, how, header);
            }

            // Other numerics draw other last bits. The points that were really evaluated are then told in the samples' places.
            if (Divergence.OfPoint(entry, samples) is { } difference)
            {
                replacements.Add((entry.Injected || header.Numerics != Stored.NumericsVersion) && entry.Point.All(double.IsFinite)
                    ? new(entry.Index, entry.Point, entry.Injected)
                    : throw Divergence.At(entry.Evaluation, samples, difference, header));
            }

            if ((round = round.With(entry.Index, entry.Outcome)).IsComplete)
            {
                yield return state = state.Tell(samples.Replacing([.. replacements.OrderBy(place => place.Index)]).With(round.Outcomes.Values));
                (round, replacements) = (null, []);
            }
        }
    }

    private static string? Mismatch(JournalEntry entry, PartialPopulation round, State state) =>
        entry.Round != state.Evaluations
            ? Invariant($"the journal goes on with evaluation {entry.Evaluation} instead. If it was started from a checkpoint, replay it from that state")
            : Divergence.OfPlace(entry, round.Samples) ?? (round.Has(entry.Index) ? Invariant($"the journal has sample {entry.Index} twice") : null);
}
