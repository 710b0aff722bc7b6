namespace Cmaes.Functional;

/// <summary>Finite differences at a point. Slopes and curvatures are per standard deviation, and 0 for a fixed variable.</summary>
/// <param name="Ground">The domain and the units.</param>
/// <param name="Point">Where they are taken.</param>
/// <param name="Spacings">Each variable's step, in standard deviations.</param>
/// <param name="Central">Whether each variable takes two points, which also give its curvature.</param>
internal readonly record struct Differences(Terrain Ground, Vec Point, Vec Spacings, bool Central)
{
    // A shorter step would be mostly the rounding of the variable itself.
    private const double LeastRelativeStep = 1e-13;

    public Samples Points()
    {
        var moves = new List<(int, double)>();
        foreach (var i in Ground.Free.AsSpan())
        {
            var (first, second) = Places(i);
            moves.Add((i, first));
            if (Central)
            {
                moves.Add((i, second));
            }
        }

        return Terrain.Moves(Point, moves);
    }

    /// <summary>
    /// The slopes and the curvatures. Forward differences keep the curvatures that they are given, and are corrected by them.
    /// </summary>
    public (Vec Slopes, Vec Curvatures) From(double value, Vec values, Vec curvatures)
    {
        var (slopes, bends) = (new double[Point.Count], curvatures.ToArray());
        for (var k = 0; k < Ground.Free.Count; k++)
        {
            var i = Ground.Free[k];
            var (first, second) = Places(i);
            var near = (first - Point[i]) / Ground.Deviations[i];
            var far = (second - Point[i]) / Ground.Deviations[i];
            var parabola = Central
                ? Parabola.Through(0, value, near, values[2 * k], far, values[2 * k + 1])
                : new(0, value, (values[k] - value) / near - bends[i] * near / 2, bends[i]);
            (slopes[i], bends[i]) = (parabola.Slope, parabola.Curvature);
        }

        return (Vec.Own(slopes), Vec.Own(bends));
    }

    /// <summary>One step to each side, or at a bound two steps away from it.</summary>
    private (double First, double Second) Places(int i)
    {
        var (x, lower, upper) = (Point[i], Ground.Lower[i], Ground.Upper[i]);
        var step = Math.Min(Math.Max(Spacings[i] * Ground.Deviations[i], LeastRelativeStep * Math.Abs(x)), (upper - lower) / 4);
        return x + step > upper ? (x - step, x - 2 * step) : (x + step, x - step < lower ? x + 2 * step : x - step);
    }
}
