namespace Cmaes.Functional;

/// <summary>One generation on its way through the rounds. A place is an index into the inner state's samples.</summary>
/// <param name="Replacements">The model's optimum and the user's points, where they stand in for samples.</param>
/// <param name="Evaluated">The places that are done, in the order of telling.</param>
/// <param name="Next">The places that the coming round asks for.</param>
/// <param name="Guests">How many of the evaluated points the user injected.</param>
internal sealed record Screening(ValueList<Replacement> Replacements, ValueList<(int Place, Observation Result)> Evaluated, ValueList<int> Next, int Guests = 0)
{
    public static Screening Empty { get; } = new([], [], []);

    public IEnumerable<Observation> Results => Evaluated.Select(done => done.Result);

    public static Screening Restore(Snapshot saved, SurrogateStrategy strategy, Samples inner)
    {
        int Place(Snapshot item) => (int)item.GetInteger("place", 0, inner.Count - 1);
        Vec Point(Snapshot item) => Require.Point(item.GetVec("point", inner.Dimension), "point");
        var restored = new Screening(
            [.. saved.GetList("replacements").Select(item => new Replacement(Place(item), Point(item), item.GetFlag("injected")))],
            [.. saved.GetList("evaluated").Select(item => (Place(item), Observation.Restore(item, strategy)))],
            [.. saved.GetList("next").Select(Place)],
            (int)saved.GetInteger("guests", 0, inner.Count));
        int[] places = [.. restored.Evaluated.Select(done => done.Place), .. restored.Next];
        return restored.Next.Count > 0 && places.Distinct().Count() == places.Length
            ? restored
            : throw new InvalidDataException("The surrogate's next round is empty, or has a sample twice.");
    }

    /// <summary>The whole generation.</summary>
    public Samples Among(Samples inner) => inner.Replacing(Replacements);

    /// <summary>The first <paramref name="count"/> of these places that are not yet evaluated, as the coming round.</summary>
    public Screening Asking(IEnumerable<int> places, int count) => this with { Next = [.. places.Except(Evaluated.Select(done => done.Place)).Take(count)] };

    /// <summary>
    /// After a round. A point told instead of a sample takes that sample's place. An injected one takes the last free place,
    /// so that the sample it displaced, which was the model's favourite, can still be asked for.
    /// </summary>
    public Screening After(Population round, Samples inner)
    {
        var (places, taken) = (Next.ToArray(), Among(inner).Replacements.ToDictionary(r => r.Index, r => r.Injected));
        var free = new Queue<int>(round.Points.Replacements.Count == 0 ? [] : Enumerable.Range(0, inner.Count).Reverse()
            .Except(Evaluated.Select(done => done.Place).Concat(Next).Concat(taken.Keys)));
        var added = new List<Replacement>();
        foreach (var (index, point, injected) in round.Points.Replacements.OrderBy(r => r.Index))
        {
            places[index] = injected && free.TryDequeue(out var place) ? place : places[index];
            added.Add(new(places[index], point, injected || taken.GetValueOrDefault(places[index])));
        }

        return new(
            [.. added.UnionBy(Replacements, replacement => replacement.Index)],
            [.. Evaluated.AsSpan(), .. places.Select((place, k) => (place, Observation.Of(round, k)))],
            [],
            Guests + round.Points.Replacements.Count(r => r.Injected));
    }

    /// <summary>For an inner state that now has other samples: the evaluated points and the model's optimum stay, as injected ones.</summary>
    public Screening Carried(Samples inner)
    {
        var (last, waiting) = (inner.Count - 1, Replacements.ExceptBy(Evaluated.Select(done => done.Place), r => r.Index));
        var points = Results.Select(result => result.Point).Concat(waiting.Select(r => r.Point));
        return new(
            [.. points.Take(last).Select((point, k) => new Replacement(last - k, point, Injected: true))],
            [.. Results.Take(last).Select((result, k) => (last - k, result))],
            [],
            Math.Min(Guests, last));
    }

    public Snapshot Save() => Snapshot.Empty
        .With("replacements", Replacements.Select(r => Snapshot.Empty.With("place", r.Index).With("point", r.Point).With("injected", r.Injected)))
        .With("evaluated", Evaluated.Select(done => done.Result.Save().With("place", done.Place)))
        .With("next", Next.Select(place => Snapshot.Empty.With("place", place)))
        .With("guests", Guests);
}
