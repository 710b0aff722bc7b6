namespace Cmaes.Functional;

/// <summary>
/// Searches over the free variables alone; the others stay at the start point. Left in, they would slow the search and drive up
/// the condition of C, as nothing selects on them.
/// </summary>
internal sealed record FixingStrategy(Strategy Inner, ValueList<int> Free) : Combinator(Inner)
{
    public override string Name => "Fixing";

    public override Place Place => Place.Bounds;

    /// <summary>Under a strategy that cannot be rebuilt in another dimension, the fixed variables are sampled and ignored.</summary>
    public static Strategy Of(Strategy inner, Folding folding)
    {
        ValueList<int> free = [.. Enumerable.Range(0, inner.Dimension).Where(i => !folding.IsFixed(i))];
        return free.Count > 0 && free.Count < inner.Dimension && inner.Over(free).IsSome ? new FixingStrategy(inner, free) : inner;
    }

    public override State Start(RandomKey random) => new FixingState(this, random, Inner.Over(Free).OrNull()!.Start(random));

    public Vec Reduced(Vec point) => Vec.Generate(Free.Count, k => point[Free[k]]);

    /// <summary>Writes the free variables over a copy of <paramref name="others"/>.</summary>
    public void Embed(ReadOnlySpan<double> free, Vec others, Span<double> point)
    {
        others.AsSpan().CopyTo(point);
        for (var k = 0; k < free.Length; k++)
        {
            point[Free[k]] = free[k];
        }
    }

    public Vec Embedded(Vec free, Vec others)
    {
        var point = Buffers.Fresh(Dimension);
        Embed(free, others, point);
        return Vec.Own(point);
    }
}

internal sealed record FixingState : CombinatorState
{
    public FixingState(FixingStrategy strategy, RandomKey random, State inner)
        : base(strategy, random, inner) =>
        Origins = [.. strategy.Embedded(Vec.Generate(strategy.Free.Count, k => k), Vec.Filled(strategy.Dimension, -1)).Select(origin => (int)origin)];

    public override Distribution Distribution
    {
        get
        {
            var (inner, ones) = (Inner.Distribution, Vec.Filled(Origins.Count, 1));
            var scaling = inner.Scaling.IsUnit ? default : new Scaling(Recipe.Embedded(inner.Scaling.Stored, ones));
            return new(Recipe.Embedded(inner.Mean, Recipe.Setup.Mean), inner.Sigma, scaling, new ShapeView(inner.Shape, Origins, ones));
        }
    }

    private FixingStrategy Recipe => (FixingStrategy)Strategy;

    private ValueList<int> Origins { get; }

    public override State Stretch(Vec factors) => base.Stretch(Recipe.Reduced(Require.Length(factors, Origins.Count)));

    public override State WithMean(Vec mean) => base.WithMean(Recipe.Reduced(mean));

    // The box around this state brings a fixed variable back.
    public override Vec Nearest(Vec point) => point;

    protected override Samples Sample() => Inner.Ask().Map((free, point) => Recipe.Embed(free, Recipe.Setup.Mean, point), Origins.Count);

    protected override State Update(Population population) => this with { Inner = Inner.Tell(population.For(Inner.Ask(), Recipe.Reduced)) };

    protected override Snapshot Save() => Snapshot.Empty;
}
