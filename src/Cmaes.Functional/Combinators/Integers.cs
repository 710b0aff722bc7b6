namespace Cmaes.Functional;

/// <summary>The combinator for integer variables.</summary>
public static class Integers
{
    /// <summary>
    /// Gives the objective whole numbers in the variables with these zero-based indices. Their standard deviations are kept from collapsing, so that
    /// the neighbouring values go on being tried. It may stand anywhere among the built-in combinators. A second call adds variables.
    /// </summary>
    /// <exception cref="ArgumentException">There is no index, one is out of range, or a variable's bounds hold no whole number.</exception>
    public static Strategy WithIntegers(this Strategy strategy, params int[] indices)
    {
        var n = Require.NotNull(strategy).Dimension;
        if (Require.NotNull(indices).Length == 0)
        {
            throw new ArgumentException("indices is empty. Give the zero-based index of each integer variable.", nameof(indices));
        }

        foreach (var index in indices)
        {
            Require.That(index, index >= 0 && index < n, Invariant($"a variable's zero-based index, from 0 to {n - 1}"), nameof(indices));
        }

        static IntegerStrategy Around(Strategy inner, IEnumerable<int> all) => new(inner, new Lattice([.. all.Distinct().Order()]));
        return strategy.NotHiding<BoundedStrategy>(nameof(WithIntegers))
            .At(Tier.Integers, inner => inner is IntegerStrategy earlier ? Around(earlier.Inner, earlier.Lattice.Indices.Concat(indices)) : Around(inner, indices))
            .WithWholeBounds();
    }

    /// <summary>The strategy with the bounds of its integer variables moved inward to whole numbers, so that rounding stays inside.</summary>
    internal static Strategy WithWholeBounds(this Strategy strategy) => strategy.At(
        Tier.Integers, part => part is IntegerStrategy { Inner: BoundedStrategy bounded } integers ? integers.Around(Tightened(bounded, integers.Lattice.Indices)) : part);

    private static BoundedStrategy Tightened(BoundedStrategy bounded, ValueList<int> indices)
    {
        var (lower, upper, whole) = (bounded.Box.Lower.ToArray(), bounded.Box.Upper.ToArray(), new bool[bounded.Dimension]);
        foreach (var i in indices)
        {
            (lower[i], upper[i], whole[i]) = Math.Ceiling(lower[i]) <= upper[i]
                ? (Math.Ceiling(lower[i]), Math.Floor(upper[i]), true)
                : throw new ArgumentException(Invariant($"Variable {i} is an integer, but no whole number lies within its bounds {lower[i]} to {upper[i]}. Widen them."));
        }

        return bounded with { Box = new(lower, upper), Whole = new(whole) };
    }
}

/// <summary>The points that are whole in some variables.</summary>
internal sealed record Lattice(ValueList<int> Indices) : IDomain
{
    public void Confine(Span<double> point)
    {
        foreach (var i in Indices.AsSpan())
        {
            point[i] = Math.Round(point[i]) + 0.0; // −0 becomes 0
        }
    }

    public Vec Nearest(Vec point)
    {
        var rounded = point.ToArray();
        Confine(rounded);
        return Vec.Own(rounded);
    }

    /// <summary>An inner point for an outside one. Where it has the mean's whole value, it asks for no step.</summary>
    public Vec Preimage(Vec point, Vec mean)
    {
        var inner = point.ToArray();
        foreach (var i in Indices.AsSpan())
        {
            inner[i] = Math.Round(mean[i]) == point[i] ? mean[i] : point[i];
        }

        return Vec.Own(inner);
    }
}

internal sealed record IntegerStrategy(Strategy Inner, Lattice Lattice) : Combinator(Inner)
{
    public override string Name => "WithIntegers";

    protected override Snapshot Settings => Snapshot.Empty.With("indices", Vec.From(Lattice.Indices.Select(i => (double)i)));

    /// <summary>The least standard deviation of an integer variable (after Marty, Hansen, Auger, Semet and Héron 2024), with μeff taken as λ/4 + 1.</summary>
    public double LeastDeviation => Math.Min(0.2, (Setup.PopulationSize / 4.0 + 1) / Dimension);

    public override State Start(RandomSource random) => new IntegerState(this, random);

    public bool IsFixed(int variable) => Inner is BoundedStrategy { Box: var box } && box.Lower[variable] == box.Upper[variable];
}

internal sealed record IntegerState : ProblemState
{
    public IntegerState(IntegerStrategy strategy, RandomSource random)
        : base(strategy, random, Widened(strategy.Inner.Start(random), strategy))
    {
    }

    public override Distribution Distribution => Rounded(Inner.Distribution);

    private IntegerStrategy Recipe => (IntegerStrategy)Strategy;

    protected override Samples Sample() => new(new ConfinedPoints(Inner.Ask().Source, Recipe.Lattice));

    protected override State Update(Population population) =>
        this with { Inner = Widened(Inner.Tell(population.For(Inner.Ask(), point => Recipe.Lattice.Preimage(point, Inner.Distribution.Mean))), Recipe) };

    private Distribution Rounded(Distribution inner) => inner with { Mean = Recipe.Lattice.Nearest(inner.Mean) };

    private static State Widened(State state, IntegerStrategy strategy)
    {
        var (d, least) = (state.Distribution, strategy.LeastDeviation);
        double[]? factors = null;
        foreach (var i in strategy.Lattice.Indices.AsSpan())
        {
            if (d.Deviation(i) is var deviation && deviation < least && !strategy.IsFixed(i))
            {
                (factors ??= Vec.Filled(strategy.Dimension, 1).ToArray())[i] = Math.Min(least / deviation, 1e100);
            }
        }

        return factors is null ? state : state.Stretch(Vec.Own(factors));
    }
}
