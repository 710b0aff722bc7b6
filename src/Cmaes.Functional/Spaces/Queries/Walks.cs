namespace Cmaes.Functional;

/// <summary>Makes a point, from a function that gives each variable's value as it is met. A variable that does not exist there holds its lower bound.</summary>
internal class Filling(Layout layout, Func<int, Variable, double> choose) : Walk
{
    public double[] Point { get; } = layout.Absent.ToArray();

    public sealed override double Value(Variable variable)
    {
        var place = layout.PlaceOf(variable);

        // −0 becomes 0, so that equal points have equal bits.
        var value = choose(place, variable) + 0.0;
        Point[place] = layout.Axes[place].Stored(variable, value);
        return value;
    }
}

/// <summary>Makes the point that a strategy's coordinates stand for.</summary>
internal sealed class Decoding(Layout layout, double[] coordinates)
    : Filling(layout, (place, met) => layout.Axes[place].Value(met, coordinates[place]))
{
    private readonly Layout layout = layout;
    private readonly double[] coordinates = coordinates;

    public override Vec Values(Block block) => Copied(block) is { } first ? Vec.Of(Point.AsSpan(first, block.Count)) : base.Values(block);

    public override void Pass(Block block) => _ = Copied(block) is null ? base.Values(block) : default;

    private int? Copied(Block block)
    {
        if (layout.PlaceOf(block) is not { } first)
        {
            return null;
        }

        coordinates.AsSpan(first, block.Count).CopyTo(Point.AsSpan(first));
        return first;
    }
}

/// <summary>Gives a query the values of a point, which it takes over.</summary>
internal class PointReading(Layout layout, Vec point) : Walk
{
    public sealed override double Value(Variable variable)
    {
        var place = layout.PlaceOf(variable);
        var value = layout.Axes[place].Local(variable, point[place]);
        return variable.Options.Count == 0 ? value
            : variable.Admitted(value)
            ?? throw new ArgumentException(Invariant($"The point holds {point[place]} for '{variable.Name}', which is {variable.Range()}."));
    }

    public sealed override Vec Values(Block block) =>
        layout.PlaceOf(block) is not { } first ? base.Values(block) : block.Count == point.Count ? point : point.Slice(first, block.Count);
}
