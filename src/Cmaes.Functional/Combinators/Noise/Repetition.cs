namespace Cmaes.Functional;

/// <summary>
/// One round under noise: the first <paramref name="Probes"/> samples <paramref name="Repeats"/> times over as a second measurement, and then all
/// the samples as often. The last places thus hold each sample once, which is where a point is injected.
/// </summary>
internal readonly record struct Repetition(int Samples, int Probes, int Repeats)
{
    private const int LargestRound = 1 << 20;

    public IEnumerable<int> Indices => Enumerable.Range(0, (Probes + Samples) * Repeats).Select(IndexAt);

    private int SecondMeasurements => Probes * Repeats;

    public static Repetition Of(int samples, int repeats) => new(samples, Math.Min(samples, 2 + samples / 20), Math.Clamp(LargestRound / samples, 1, repeats));

    /// <summary>The inner population with each sample's values averaged, and the two measurements apart. A probe that was displaced has NaN as its second.</summary>
    public (Population Averaged, Vec First, Vec Second) Read(Population population, Samples inner)
    {
        var (last, replaced) = (population.Count - Samples, population.Points.Replacements.ToDictionary(r => r.Index, r => r.Point));
        var (sums, counts) = (new double[Samples + Probes], new int[Samples + Probes]);
        for (var place = 0; place < population.Count; place++)
        {
            var (k, value) = (IndexAt(place), population.Values[place]);
            if (value < double.PositiveInfinity && (replaced.Count == 0 || replaced.GetValueOrDefault(place) == replaced.GetValueOrDefault(last + k)))
            {
                var slot = place < SecondMeasurements ? Samples + k : k;
                (sums[slot], counts[slot]) = (sums[slot] + value, counts[slot] + 1);
            }
        }

        var (samples, probes) = (Samples, Probes);
        var averages = Vec.Generate(samples, k => k < probes ? (sums[k] + sums[samples + k]) / (counts[k] + counts[samples + k]) : sums[k] / counts[k]);
        var points = inner.Replacing([.. population.Points.Replacements.Where(r => r.Index >= last).Select(r => r with { Index = r.Index - last })]);
        return (
            population.Picking([.. Enumerable.Range(last, samples)], points).WithValues(averages),
            Vec.Generate(samples, k => sums[k] / counts[k]),
            Vec.Generate(probes, k => sums[samples + k] / counts[samples + k]));
    }

    private int IndexAt(int place) => place < SecondMeasurements ? place % Probes : (place - SecondMeasurements) % Samples;
}
