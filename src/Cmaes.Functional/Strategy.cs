using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A recipe for a search. <see cref="Start(long)"/> turns it into the first <see cref="State"/>.</summary>
/// <remarks>Derive from this for an algorithm of your own, or from <see cref="Combinator"/> to wrap another strategy.</remarks>
public abstract record Strategy
{
    /// <summary>A short name, such as "Full". Checkpoints store it, so keep it stable.</summary>
    public abstract string Name { get; }

    /// <summary>What the search starts from, in the user's coordinates.</summary>
    public abstract Setup Setup { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension => Setup.Dimension;

    /// <summary>The names of the strategy and the combinators around it, innermost first, such as "Full.Within.Bipop".</summary>
    public virtual string Description => Name;

    /// <summary>Whether its states take higher values to be better, which is so if the outermost combinator is <c>Maximizing</c>.</summary>
    public bool Maximizes => NegatesValues;

    /// <summary>The bounds and integer variables that it keeps to, as far as no opaque combinator hides them.</summary>
    public virtual Domain Domain => new(Dimension);

    /// <summary>The name and range of each variable; empty where they have none, as in a search over plain vectors.</summary>
    public virtual IReadOnlyList<Variable> Variables => [];

    /// <summary>What is asked of several objectives; null if there is one.</summary>
    internal virtual Goals? Goals => null;

    /// <summary>The most evaluations of the whole search, where the strategy or one inside it was made with a budget.</summary>
    internal virtual long? EvaluationCap => null;

    /// <summary>What a journal keeps for later searches over changed variables; null where the variables have no names.</summary>
    internal virtual Snapshot? JournalNotes => null;

    /// <summary>Whether high values are the better in the only objective, or in the first of several.</summary>
    internal bool PrefersHighValues => Maximizes || Goals is { MaximizesFirst: true };

    /// <summary>Whether something was chosen for its low values, so that this strategy must not be turned to maximizing.</summary>
    internal bool PresumesMinimizing { get; init; }

    /// <summary>Whether its states are told the objective's values, and tell the inner state their negatives.</summary>
    protected virtual bool NegatesValues => false;

    /// <summary>The choices, other than <see cref="Setup"/>, that shape a run. A saved state is refused by a strategy with other ones.</summary>
    protected virtual Snapshot Settings => Snapshot.Empty;

    /// <summary>The same strategy with another setup of the same dimension.</summary>
    public abstract Strategy WithSetup(Setup setup);

    /// <summary>The same strategy over some of its variables, by which bounds leave out the fixed ones; none if it cannot be rebuilt so.</summary>
    /// <param name="variables">The zero-based variables that stay, ascending.</param>
    public virtual Option<Strategy> Over(IReadOnlyList<int> variables) => default;

    /// <summary>
    /// The point if it satisfies the constraints, or else a feasible one near it; none if that cannot be told or found. It may call the constraint
    /// functions thousands of times, and never the objective.
    /// </summary>
    public virtual Option<Vec> FeasibleNear(Vec point) => point;

    /// <summary>A point as results and errors show it: with the names of <see cref="Variables"/>, if there are any.</summary>
    public virtual string Describe(Vec point) => point.ToString();

    /// <summary>The first state. The same seed and objective values give the same run, bit for bit.</summary>
    public State Start(long seed = 0) => Start(RandomKey.FromSeed(seed));

    /// <summary>The first state, drawing all its randomness from <paramref name="random"/>.</summary>
    public abstract State Start(RandomKey random);

    /// <summary>The state that <see cref="State.ToSnapshot"/> was called on.</summary>
    /// <exception cref="InvalidDataException">The snapshot is of another strategy, dimension or setting, or is malformed. The message says which.</exception>
    public State Restore(Snapshot snapshot)
    {
        RequireSameAs(Require.NotNull(snapshot).GetChild("strategy"));
        try
        {
            return Start(new RandomKey { Key = (ulong)snapshot.GetInteger("random") }).Resume(snapshot);
        }
        catch (ArgumentException impossible)
        {
            throw new InvalidDataException($"The saved state holds an impossible value: {impossible.Message}", impossible);
        }
    }

    /// <inheritdoc/>
    public sealed override string ToString() =>
        Invariant($"{Description} (n = {Dimension}, λ = {Setup.PopulationSize}, σ = {Setup.Sigma}, from {Setup.Mean})");

    /// <summary>Fills in what a population needs before any layer judges it: its constraint values and violations.</summary>
    /// <remarks>The outermost state calls it first, with the user's points. It must return a population that has its violations as it is.</remarks>
    protected internal virtual Population Measure(Population population) =>
        !population.HasConstraints || population.Violations.Count > 0
            ? population
            : throw new ArgumentException("Constraint values were told to a strategy that would ignore them. Declare them with SubjectToOutcomes.", nameof(population));

    /// <summary>The variables that do not exist at a point, although it has a place for them.</summary>
    internal virtual ValueList<int> AbsentAt(Vec point) => [];

    /// <summary>What must be the same for a stored run to go on with this strategy.</summary>
    internal virtual Snapshot Identity() => Snapshot.Empty
        .With("description", Description)
        .With("dimension", Dimension)
        .With("settings", Settings)
        .With("setup", Setup.Save());

    /// <summary>Throws <see cref="InvalidDataException"/>, naming the first difference, unless <paramref name="stored"/> is this strategy's identity.</summary>
    internal void RequireSameAs(Snapshot stored)
    {
        if (stored.GetText("description") is var description && description != Description)
        {
            var remedy = description == $"{Description}.Maximizing" ? "Give strategy.Maximizing(), which Maximize runs" : "Give the strategy that made it";
            throw new InvalidDataException($"It was saved from another strategy: {description}, not {Description}. {remedy}.");
        }

        if (stored.GetInteger("dimension") is var dimension && dimension != Dimension)
        {
            throw new InvalidDataException(Invariant($"It was saved in another dimension: {dimension}, not {Dimension}. Give the strategy that made it."));
        }

        if (Differences(stored, Identity()).FirstOrDefault() is { } difference)
        {
            throw new InvalidDataException($"It was saved from another strategy: {difference}. Give the strategy that made it.");
        }
    }

    // Only stored fields count, so that a setting added in a later release does not lock out older files.
    private static IEnumerable<string> Differences(Snapshot stored, Snapshot given) =>
        stored.Fields.SelectMany(field => (field.Value, given.Find(field.Name)) switch
        {
            (Snapshot left, Snapshot right) => Differences(left, right),
            (ValueList<Snapshot> left, ValueList<Snapshot> right) when left.Count == right.Count =>
                Enumerable.Zip(left, right, Differences).SelectMany(found => found),
            var (left, right) when left.Equals(right) => [],
            var (left, right) => [Invariant($"its {field.Name} is {left}, not {right ?? "unset"}")],
        });
}
