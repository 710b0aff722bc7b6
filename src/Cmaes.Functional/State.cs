using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// A search at one moment, as an immutable value. <see cref="Ask"/> says what to evaluate and <see cref="Tell"/> gives the next state.
/// Neither changes this one, so it can be kept, stepped again and shared between threads.
/// </summary>
/// <remarks>
/// A state of your own supplies <see cref="Distribution"/>, <see cref="Sample"/> and <see cref="Update"/>. Counting evaluations, keeping the
/// best point, checking what is told and the termination criteria come with this class.
/// </remarks>
public abstract record State
{
    // A memo of the pure function Sample. It is no part of the value: copies and equality leave it out.
    private Samples? asked;

    /// <summary>A first state.</summary>
    protected State(Strategy strategy, RandomKey random) =>
        (Strategy, Seed, Random, Tally) = (Require.NotNull(strategy), random, random, Tally.For(strategy));

    /// <summary>Copies a state for a <c>with</c> expression.</summary>
    protected State(State original) =>
        (Strategy, Seed, Random, Tally, IsNegated) = (Require.NotNull(original).Strategy, original.Seed, original.Random, original.Tally, original.IsNegated);

    /// <summary>The recipe that this state follows.</summary>
    public Strategy Strategy { get; }

    /// <summary>The distribution that the next samples come from, in the user's coordinates.</summary>
    public abstract Distribution Distribution { get; }

    /// <summary>How many updates have been made, over all runs.</summary>
    public virtual long Generation => Tally.History.Count;

    /// <summary>How many values have been told, over all runs.</summary>
    public long Evaluations => Tally.Evaluations;

    /// <summary>How many of those values were NaN, and why.</summary>
    public Failures Failures => Tally.Failures.Value;

    /// <summary>How many restarts have been made, which is the zero-based number of the current run.</summary>
    public virtual int Restarts => 0;

    /// <summary>The best point told so far, feasible ones first. None until a point has had a value other than NaN or +∞.</summary>
    public Option<Candidate> Best => BestInOwnSign.AsOption();

    /// <summary>Why going on would be a waste, once the strategy's criteria hold. An ended state can still be stepped.</summary>
    public virtual Option<StopReason> Ended => Strategy.Setup.Criteria.TestUnlessPostponed(this).AsOption();

    /// <summary>
    /// Where the best value is mostly luck: the most promising point, with a cautious estimate of the value that this state would be told there.
    /// None where <see cref="Best"/> is the answer.
    /// </summary>
    public virtual Option<Candidate> Estimate => default;

    /// <summary>
    /// How much worse than the value of <see cref="Estimate"/> the truth may still be; +∞ if there is no telling yet. <see cref="Stop.Target"/> goes by
    /// the two. None where values can be trusted, and the target goes by <see cref="Best"/>.
    /// </summary>
    public virtual Option<double> Doubt => default;

    /// <summary>The state under all combinators: the one run that the convergence criteria look at.</summary>
    public virtual State Innermost => this;

    /// <summary>Whether <see cref="WithMean"/> works.</summary>
    public virtual bool CanMove => false;

    /// <summary>The run's randomness. Take <c>Random.For(Generation)</c> for a generation's samples.</summary>
    protected internal RandomKey Random { get; internal init; }

    /// <summary>
    /// Whether <see cref="Ended"/> is the verdict of the setup's criteria and nothing else. A combinator outside then tests them in this state's stead,
    /// on the user's own points and values, and may postpone them. Make it false where you override <see cref="Ended"/>.
    /// </summary>
    protected internal virtual bool EndsByCriteria => false;

    /// <summary>The randomness that the state was started with, by which its files know it even after <see cref="Reseed"/>.</summary>
    internal RandomKey Seed { get; }

    /// <summary>Whether a layer outside negates the objective's values before this one is told them.</summary>
    internal bool IsNegated { get; private init; }

    internal bool SeeksHighValues => IsNegated || Strategy.Maximizes;

    /// <summary>The best point with the objective's own sign.</summary>
    internal Candidate? BestInOwnSign => IsNegated ? Tally.Best?.Negated() : Tally.Best;

    internal Tally Tally { get; init; }

    /// <summary>A recent low value that is the objective's own, at a feasible point. The run must have made an update.</summary>
    internal virtual double LowestValue => Tally.History.Best(0);

    /// <summary>The path p_c, for the criterion TolX; empty where there is none.</summary>
    internal virtual Vec CovariancePath => default;

    /// <summary>The mean of <see cref="Distribution"/>, for which a combinator may not have to make all of that.</summary>
    internal virtual Vec Mean => Distribution.Mean;

    private string MeanText => Strategy.Variables.Count > 0 ? $"({Strategy.Describe(Distribution.Mean)})" : Distribution.Mean.ToString("G6", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>The points to evaluate next. The same state always gives the same samples.</summary>
    public Samples Ask() => Volatile.Read(ref asked) ?? Remember(Sample().AskedBy(this));

    /// <summary>The state after learning from the values of this state's samples, or of as many other points.</summary>
    /// <exception cref="ArgumentException">The population was made from another state's samples, or has the wrong size or dimension.</exception>
    /// <exception cref="EvaluationException">A constraint function threw.</exception>
    public State Tell(Population population)
    {
        var told = Strategy.Measure(Admission.Admit(Require.NotNull(population), this));
        return Told(told);
    }

    /// <summary>The nearest point that the objective may be given: one within the bounds, and whole where it must be.</summary>
    /// <remarks>Injected points are moved there, and a told point that is not there is never <see cref="Best"/>.</remarks>
    /// <exception cref="ArgumentException">The length is not the dimension.</exception>
    public virtual Vec Nearest(Vec point) => Ask().Source.Admitted(Require.Length(point, Ask().Dimension));

    /// <summary>The state with its mean at another point, in the user's coordinates, and all else as it is. Integer variables are rounded.</summary>
    /// <exception cref="ArgumentException">The point is not finite, has another dimension or lies outside the bounds.</exception>
    /// <exception cref="NotSupportedException"><see cref="CanMove"/> is false.</exception>
    public virtual State WithMean(Vec mean) =>
        throw new NotSupportedException($"{GetType().Name} cannot be moved. Derive it from DistributionState, or override WithMean and CanMove.");

    /// <summary>The state with another σ, and all else as it is.</summary>
    /// <exception cref="ArgumentException">It is not between 1e-200 and 1e200.</exception>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override <see cref="Stretch(double)"/>.</exception>
    public virtual State WithSigma(double sigma) => Stretch(Setup.CheckedSigma(sigma) / Distribution.Sigma);

    /// <summary>The state with other randomness from here on, for forks that go their own ways. Its checkpoint still goes by the first seed.</summary>
    public State Reseed(long seed) => Reseeded(RandomKey.FromSeed(seed));

    /// <summary>The same combinators around an edited <see cref="Innermost"/> state.</summary>
    /// <exception cref="ArgumentException">The edit returns a state of another strategy.</exception>
    public virtual State WithInnermost(Func<State, State> edit) =>
        Require.NotNull(edit)(this) is { } edited && edited.Strategy == Strategy
            ? edited
            : throw new ArgumentException("edit must return its argument with changes, not a state of another strategy.", nameof(edit));

    /// <summary>The state with the standard deviation of variable i multiplied by <c>factors[i]</c>.</summary>
    /// <exception cref="ArgumentException">The length is not the dimension, or a factor is not positive and finite.</exception>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override this.</exception>
    public virtual State Stretch(Vec factors) => throw CannotStretch();

    /// <summary>The state with σ multiplied by <paramref name="factor"/>.</summary>
    /// <exception cref="ArgumentException">The factor is not positive and finite.</exception>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override this.</exception>
    public virtual State Stretch(double factor) => throw CannotStretch();

    /// <summary>The whole state as plain data, from which <see cref="Strategy.Restore"/> makes an equal state.</summary>
    /// <exception cref="NotSupportedException">The state is of a user's strategy that does not override <see cref="Save"/>.</exception>
    public Snapshot ToSnapshot()
    {
        var snapshot = Snapshot.Empty
            .With("strategy", Strategy.Identity())
            .With("random", (long)Seed.Key)
            .With("tally", Tally.Save())
            .With("state", Save());
        return SaveAround(Random == Seed ? snapshot : snapshot.With("reseeded", (long)Random.Key));
    }

    /// <summary>Whether both are the same kind of state with equal contents.</summary>
    public virtual bool Equals(State? other) =>
        other is not null && EqualityContract == other.EqualityContract && Random == other.Random && Tally == other.Tally && Strategy == other.Strategy;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Random, Evaluations);

    /// <inheritdoc/>
    public sealed override string ToString() => Invariant(
        $"{Strategy.Description} {{ Generation = {Generation}, Evaluations = {Evaluations}, Sigma = {Distribution.Sigma:G6}, Mean = {MeanText}, Best = {Tally.Best?.Value.ToString("G10", System.Globalization.CultureInfo.InvariantCulture) ?? "none"} }}");

    internal State Resume(Snapshot snapshot)
    {
        var seeded = snapshot.Has("reseeded") ? this with { Random = new() { Key = (ulong)snapshot.GetInteger("reseeded") } } : this;
        var restored = seeded.RestoreAround(snapshot).Restore(snapshot.GetChild("state"));
        return restored with { Tally = Tally.Restore(snapshot.GetChild("tally"), Strategy.Dimension) };
    }

    /// <summary>The update and the tally. The plain state sets both in one copy, which shows in small dimensions.</summary>
    internal virtual State Told(Population told) => Update(told) with { Tally = Tally.After(told, this) };

    /// <summary>What <see cref="Distribution"/> says of these variables, for which a combinator may not have to make all of it.</summary>
    internal virtual Marginal[] Marginals(ValueList<int> variables)
    {
        var all = Distribution;
        return variables.ConvertAll(i => new Marginal(all.Mean[i], all.Deviation(i)));
    }

    internal virtual bool IsPostponed(StopKind kind) => Postpones(kind);

    internal virtual State Negated() => this with { IsNegated = true };

    /// <summary>The state as if it had spent more evaluations, to see whether a budget of its own would end it.</summary>
    internal virtual State Ahead(long evaluations) => Spending(evaluations);

    /// <summary>The state with evaluations counted that it was never told, also in the layer that holds a budget.</summary>
    internal virtual State Charged(long evaluations) => Spending(evaluations);

    /// <summary>Why the next round would pass the budget of a strategy inside, which sees only its own evaluations; null if it fits.</summary>
    internal StopReason? OverCap() => Strategy.EvaluationCap is { } cap && (Evaluations >= cap || Evaluations + Ask().Count > cap)
        ? new(StopKind.Evaluations, Invariant($"The budget of {cap} evaluations has no room for another round. To search on, give a larger one."))
        : null;

    internal virtual State Reseeded(RandomKey random) => this with { Random = random };

    /// <summary>Lets a combinator's state add the state inside it.</summary>
    internal virtual Snapshot SaveAround(Snapshot snapshot) => snapshot;

    internal virtual State RestoreAround(Snapshot snapshot) => this;

    /// <summary>The state as a streaming search should begin with it, for one that then chooses other methods. Trials, not rounds, keep its workers busy.</summary>
    /// <param name="workers">How many trials are expected under way at a time.</param>
    protected internal virtual State Streamed(int workers) => this;

    /// <summary>The points to evaluate next: at least one, and a pure function of this state.</summary>
    protected abstract Samples Sample();

    /// <summary>The next state, as <c>this with { … }</c>. Lower values are better.</summary>
    /// <param name="population">Already checked, and in the order of <see cref="Ask"/>. Points that the user put in stand in for the samples they displaced.</param>
    protected abstract State Update(Population population);

    /// <summary>Whether the run is still making progress that this criterion cannot see, so that it should not end by it yet.</summary>
    protected virtual bool Postpones(StopKind kind) => false;

    /// <summary>Whether the population holds a new <see cref="Best"/>.</summary>
    protected bool IsImprovedBy(Population population) => Tally.IsImprovedBy(Require.NotNull(population), this);

    /// <summary>The fields that this class adds to its base. Override it and <see cref="Restore"/> to take part in checkpoints.</summary>
    protected virtual Snapshot Save() => throw CannotSave();

    /// <summary>This first state with the fields that <see cref="Save"/> wrote.</summary>
    protected virtual State Restore(Snapshot saved) => throw CannotSave();

    private State Spending(long evaluations) => this with { Tally = Tally with { Evaluations = Evaluations + evaluations } };

    private Samples Remember(Samples samples) => Interlocked.CompareExchange(ref asked, samples, null) ?? samples;

    private NotSupportedException CannotSave() => new($"{GetType().Name} cannot be saved or restored. Override Save and Restore in it.");

    private NotSupportedException CannotStretch() => new($"{GetType().Name} cannot be stretched. Override Stretch in it.");
}
