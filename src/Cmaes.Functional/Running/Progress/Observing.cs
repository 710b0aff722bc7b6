namespace Cmaes.Functional;

/// <summary>Watching a search. Each operator is lazy and hands the states on unchanged, so the run is the same with it and without.</summary>
/// <remarks>
/// Progress takes its budget from the search's time limit and from an <c>Until</c> before it, unless another library's operator lies between.
/// </remarks>
public static class Observing
{
    /// <summary>Reports the first state, then at most one for each interval, and finally the last, however the enumeration ends.</summary>
    /// <param name="states">The running search.</param>
    /// <param name="progress">Called on the thread that enumerates.</param>
    /// <param name="interval">The least time between reports; 0.1 s unless given. Zero reports every state.</param>
    /// <param name="clock">Unless given, that of the search's time limit, or else the system's.</param>
    /// <exception cref="ArgumentException">The interval is negative.</exception>
    public static IEnumerable<TState> Report<TState>(
        this IEnumerable<TState> states, IProgress<SearchProgress> progress, TimeSpan? interval = null, TimeProvider? clock = null)
        where TState : State => states.Observe(Reporting<TState>(Course.Of(states), progress, interval, clock));

    /// <inheritdoc cref="Report{TState}(IEnumerable{TState}, IProgress{SearchProgress}, TimeSpan?, TimeProvider?)"/>
    public static IAsyncEnumerable<TState> Report<TState>(
        this IAsyncEnumerable<TState> states, IProgress<SearchProgress> progress, TimeSpan? interval = null, TimeProvider? clock = null)
        where TState : State => states.Observe(Reporting<TState>(Course.Of(states), progress, interval, clock));

    /// <summary>Reports to a <see cref="ConsoleProgress"/> on the standard error stream.</summary>
    public static IEnumerable<TState> ShowProgress<TState>(this IEnumerable<TState> states)
        where TState : State => states.Report(new ConsoleProgress());

    /// <inheritdoc cref="ShowProgress{TState}(IEnumerable{TState})"/>
    public static IAsyncEnumerable<TState> ShowProgress<TState>(this IAsyncEnumerable<TState> states)
        where TState : State => states.Report(new ConsoleProgress());

    /// <summary>Adds each state to a history, which keeps what it has if the search is cancelled or fails.</summary>
    public static IEnumerable<TState> Record<TState>(this IEnumerable<TState> states, RunHistory history)
        where TState : State => states.Observe(Require.NotNull(history).Add);

    /// <inheritdoc cref="Record{TState}(IEnumerable{TState}, RunHistory)"/>
    public static IAsyncEnumerable<TState> Record<TState>(this IAsyncEnumerable<TState> states, RunHistory history)
        where TState : State => states.Observe(Require.NotNull(history).Add);

    private static Func<(Action<TState>, Action<TState>?)> Reporting<TState>(
        Course course, IProgress<SearchProgress> progress, TimeSpan? interval, TimeProvider? clock)
        where TState : State
    {
        ArgumentNullException.ThrowIfNull(progress);
        var pause = Require.That(interval ?? Reporter.DefaultInterval, !(interval < TimeSpan.Zero), "at least 0", nameof(interval));
        return () =>
        {
            var reporter = new Reporter(progress, course, pause, clock ?? course.TimeLimit?.Clock ?? TimeProvider.System);
            return (reporter.See, reporter.Finish);
        };
    }
}
