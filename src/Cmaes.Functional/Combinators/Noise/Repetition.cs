namespace Cmaes.Functional;

/// <summary>
/// One round under noise: <paramref name="Probes"/> of the samples <paramref name="Repeats"/> times over as a second measurement, and then all
/// the samples as often. The last places thus hold each sample once, which is where a point is injected.
/// </summary>
internal readonly record struct Repetition(int Samples, int Probes, int Repeats)
{
    private const int LargestRound = 1 << 20;

    public IEnumerable<int> Indices => Enumerable.Range(0, (Probes + Samples) * Repeats).Select(IndexAt);

    /// <summary>The probes come from the middle: the first samples may be special to the strategy, and the last may be displaced.</summary>
    private int FirstProbe => (Samples - Probes) / 2;

    private int SecondMeasurements => Probes * Repeats;

    public static Repetition Of(int samples, int repeats) => new(samples, Math.Min(samples, 2 + samples / 20), Math.Clamp(LargestRound / samples, 1, repeats));

    /// <summary>The inner population with each sample's values averaged, and the two measurements apart. One that is missing is NaN.</summary>
    /// <param name="population">What the round was told.</param>
    /// <param name="inner">The inner state's samples.</param>
    /// <param name="skipped">How many other points stand before these in the round.</param>
    public (Population Averaged, Vec First, Vec Second) Read(Population population, Samples inner, int skipped = 0)
    {
        var (last, replaced) = (population.Count - Samples, population.Points.Replacements.ToDictionary(r => r.Index, r => r.Point));
        var (sums, counts) = (new double[2 * Samples], new int[2 * Samples]);
        for (var place = skipped; place < population.Count; place++)
        {
            var (k, value) = (IndexAt(place - skipped), population.Values[place]);
            if (value < double.PositiveInfinity && (replaced.Count == 0 || replaced.GetValueOrDefault(place) == replaced.GetValueOrDefault(last + k)))
            {
                var slot = place - skipped < SecondMeasurements ? Samples + k : k;
                (sums[slot], counts[slot]) = (sums[slot] + value, counts[slot] + 1);
            }
        }

        var samples = Samples;
        var averages = Vec.Generate(samples, k => (sums[k] + sums[samples + k]) / (counts[k] + counts[samples + k]));
        return (
            population.Onto(inner, [.. Enumerable.Range(last, samples)], point => point).WithValues(averages),
            Vec.Generate(samples, k => sums[k] / counts[k]),
            Vec.Generate(samples, k => sums[samples + k] / counts[samples + k]));
    }

    private int IndexAt(int place) => place < SecondMeasurements ? FirstProbe + place % Probes : (place - SecondMeasurements) % Samples;
}
