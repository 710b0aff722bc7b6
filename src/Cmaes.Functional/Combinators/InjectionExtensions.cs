namespace Cmaes.Functional;

/// <summary>
/// Combinators that put outside solutions among the samples, as <see cref="Samples.Inject"/> does by hand. They take at most half a round's places.
/// Before a restart combinator they act in every run, and after it once for the whole search.
/// </summary>
public static class InjectionExtensions
{
    /// <summary>Evaluates the start point in the first round, so that the result is never worse than it.</summary>
    public static Strategy EvaluatingStart(this Strategy strategy) => strategy.Wrap(inner => new InjectingStrategy(inner, [], null));

    /// <summary>Evaluates these points in the first rounds. Under bounds or integers, each is first moved to the nearest allowed point.</summary>
    /// <exception cref="ArgumentException">There is no point, or one is not finite or has another dimension.</exception>
    public static Strategy Injecting(this Strategy strategy, params IEnumerable<Vec> points)
    {
        var n = Require.NotNull(strategy).Dimension;
        ValueList<Vec> listed = [.. Require.NotNull(points).Select((point, k) => Require.Point(point, n, Invariant($"points[{k}]")))];
        return listed.Count > 0
            ? strategy.Wrap(inner => new InjectingStrategy(inner, listed, null))
            : throw new ArgumentException("points is empty. Give at least one.", nameof(points));
    }

    /// <summary>Evaluates in every generation the points, if any, that a pure function of the state proposes, such as a gradient step from the mean.</summary>
    public static Strategy Injecting(this Strategy strategy, Func<State, IEnumerable<Vec>> propose) =>
        strategy.Wrap(inner => new InjectingStrategy(inner, [], Require.NotNull(propose)));
}

/// <summary>Injects the listed points, or else what is proposed, or else the start point.</summary>
internal sealed record InjectingStrategy(Strategy Inner, ValueList<Vec> Points, Func<State, IEnumerable<Vec>>? Propose) : Combinator(Inner)
{
    public override string Name => Points.Count == 0 && Propose is null ? "EvaluatingStart" : "Injecting";

    public override Place Place => Place.Search;

    public ValueList<Vec> Listed => Points.Count == 0 && Propose is null ? [Setup.Mean] : Points;

    protected override Snapshot Settings => Snapshot.Empty.With("points", Vec.From(Points.SelectMany(point => point)));

    public override State Start(RandomKey random) => new InjectingState(this, random);
}

internal sealed record InjectingState : CombinatorState
{
    public InjectingState(InjectingStrategy strategy, RandomKey random)
        : base(strategy, random, strategy.Inner.Start(random))
    {
    }

    /// <summary>How many of the listed points have had their turn.</summary>
    private int Done { get; init; }

    /// <summary>Whether this generation has had a round already. Proposals would otherwise displace all the samples of one that takes many.</summary>
    private bool Begun { get; init; }

    private InjectingStrategy Recipe => (InjectingStrategy)Strategy;

    /// <summary>Half the round, or of a generation if the round repeats samples, less the places already taken.</summary>
    private int Room => Math.Max(0, Math.Max(1, Math.Min(Inner.Ask().Count, Innermost.Strategy.Setup.PopulationSize) / 2) - Inner.Ask().Replacements.Count);

    private IEnumerable<Vec> Due => Recipe.Propose is null ? Recipe.Listed.Skip(Done) : Begun ? [] : Recipe.Propose(this);

    protected override Samples Sample() => Due.Take(Room).ToArray() is { Length: > 0 } points ? Inner.Ask().Inject(points) : Inner.Ask();

    protected override State Update(Population population)
    {
        var inner = Inner.Tell(population.For(Inner.Ask()));
        return this with { Inner = inner, Done = Math.Min(Done + Room, Recipe.Listed.Count), Begun = inner.Generation == Inner.Generation };
    }

    protected override Snapshot Save() => Snapshot.Empty.With("done", Done).With("begun", Begun);

    protected override State Restore(Snapshot saved) =>
        this with { Done = (int)saved.GetInteger("done", 0, Recipe.Listed.Count), Begun = saved.GetFlag("begun") };
}
