namespace Cmaes.Functional;

/// <summary>
/// The entry points for a function of <c>double[]</c> or <see cref="Vec"/>: a method, a <c>Func</c>, or a lambda that names its parameter's type.
/// It is given a copy of the point, which it may keep. Any other delegate is refused at once with an <see cref="ArgumentException"/>.
/// </summary>
/// <remarks>They take a <see cref="Delegate"/>, as overloads for each <c>Func</c> would stop F# from inferring the parameter of a lambda over a span.</remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1708", Justification = "It takes two extension blocks for members of one name.")]
public static class ArrayObjectives
{
    extension(Cma)
    {
        /// <inheritdoc cref="Cma.Minimize(Objective, Vec, double, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
        public static Result Minimize(
            Delegate objective, Vec start, double sigma, Stop? stop = null, long seed = 0,
            IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
            Cma.Minimize(Adapted(objective), start, sigma, stop, seed, progress, timeLimit, cancellationToken);

        /// <inheritdoc cref="Cma.Maximize(Objective, Vec, double, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
        public static Result Maximize(
            Delegate objective, Vec start, double sigma, Stop? stop = null, long seed = 0,
            IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
            Cma.Maximize(Adapted(objective), start, sigma, stop, seed, progress, timeLimit, cancellationToken);
    }

    extension(Evaluator)
    {
        /// <summary>Calls the objective, which may return an <see cref="Outcome"/>, for one point after the other.</summary>
        public static Evaluator Serial(Delegate objective) => Evaluator.Serial(Simulated(objective));

        /// <summary>Calls the objective, which may return an <see cref="Outcome"/>, on several threads at once.</summary>
        public static Evaluator Parallel(Delegate objective, int? degree = null) => Evaluator.Parallel(Simulated(objective), degree);
    }

    /// <summary>Searches for the lowest value until the strategy has ended or <paramref name="stop"/> holds.</summary>
    public static Result Minimize(
        this Strategy strategy, Delegate objective, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Minimize(Adapted(objective), stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>Searches for the highest value until the strategy has ended or <paramref name="stop"/> holds.</summary>
    public static Result Maximize(
        this Strategy strategy, Delegate objective, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Maximize(Adapted(objective), stop, seed, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a minimizing state.</summary>
    public static Result Minimize(
        this State state, Delegate objective, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        state.Minimize(Adapted(objective), stop, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a maximizing state.</summary>
    public static Result Maximize(
        this State state, Delegate objective, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        state.Maximize(Adapted(objective), stop, progress, timeLimit, cancellationToken);

    /// <summary>The states after each round of evaluations, up to and including the first that has <see cref="State.Ended"/>.</summary>
    public static IEnumerable<TState> Evolve<TState>(
        this TState state, Delegate objective, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default)
        where TState : State => state.Evolve(Adapted(objective), timeLimit, cancellationToken);

    /// <summary>Calls the objective once for each point, in order, on this thread.</summary>
    public static Population Evaluate(this Samples samples, Delegate objective) => Require.NotNull(samples).Evaluate(Adapted(objective));

    /// <summary>Asks for <c>g(x) &lt;= 0</c> from each function.</summary>
    public static Strategy SubjectTo(this Strategy strategy, Delegate constraint, params IEnumerable<Delegate> others) =>
        strategy.SubjectTo(Require.NotNull(others).Prepend(constraint).Select(g => Adapted(g, nameof(constraint))));

    /// <summary>Asks for <c>|h(x)| &lt;= tolerance</c>.</summary>
    public static Strategy SubjectToEquality(this Strategy strategy, Delegate constraint, double tolerance = 1e-6) =>
        strategy.SubjectToEquality(Adapted(constraint, nameof(constraint)), tolerance);

    private static Objective Adapted(Delegate function, string name = "objective") => Require.NotNull(function, name) switch
    {
        Objective f => f,
        Func<ReadOnlySpan<double>, double> f => x => f(x),
        Func<double[], double> f => x => f(x.ToArray()),
        Func<Vec, double> f => x => f(Vec.Of(x)),
        _ => throw new ArgumentException($"{name} is a {function.GetType()}, but must be a Func from double[] or Vec to double.", name),
    };

    private static Simulation Simulated(Delegate function) => function switch
    {
        Func<double[], Outcome> f => x => f(x.ToArray()),
        Func<Vec, Outcome> f => x => f(Vec.Of(x)),
        _ => ThreadedEvaluator.Lift(Adapted(function)),
    };
}
