namespace Cmaes.Functional;

/// <summary>What a strategy's combinators declare about the points that the objective may be given.</summary>
public sealed record Domain
{
    private readonly ValueList<int> integers;

    internal Domain(int dimension) =>
        (Lower, Upper) = (Vec.Filled(dimension, double.NegativeInfinity), Vec.Filled(dimension, double.PositiveInfinity));

    /// <summary>Each variable's least value, or −∞.</summary>
    public Vec Lower { get; init; }

    /// <summary>Each variable's greatest value, or +∞.</summary>
    public Vec Upper { get; init; }

    /// <summary>The zero-based variables that take whole values only, ascending.</summary>
    public IReadOnlyList<int> Integers { get => integers; init => integers = [.. Require.NotNull(value).Distinct().Order()]; }
}
