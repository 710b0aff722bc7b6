namespace Cmaes.Functional;

/// <summary>
/// Which places of a state's round must have their own points, and where further points come from. It is a function of the state, and asks
/// nothing of it but its samples under other randomness.
/// </summary>
internal sealed class RoundPlan
{
    private readonly State state;
    private readonly bool[] awaited;
    private readonly int[] free;
    private readonly Lazy<Samples> other;

    public RoundPlan(State state)
    {
        this.state = state;
        other = new(() => Redrawn(0));
        LearnsFromAnyPoint = Has(state, Place.Surrogate);
        awaited = Awaited();
        free = [.. Enumerable.Range(0, Count).Where(place => !awaited[place])];
    }

    public int Count => state.Ask().Count;

    public int AwaitedCount => Count - free.Length;

    /// <summary>Whether a model gains from every evaluation, so that each is told in turn and none is surplus.</summary>
    public bool LearnsFromAnyPoint { get; }

    public bool ComparesGenerations => !LearnsFromAnyPoint && state.Innermost.Strategy is CmaStrategy { StepSizeRule: SuccessRule };

    /// <summary>
    /// The state with a population for this many workers, if a run is about to begin with a smaller one that the user did not choose.
    /// Then a result is seldom more than a generation late, and none is surplus.
    /// </summary>
    public static State Sized(State state, int workers) =>
        state.Innermost is CmaState { Evaluations: 0 } plain
        && plain.Parameters.PopulationSize < workers
        && !state.Strategy.Setup.SizeIsChosen
        && !Has(state, Place.Surrogate)
            ? state.WithInnermost(_ => plain with { Parameters = plain.Parameters with { PopulationSize = workers } })
            : state;

    public bool IsAwaited(int place) => awaited[place];

    /// <summary>The spare point with this index, from 0 on; none if the round has nothing random to draw again.</summary>
    public Vec? Spare(int index)
    {
        if (free.Length == 0)
        {
            return null;
        }

        // A place may hold the same point however often it is drawn, as an injected one does.
        var redrawn = index == 0 ? other.Value : Redrawn(index);
        return Enumerable.Range(0, free.Length)
            .Select(offset => free[(index + offset) % free.Length])
            .Where(place => place < redrawn.Count && redrawn[place] != state.Ask()[place])
            .Select(place => (Vec?)redrawn[place])
            .FirstOrDefault();
    }

    // Repeats measure noise, and a point that no randomness moves is a probe. Both mean something only together with the rest of their round.
    private bool[] Awaited()
    {
        var own = state.Ask();
        var isNoisy = Has(state, Place.Noise);
        var copies = own.CountBy(point => (point[0], point.GetHashCode())).ToDictionary();
        var injected = own.Replacements.Select(replacement => replacement.Index).ToHashSet();
        var leading = StepSizeProbes();
        return [.. own.Select((point, place) => place < leading || ((isNoisy || !IsByChance(point)) && (IsRepeated(point) || IsProbe(point, place))))];

        bool IsRepeated(Vec point) => copies[(point[0], point.GetHashCode())] > 1;
        bool IsProbe(Vec point, int place) => !LearnsFromAnyPoint && !injected.Contains(place) && place < other.Value.Count && other.Value[place] == point;
    }

    /// <summary>How many places it takes to cover the step-size rule's probes. They come first, after what the combinators add.</summary>
    private int StepSizeProbes()
    {
        if (LearnsFromAnyPoint || state.Innermost is not CmaState plain || plain.ProbeCount == 0)
        {
            return 0;
        }

        return plain.ProbeCount + Math.Max(0, Count - plain.Ask().Count);
    }

    // Whole numbers coincide without meaning anything.
    private bool IsByChance(Vec point) => point.All(double.IsInteger) && Has(state, Place.Integers);

    private static bool Has(State state, Place place)
    {
        var layer = state;
        while (layer is CombinatorState outer && ((Combinator)outer.Strategy).Place != place)
        {
            layer = outer.Inner;
        }

        return layer is CombinatorState;
    }

    private Samples Redrawn(int draw) => state.Reseeded(state.Random.For("spare").For(state.Evaluations).For(draw)).Ask();
}
