namespace Cmaes.Functional;

/// <summary>What is known of the objective along one line: ascending places and their values, with +∞ for a failure.</summary>
internal readonly record struct Section(Vec Places, Vec Values)
{
    public int Count => Places.Count;

    /// <summary>The index of the first of the lowest values.</summary>
    public int Lowest
    {
        get
        {
            ReadOnlySpan<double> values = Values;
            var lowest = 0;
            for (var k = 1; k < values.Length; k++)
            {
                lowest = values[k] < values[lowest] ? k : lowest;
            }

            return lowest;
        }
    }

    public static Section Restore(Snapshot saved) => new(saved.GetVec("places"), saved.GetVec("values", saved.GetVec("places").Count));

    public bool Has(double place) => Places.AsSpan().BinarySearch(place) >= 0;

    /// <summary>The section with one more point, unless its place is known.</summary>
    public Section With(double place, double value)
    {
        ReadOnlySpan<double> places = Places, values = Values;
        var at = ~places.BinarySearch(place);
        return at < 0
            ? this
            : new(Vec.Own([.. places[..at], place, .. places[at..]]), Vec.Own([.. values[..at], Ranks.Cost(value), .. values[at..]]));
    }

    public Parabola Through(int i, int j, int k) => Parabola.Through(Places[i], Values[i], Places[j], Values[j], Places[k], Values[k]);

    public Snapshot Save() => Snapshot.Empty.With("places", Places).With("values", Values);
}
