namespace Cmaes.Functional;

/// <summary>
/// Where to look next along one variable (Brent-STEP, Baudiš and Pošík 2015): at the lowest vertex of the parabolas through its
/// dips if that promises a gain, and otherwise in the middle of the interval that needs the least curvature to hide one. It also
/// looks beyond an end that is lowest.
/// </summary>
/// <param name="Line">The values, of which the lowest is 0.</param>
/// <param name="Ground">The domain.</param>
/// <param name="Variable">The variable.</param>
/// <param name="Noise">A gain that cannot be told from rounding.</param>
internal readonly record struct BrentStep(Section Line, Terrain Ground, int Variable, double Noise)
{
    // Parabolas creep towards a kink and miss a step, so every few rounds the best dip is cut at the golden section, or another
    // interval is tried.
    private const int Cycle = 4;
    private const double GoldenSection = 0.381966;

    // Intervals are split up to this far off their middles. An exact grid would favour round numbers, and could keep step with a
    // period.
    private const double Jitter = 0.05;

    // A new record is sought this part of the mean height below the lowest value. With 0, the lowest step would be halved for ever.
    private const double PartOfHeight = 1e-3;

    private const double MostGrowth = 10;

    // In standard deviations: intervals are not split below the first, and the line does not reach beyond the second.
    private const double LeastWidth = 1e-13;
    private const double MostReach = 1e12;

    /// <summary>New places, the most promising first.</summary>
    /// <param name="round">The number of the round.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="chance">A number uniform between 0 and 1.</param>
    public IEnumerable<double> Places(int round, int count, double chance)
    {
        if (Line.Count == 1)
        {
            return Fresh(Ground.Span(Variable)).Take(2);
        }

        double?[] favourites = (round % Cycle) switch
        {
            0 => [Beyond(), Golden(), Vertex()],
            _ => [Beyond(), Vertex()],
        };
        return Fresh(favourites.OfType<double>().Concat(Middles(count, chance))).Take(count);
    }

    private IEnumerable<double> Fresh(IEnumerable<double> places)
    {
        var self = this;
        return places.Select(Allowed).Where(place => !self.Line.Has(place)).Distinct();
    }

    private double Allowed(double place) => Ground.Nearest(Variable, place);

    /// <summary>Past an end whose value alone is lowest, as far as the parabola through the last three points leads.</summary>
    private double? Beyond()
    {
        var (best, last) = (Line.Lowest, Line.Count - 1);
        var inward = best == 0 ? 1 : -1;
        if ((best != 0 && best != last) || Line.Values[best + inward] == 0)
        {
            return null;
        }

        var (end, span) = (Line.Places[best], Line.Places[last] - Line.Places[0]);
        var parabola = Line.Count > 2 ? Line.Through(best, best + inward, best + 2 * inward) : default;
        var place = parabola.HasMinimum && parabola.Least < -Noise
            ? Math.Clamp(parabola.Vertex, end - MostGrowth * span, end + MostGrowth * span)
            : end - inward * span;
        return span < MostReach * Ground.Deviations[Variable] ? place : null;
    }

    /// <summary>A dip must lie below both its neighbours. At the edge of a step, parabolas would promise a gain for ever.</summary>
    private double? Vertex()
    {
        ReadOnlySpan<double> values = Line.Values;
        var (place, least) = (default(double?), -Noise);
        for (var k = 1; k < values.Length - 1; k++)
        {
            if (values[k] + Noise < Math.Min(values[k - 1], values[k + 1]) && Dip(k) is { HasMinimum: true } dip
                && dip.Least < least && !Line.Has(Allowed(dip.Vertex)))
            {
                (place, least) = (dip.Vertex, dip.Least);
            }
        }

        return place;
    }

    /// <summary>
    /// Through a point and its neighbours; but as in Brent's method, through a nearer and lower pair on one side if its vertex lies
    /// between those.
    /// </summary>
    private Parabola Dip(int k)
    {
        var side = Line.Values[k - 1] < Line.Values[k + 1] ? -1 : 1;
        var next = k + 2 * side;
        return (uint)next < (uint)Line.Count && Line.Values[next] < Line.Values[k - side]
            && Math.Abs(Line.Places[next] - Line.Places[k]) < Math.Abs(Line.Places[k - side] - Line.Places[k])
            && Line.Through(k, k + side, next) is { HasMinimum: true } near
            && near.Vertex > Line.Places[k - 1] && near.Vertex < Line.Places[k + 1]
            ? near
            : Line.Through(k, k - 1, k + 1);
    }

    private double? Golden()
    {
        var best = Line.Lowest;
        var (left, right) = (Math.Max(best - 1, 0), Math.Min(best + 1, Line.Count - 1));
        var at = Line.Places[best];
        var wider = at - Line.Places[left] > Line.Places[right] - at ? left : right;
        return Line.Values[wider] > Noise && Splits(Math.Min(best, wider)) ? at + GoldenSection * (Line.Places[wider] - at) : null;
    }

    /// <summary>
    /// The middles of the easiest intervals. STEP's difficulty is the curvature of the parabola through both ends that just reaches
    /// a new record.
    /// </summary>
    private IEnumerable<double> Middles(int count, double chance)
    {
        var depth = Noise + PartOfHeight * Line.Values.Where(double.IsFinite).Average();
        var difficulties = new double[Line.Count - 1];
        for (var k = 0; k < difficulties.Length; k++)
        {
            var (lower, higher) = (Math.Min(Line.Values[k], Line.Values[k + 1]), Math.Max(Line.Values[k], Line.Values[k + 1]));
            var rise = Math.Sqrt(lower + depth) + Math.Sqrt((double.IsFinite(higher) ? higher : lower) + depth);
            difficulties[k] = Splits(k) ? rise / (Line.Places[k + 1] - Line.Places[k]) : double.PositiveInfinity;
        }

        for (var taken = 0; taken <= count && Numerics.Vectors.Min(difficulties) < double.PositiveInfinity; taken++)
        {
            var k = Array.IndexOf(difficulties, Numerics.Vectors.Min(difficulties));
            difficulties[k] = double.PositiveInfinity;
            yield return Line.Places[k] + (0.5 + Jitter * (2 * chance - 1)) * (Line.Places[k + 1] - Line.Places[k]);
        }
    }

    private bool Splits(int k)
    {
        var (from, to) = (Line.Places[k], Line.Places[k + 1]);
        return to - from > (Ground.IsWhole(Variable) ? 1 : LeastWidth * Math.Max(Ground.Deviations[Variable], Math.Abs(from)));
    }
}
