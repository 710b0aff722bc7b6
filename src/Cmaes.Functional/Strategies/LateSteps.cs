namespace Cmaes.Functional;

/// <summary>
/// Makes a generation with late points stand for the samples that it replaces. Whatever their values, such points lie behind the mean,
/// and towards where evaluations are quick. That offset is fitted as a linear function of their age, and taken out.
/// </summary>
internal sealed class LateSteps
{
    // Few points are older, and they would have too much say in the fit.
    private const int OldestFitted = 3;

    private readonly ValueList<Replacement> replaced;
    private readonly Replacement[] drawn;
    private readonly double meanAge;
    private readonly Vec offset;
    private readonly Vec slope;

    private LateSteps(ValueList<Replacement> replaced, Samples asked)
    {
        this.replaced = replaced;
        var own = asked.Select((point, place) => new Replacement(place, point, Injected: false) { Lateness = new(0, false) });
        drawn = [.. replaced.UnionBy(own, point => point.Index).Where(point => point.Lateness is not null)];
        meanAge = drawn.Average(Age);
        var mean = Average(drawn.Select(point => point.Point), drawn.Length);
        var variance = drawn.Average(point => Deviation(point) * Deviation(point));
        offset = mean - Average(asked, asked.Count);
        slope = Average(drawn.Select(point => (point.Point - mean) * (variance == 0 ? 0 : Deviation(point) / variance)), drawn.Length);
    }

    /// <summary>Whether C must not see the offset either. That costs it some of what it could learn, so it is done only where needed.</summary>
    public bool MovesPoints => drawn.Any(point => point.Lateness is { IsSkewed: true });

    /// <summary>Null for a generation without late points.</summary>
    public static LateSteps? Of(ValueList<Replacement> replaced, Samples asked) =>
        replaced.Count > 0 && replaced.Any(point => point.Lateness is not null) ? new(replaced, asked) : null;

    /// <summary>The whole generation without the offset.</summary>
    public ValueList<Replacement> Moved() =>
        [.. drawn.Select(point => point with { Point = point.Point - offset - slope * Deviation(point) }).UnionBy(replaced, point => point.Index)];

    /// <summary>The offset's part in the step ȳ.</summary>
    public Vec InStep(Vec weights, Distribution distribution)
    {
        var share = drawn.Sum(point => Math.Max(weights[point.Index], 0));
        var lateness = drawn.Sum(point => Math.Max(weights[point.Index], 0) * Deviation(point));
        return distribution.Scaling.Remove(offset * share + slope * lateness) / distribution.Sigma;
    }

    private static double Age(Replacement point) => Math.Min(point.Lateness!.Value.Age, OldestFitted);

    // From the first point, so that a distribution near the limits of precision has no offset from rounding.
    private static Vec Average(IEnumerable<Vec> points, int count)
    {
        var first = points.First();
        return first + points.Select(point => point - first).Aggregate((sum, step) => sum + step) / count;
    }

    private double Deviation(Replacement point) => Age(point) - meanAge;
}
