namespace Cmaes.Functional;

/// <summary>Running a search without waiting for a round's slowest point. <see cref="Trials"/> is the pure value under it.</summary>
/// <remarks>
/// The order in which evaluations finish shapes the run, so a seed alone does not repeat it. A journal, added to the evaluator last, replays
/// and resumes it. When the search stops before its budget is spent, the trials under way are cancelled, and those that still finish count.
/// </remarks>
public static class Streaming
{
    /// <summary>Searches for the lowest value, and starts the next trial whenever one finishes.</summary>
    /// <param name="strategy">The search.</param>
    /// <param name="evaluator">It is given one point in each call, and up to <paramref name="workers"/> calls at once.</param>
    /// <param name="workers">
    /// The most trials under way at a time. A lower degree or concurrency that the evaluator was given still holds. A smaller population grows
    /// to this size, unless you chose it.
    /// </param>
    /// <param name="stop">It is tested after each trial. A budget is spent to the last evaluation, and never passed.</param>
    /// <param name="seed">The seed of the samples.</param>
    /// <param name="progress">It is given the state after each round. One that takes <see cref="SearchProgress"/> too is given that after each trial instead.</param>
    /// <param name="timeLimit">When to stop at the latest.</param>
    /// <param name="cancellationToken">Ends the search with the best so far.</param>
    /// <exception cref="ArgumentException">The number of workers is not from 1 to 100,000, or the strategy is maximizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Task<Result> MinimizeStreamingAsync(
        this Strategy strategy, Evaluator evaluator, int workers, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Require.NotNull(strategy).Start(seed).MinimizeStreamingAsync(evaluator, workers, stop, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a state without waiting. With a journal, give the state that the journal began at.</summary>
    /// <exception cref="ArgumentException">The number of workers is not from 1 to 100,000, or the state is maximizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Task<Result> MinimizeStreamingAsync(
        this State state, Evaluator evaluator, int workers, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Run(SearchExtensions.Facing(state, maximizing: false), evaluator, workers, stop ?? Stop.Never, progress, timeLimit, cancellationToken);

    /// <summary>Searches for the highest value, and starts the next trial whenever one finishes.</summary>
    /// <exception cref="ArgumentException">The number of workers is not from 1 to 100,000.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Task<Result> MaximizeStreamingAsync(
        this Strategy strategy, Evaluator evaluator, int workers, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        strategy.Maximizing().Start(seed).MaximizeStreamingAsync(evaluator, workers, stop, progress, timeLimit, cancellationToken);

    /// <summary>Goes on from a state of a <see cref="Maximization.Maximizing"/> strategy without waiting.</summary>
    /// <exception cref="ArgumentException">The number of workers is not from 1 to 100,000, or the state is minimizing.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static Task<Result> MaximizeStreamingAsync(
        this State state, Evaluator evaluator, int workers, Stop? stop = null,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        Run(SearchExtensions.Facing(state, maximizing: true), evaluator, workers, stop ?? Stop.Never, progress, timeLimit, cancellationToken);

    private static Task<Result> Run(
        State start, Evaluator evaluator, int workers, Stop stop, IProgress<State>? progress, TimeLimit? limit, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        Trials.CheckedWorkers(workers);
        return Task.Run(RunAsync, CancellationToken.None);

        async Task<Result> RunAsync()
        {
            using var interruption = new Interruption(limit, token);
            var streamer = new Streamer(start, evaluator, workers, stop, hasTimeLimit: limit is not null);
            var shown = streamer.Trials;
            var reporter = progress is IProgress<SearchProgress> display
                ? new Reporter(display, new(shown.Counted, stop, limit), Reporter.DefaultInterval, limit?.Clock ?? TimeProvider.System)
                : null;
            try
            {
                return await streamer.RunAsync(Show, interruption).ConfigureAwait(false);
            }
            finally
            {
                reporter?.Finish(streamer.Trials.Counted);
            }

            void Show(Trials trials)
            {
                reporter?.See(trials.Counted);
                if (reporter is null && trials.Told != shown.Told)
                {
                    shown = trials;
                    progress?.Report(trials.State);
                }
            }
        }
    }
}
