namespace Cmaes.Functional;

/// <summary>Where finite differences are taken.</summary>
/// <param name="Width">The distance of a probe, in the units of the <see cref="StepChart"/>.</param>
/// <param name="PerVariable">1 for forward differences, 2 for central ones.</param>
internal sealed record Stencil(double Width, int PerVariable)
{
    // Keeps a probe well above the rounding of a variable that is far larger than its unit.
    private const double LeastShareOfSize = 1e-2;

    /// <summary>
    /// Each is taken up when the one before leads no further. The first two have about the best widths for doubles. The last sees through
    /// values that were printed with few digits.
    /// </summary>
    public static ValueList<Stencil> Ladder { get; } = [new(3e-8, 1), new(1e-5, 2), new(1e-2, 2)];

    public IEnumerable<Vec> Probes(Vec point, StepChart chart)
    {
        var above = chart.RoomAbove(point);
        var below = chart.RoomBelow(point);
        var sizes = chart.Sizes(point);
        for (var j = 0; j < chart.Count; j++)
        {
            var width = Math.Min(Width * Math.Max(1, LeastShareOfSize * sizes[j]), Math.Max(above[j], below[j]) / 2);
            Vec offsets = below[j] < width ? [width, 2 * width] : above[j] < width ? [-width, -2 * width] : [width, -width];
            foreach (var offset in offsets.Take(PerVariable))
            {
                yield return chart.Moved(point, Vec.Generate(chart.Count, i => i == j ? offset : 0));
            }
        }
    }

    /// <summary>The model that the readings of the <see cref="Probes"/> give; null if all those of one variable failed.</summary>
    public LinearModel? Fit(Reading origin, IEnumerable<Reading> probes, StepChart chart)
    {
        static Vec Row(Reading reading) => [reading.Value, .. reading.Excess];
        List<Vec> columns = [];
        foreach (var (j, ofVariable) in probes.Chunk(PerVariable).Index())
        {
            var secants = ofVariable
                .Select(probe => (Offset: chart.Step(origin.Point, probe.Point)[j], Rise: Row(probe) - Row(origin)))
                .Select(probe => (probe.Offset, Slope: probe.Rise / probe.Offset))
                .Where(secant => double.IsFinite(secant.Slope.Norm()))
                .ToArray();
            if (secants.Length == 0)
            {
                return null;
            }

            // Two secants give the slope of the parabola through all three points.
            var (a, b) = (secants[0], secants[^1]);
            columns.Add(a.Offset == b.Offset ? a.Slope : VecAlgebra.Blend(b.Offset, a.Slope, -a.Offset, b.Slope) / (b.Offset - a.Offset));
        }

        Vec Slopes(int row) => Vec.Generate(chart.Count, j => columns[j][row]);
        return new(origin, Slopes(0), [.. Enumerable.Range(1, chart.Sides).Select(Slopes)]);
    }
}
