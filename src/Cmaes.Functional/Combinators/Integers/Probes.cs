namespace Cmaes.Functional;

/// <summary>A whole value to try for one variable, next to that of the mean.</summary>
internal readonly record struct Neighbour(int Variable, double Value);

/// <summary>
/// The rounded samples, after one probe for each neighbour. Probe k is sample k with that neighbour's value, so the two differ by that one step alone,
/// however much the other variables still spread the values.
/// </summary>
internal sealed class ProbedPoints(PointSource rounded, Neighbour[] neighbours) : PointSource(neighbours.Length + rounded.Count, rounded.Dimension)
{
    public override int BlockSize => rounded.BlockSize;

    public override Vec Admitted(Vec point) => rounded.Admitted(point);

    public override void Fill(int first, int count, Span<double> points)
    {
        var probes = Math.Clamp(neighbours.Length - first, 0, count);
        for (var k = 0; k < probes; k++)
        {
            rounded.Fill(first + k, 1, points.Slice(k * Dimension, Dimension));
            points[k * Dimension + neighbours[first + k].Variable] = neighbours[first + k].Value;
        }

        if (probes < count)
        {
            rounded.Fill(first + probes - neighbours.Length, count - probes, points[(probes * Dimension)..]);
        }
    }

    /// <summary>The results of the samples alone, as those of the inner state's.</summary>
    public Population Inward(Population population, Samples inner, Func<Vec, Vec> toInner) =>
        neighbours.Length == 0 ? population.For(inner, toInner) : population.Onto(inner, [.. Enumerable.Range(neighbours.Length, inner.Count)], toInner);

    /// <summary>The neighbours that made their samples better, no less feasible, and at least as good as <paramref name="bar"/>.</summary>
    public Neighbour[] Successes(Population population, double bar)
    {
        bool Beats(int probe, int sample) =>
            Ranks.Cost(population.Values[probe]) < Ranks.Cost(population.Values[sample])
            && population.ViolationAt(probe) <= population.ViolationAt(sample)
            && population.Values[probe] <= bar
            && !population.Points.Replacements.Any(r => r.Index == probe || r.Index == sample);
        return neighbours.Length == 0 ? [] : [.. neighbours.Where((_, k) => Beats(k, neighbours.Length + k))];
    }
}
