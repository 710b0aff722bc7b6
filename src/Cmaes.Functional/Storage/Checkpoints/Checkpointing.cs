namespace Cmaes.Functional;

/// <summary>Saving a search as it runs.</summary>
public static class Checkpointing
{
    /// <summary>
    /// The same states, saved with <see cref="Checkpoint.Save(State, string)"/> as they pass: the first, so that a wrong path shows at once;
    /// then one whenever <paramref name="every"/> has gone by; and the last, however the search ends.
    /// </summary>
    public static IEnumerable<TState> WithCheckpoints<TState>(this IEnumerable<TState> states, string path, TimeLimit every)
        where TState : State => states.Observe(Saving<TState>(path, (_, since) => every.Clock.GetElapsedTime(since) >= every.Duration, every.Clock));

    /// <inheritdoc cref="WithCheckpoints{TState}(IEnumerable{TState}, string, TimeLimit)"/>
    public static IAsyncEnumerable<TState> WithCheckpoints<TState>(this IAsyncEnumerable<TState> states, string path, TimeLimit every)
        where TState : State => states.Observe(Saving<TState>(path, (_, since) => every.Clock.GetElapsedTime(since) >= every.Duration, every.Clock));

    /// <summary>The same states, saved as they pass: the first, then one every so many <paramref name="generations"/>, and the last.</summary>
    /// <exception cref="ArgumentException">The number is below 1.</exception>
    public static IEnumerable<TState> WithCheckpoints<TState>(this IEnumerable<TState> states, string path, int generations)
        where TState : State => states.Observe(Saving<TState>(path, generations));

    /// <inheritdoc cref="WithCheckpoints{TState}(IEnumerable{TState}, string, int)"/>
    public static IAsyncEnumerable<TState> WithCheckpoints<TState>(this IAsyncEnumerable<TState> states, string path, int generations)
        where TState : State => states.Observe(Saving<TState>(path, generations));

    private static Func<(Action<TState>, Action<TState>?)> Saving<TState>(string path, int generations)
        where TState : State
    {
        Require.That(generations, generations >= 1, "at least 1");
        return Saving<TState>(path, (passed, _) => passed >= generations, TimeProvider.System);
    }

    /// <param name="path">The file.</param>
    /// <param name="isDue">Takes the generations since the last save, and that save's timestamp.</param>
    /// <param name="clock">Gives the timestamps.</param>
    private static Func<(Action<TState>, Action<TState>?)> Saving<TState>(string path, Func<long, long, bool> isDue, TimeProvider clock)
        where TState : State
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return () =>
        {
            (long Evaluations, long Generation, long Time)? saved = null;
            return (
                state => SaveIf(saved is not { } last || isDue(state.Generation - last.Generation, last.Time), state),
                state => SaveIf(saved?.Evaluations != state.Evaluations, state));

            void SaveIf(bool due, State state)
            {
                if (due)
                {
                    Checkpoint.Save(state, path);
                    saved = (state.Evaluations, state.Generation, clock.GetTimestamp());
                }
            }
        };
    }
}
