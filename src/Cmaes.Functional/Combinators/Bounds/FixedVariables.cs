namespace Cmaes.Functional;

/// <summary>
/// Searches over the free variables alone; the others stay at the start point. Left in, they would slow the search and drive up
/// the condition of C, as nothing selects on them.
/// </summary>
internal sealed record FixingStrategy(Strategy Inner, ValueList<int> Free) : Combinator(Inner)
{
    public override string Name => "Fixing";

    /// <summary>A user's own strategy cannot be rebuilt in another dimension, so there the fixed variables are sampled and ignored.</summary>
    public static Strategy Of(Strategy inner, Folding folding) =>
        inner is CmaStrategy or LearningRateStrategy
        && Enumerable.Range(0, inner.Dimension).Where(i => !folding.IsFixed(i)).ToArray() is { Length: > 0 } free && free.Length < inner.Dimension
            ? new FixingStrategy(inner, new(free))
            : inner;

    public override State Start(RandomKey random)
    {
        var setup = new Setup(Reduced(Setup.Mean), Setup.Sigma)
        {
            Scales = Reduced(Setup.Scales),
            PopulationSize = Setup.PopulationSize,
            Criteria = Setup.Criteria,
            Threads = Setup.Threads,
            Negated = Setup.Negated,
        };
        Strategy Over(Strategy part) => part is Combinator wrapper ? wrapper.Around(Over(wrapper.Inner)) : ((CmaStrategy)part).Over(Free, setup);
        return new FixingState(this, random, Over(Inner).Start(random));
    }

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

internal sealed record FixingState : ProblemState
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

    internal override State? MovedTo(Vec mean) => Inner.MovedTo(Recipe.Reduced(mean)) is { } moved ? this with { Inner = moved } : null;

    protected override Samples Sample() => Inner.Ask().Map((free, point) => Recipe.Embed(free, Recipe.Setup.Mean, point), Origins.Count);

    protected override State Update(Population population) => this with { Inner = Inner.Tell(population.For(Inner.Ask(), Recipe.Reduced)) };
}
