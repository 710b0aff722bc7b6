namespace Cmaes.Functional;

/// <summary>Chooses among the <see cref="Moves"/>. Each is used as often as it has lately paid.</summary>
/// <param name="Yields">For each move, the recent volume that a point of it added, as a share of the front's extent.</param>
internal readonly record struct Filler(Vec Yields)
{
    private const double YieldRate = 0.03;

    /// <summary>Each move counts as if it yielded this share of the total besides, so that none is forgotten.</summary>
    private const double Allowance = 0.1;

    public static Filler Fresh { get; } = new(Vec.Filled((int)Move.Outward + 1, 0));

    /// <summary>About the volume that the next point will add.</summary>
    public double Yield => Yields.Max() > 0 ? Yields.Dot(Yields) / Yields.Sum() : 0;

    public static Filler Restore(Snapshot saved) =>
        new(Require.Each(saved.GetVec("yields", Fresh.Yields.Count), yield => yield is >= 0 and <= 1, "from 0 to 1", "yields"));

    public Snapshot Save() => Snapshot.Empty.With("yields", Yields);

    public Move Choose(RandomKey random)
    {
        var total = Yields.Sum();
        var allowance = total > 0 ? Allowance * total : 1;
        var left = random.Uniform() * (total + Yields.Count * allowance);
        var move = 0;
        while (move < Yields.Count - 1 && (left -= Yields[move] + allowance) > 0)
        {
            move++;
        }

        return (Move)move;
    }

    public Filler After(Move move, double gain)
    {
        var yields = Yields.ToArray();
        yields[(int)move] += YieldRate * (Math.Min(gain, 1) - yields[(int)move]);
        return new(Vec.Own(yields));
    }
}
