namespace Cmaes.Functional;

/// <summary>The coordinates of a step: one for each variable that may move, in units of its initial deviation.</summary>
/// <param name="Free">The variables that are neither fixed nor whole.</param>
/// <param name="Units">The unit of each of those.</param>
/// <param name="Box">The bounds of all the variables.</param>
/// <param name="Depths">For each <see cref="Reading.Excess"/>, how far below 0 a step may aim: an equality's tolerance, or else +∞.</param>
internal sealed record StepChart(ValueList<int> Free, Vec Units, Region Box, Vec Depths)
{
    public int Dimension => Box.Lower.Count;

    public int Count => Free.Count;

    public int Sides => Depths.Count;

    public static StepChart Of(Terrain ground, ValueList<Constraint> constraints)
    {
        ValueList<int> free = [.. ground.Free.Where(i => !ground.IsWhole(i))];
        var depths = constraints.SelectMany(constraint => constraint.Tolerance is { } tolerance ? Vec.Filled(2, tolerance) : [double.PositiveInfinity]);
        return new(free, Vec.From(free.Select(i => ground.Deviations[i])), new(ground.Lower, ground.Upper), Vec.From(depths));
    }

    public Vec Moved(Vec point, Vec step)
    {
        var moved = point.ToArray();
        foreach (var (j, i) in Free.Index())
        {
            moved[i] = Math.Clamp(point[i] + step[j] * Units[j], Box.Lower[i], Box.Upper[i]);
        }

        return Vec.Own(moved);
    }

    public Vec Step(Vec from, Vec to) => Vec.Generate(Count, j => (to[Free[j]] - from[Free[j]]) / Units[j]);

    /// <summary>How far a point can move up along each coordinate.</summary>
    public Vec RoomAbove(Vec point) => Step(point, Box.Upper);

    public Vec RoomBelow(Vec point) => Step(Box.Lower, point);

    /// <summary>The size of each coordinate of a point, to which its rounding is in proportion.</summary>
    public Vec Sizes(Vec point) => Vec.Generate(Count, j => Math.Abs(point[Free[j]]) / Units[j]);
}
