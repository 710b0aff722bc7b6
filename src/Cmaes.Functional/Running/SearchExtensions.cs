namespace Cmaes.Functional;

/// <summary>Running a search: as a lazy sequence of states, or to its result.</summary>
/// <remarks>
/// A <c>progress</c> is given every state. A <c>timeLimit</c> or a cancelled token ends the search as soon as the calls under way return, and the
/// result is the best so far. If the objective throws, an <see cref="EvaluationException"/> holds the point and the last good state.
/// </remarks>
public static class SearchExtensions
{
    /// <summary>
    /// The states after each round of evaluations, up to and including the first that has <see cref="State.Ended"/>; none if this one has.
    /// The sequence is lazy, and evaluates again each time it is enumerated. The time limit counts from the start of an enumeration.
    /// </summary>
    /// <exception cref="SearchInterruptedException">While enumerating: the token was cancelled or the time ran out.</exception>
    /// <exception cref="EvaluationException">While enumerating: the objective threw.</exception>
    public static IEnumerable<TState> Evolve<TState>(
        this TState state, Evaluator evaluator, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default)
        where TState : State =>
        new Evolution<TState>(Course.From(state, evaluator, timeLimit), Evolution.Loop(state, evaluator, timeLimit, cancellationToken));

    /// <inheritdoc cref="Evolve{TState}(TState, Evaluator, TimeLimit?, CancellationToken)"/>
    public static IEnumerable<TState> Evolve<TState>(
        this TState state, Objective objective, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default)
        where TState : State => state.Evolve(Evaluator.Serial(objective), timeLimit, cancellationToken);

    /// <inheritdoc cref="Evolve{TState}(TState, Evaluator, TimeLimit?, CancellationToken)"/>
    public static IAsyncEnumerable<TState> EvolveAsync<TState>(
        this TState state, Evaluator evaluator, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default)
        where TState : State =>
        new AsyncEvolution<TState>(Course.From(state, evaluator, timeLimit), Evolution.LoopAsync(state, evaluator, timeLimit, cancellationToken));

    /// <summary>Searches for the lowest value until the strategy has ended or <paramref name="stop"/> holds.</summary>
    /// <exception cref="ArgumentException">The budget is below one generation, or the strategy is maximizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Result Minimize(
        this Strategy strategy, Objective objective, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Require.NotNull(strategy).Start(seed).Minimize(objective, stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Minimize(Strategy, Objective, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Result Minimize(
        this Strategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Require.NotNull(strategy).Start(seed).Minimize(evaluator, stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Minimize(Strategy, Objective, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Task<Result> MinimizeAsync(
        this Strategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Require.NotNull(strategy).Start(seed).MinimizeAsync(evaluator, stop, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a state. A budget counts from the beginning of the whole search.</summary>
    /// <exception cref="ArgumentException">The budget is below the first generation of a new search, or the state is maximizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Result Minimize(
        this State state, Objective objective, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        state.Minimize(Evaluator.Serial(objective), stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Minimize(State, Objective, Stop?, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Result Minimize(
        this State state, Evaluator evaluator, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Facing(state, maximizing: false).Evolve(evaluator, timeLimit, cancellationToken).Telling(progress, stop).ToResult(stop);

    /// <inheritdoc cref="Minimize(State, Objective, Stop?, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Task<Result> MinimizeAsync(
        this State state, Evaluator evaluator, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Facing(state, maximizing: false).EvolveAsync(evaluator, timeLimit, cancellationToken)
            .Telling(progress, stop).ToResultAsync(stop, CancellationToken.None);

    /// <summary>Searches for the highest value. The result and <see cref="Stop.Target"/> keep the objective's own sign.</summary>
    /// <exception cref="ArgumentException">The budget is below one generation.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Result Maximize(
        this Strategy strategy, Objective objective, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Maximizing().Start(seed).Maximize(objective, stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Maximize(Strategy, Objective, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Result Maximize(
        this Strategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Maximizing().Start(seed).Maximize(evaluator, stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Maximize(Strategy, Objective, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Task<Result> MaximizeAsync(
        this Strategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Maximizing().Start(seed).MaximizeAsync(evaluator, stop, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a state of a <see cref="Maximization.Maximizing"/> strategy.</summary>
    /// <exception cref="ArgumentException">The budget is below the first generation of a new search, or the state is minimizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Result Maximize(
        this State state, Objective objective, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        state.Maximize(Evaluator.Serial(objective), stop, progress, timeLimit, cancellationToken);

    /// <inheritdoc cref="Maximize(State, Objective, Stop?, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Result Maximize(
        this State state, Evaluator evaluator, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Facing(state, maximizing: true).Evolve(evaluator, timeLimit, cancellationToken).Telling(progress, stop).ToResult(stop);

    /// <inheritdoc cref="Maximize(State, Objective, Stop?, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static Task<Result> MaximizeAsync(
        this State state, Evaluator evaluator, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Facing(state, maximizing: true).EvolveAsync(evaluator, timeLimit, cancellationToken)
            .Telling(progress, stop).ToResultAsync(stop, CancellationToken.None);

    private static IEnumerable<State> Telling(this IEnumerable<State> states, IProgress<State>? progress, Stop? stop) =>
        progress is ConsoleProgress display ? states.Until(stop ?? Stop.Never).Report(display) : progress is null ? states : states.Observe(progress.Report);

    private static IAsyncEnumerable<State> Telling(this IAsyncEnumerable<State> states, IProgress<State>? progress, Stop? stop) =>
        progress is ConsoleProgress display ? states.Until(stop ?? Stop.Never).Report(display) : progress is null ? states : states.Observe(progress.Report);

    internal static State Facing(State state, bool maximizing) =>
        Require.NotNull(state).Strategy.Maximizes == maximizing
            ? state
            : throw new ArgumentException(
                maximizing ? "This state is minimizing. Start it from strategy.Maximizing(), or call Minimize." : "This search is maximizing. Call Maximize.",
                nameof(state));
}
