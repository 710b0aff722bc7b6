namespace Cmaes.Functional;

/// <summary>Measures costs from the reference point, in units of the front's extent, so that the objectives' own units and offsets drop out.</summary>
/// <param name="Reference">The costs that map to 0. Better ones are negative.</param>
/// <param name="Units">What counts as 1 in each objective.</param>
internal readonly record struct Yardstick(Vec Reference, Vec Units)
{
    /// <summary>How far a reference point that nobody gave lies beyond the worst non-dominated values, in their ranges. With less, a front grows outward slowly.</summary>
    private const double Margin = 1;

    /// <summary>Two objectives get a third with this value, which makes an area a volume.</summary>
    private const double Flat = -1;

    /// <param name="reference">The given reference costs, or none.</param>
    /// <param name="frontier">The non-dominated points; at least one.</param>
    /// <param name="leastUnits">Takes over while the front has no extent, or lies beyond the reference point. It may be empty.</param>
    public static Yardstick Of(Vec reference, Frontier frontier, Vec leastUnits = default)
    {
        var ends = frontier.Ends(reference);
        var far = reference.Count > 0 ? reference : frontier.Nadir();
        var units = Vec.Generate(far.Count, j =>
        {
            var extent = far[j] - ends[j].Values[j];
            var unit = Math.Max(extent, leastUnits.Count > 0 ? leastUnits[j] : 0);
            return Math.Min(unit > 0 ? unit : extent < 0 ? -extent : far[j] != 0 ? Math.Abs(far[j]) : 1, double.MaxValue);
        });
        return new(reference.Count > 0 ? reference : far.PlusScaled(Margin, units).Map(cost => Math.Min(cost, double.MaxValue)), units);
    }

    public Corner Measure(Vec costs) => new(
        (costs[0] - Reference[0]) / Units[0],
        (costs[1] - Reference[1]) / Units[1],
        costs.Count > 2 ? (costs[2] - Reference[2]) / Units[2] : Flat);

    public OpenRegion RegionOf(IEnumerable<Vec> costs) => new(costs.Select(Measure), Units.Count > 2 ? double.NegativeInfinity : Flat);

    /// <summary>A volume in the objectives' own units.</summary>
    public double InOwnUnits(double volume) => Units.Aggregate(volume, (product, unit) => product * unit);
}

/// <summary>Costs as a <see cref="Yardstick"/> measures them.</summary>
internal readonly record struct Corner(double X, double Y, double Z)
{
    /// <summary>Whether it dominates the reference point.</summary>
    public bool Counts => X < 0 && Y < 0 && Z < 0;

    public double SquaredDistanceTo(Corner other) =>
        (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y) + (Z - other.Z) * (Z - other.Z);
}
