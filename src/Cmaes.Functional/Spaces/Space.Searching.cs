using LanguageExt;

namespace Cmaes.Functional;

public sealed partial class Space<T>
{
    /// <summary>Searches for the lowest value. No value of the space is evaluated twice, unless the search is noisy.</summary>
    /// <param name="objective">The function. NaN means that it failed there.</param>
    /// <param name="budget">The most evaluations, those in the journal included.</param>
    /// <param name="seed">The same seed gives the same run.</param>
    /// <param name="options">The strategy, the journal, progress and more.</param>
    /// <param name="cancellationToken">Ends the search with the best so far.</param>
    /// <exception cref="ArgumentException">The query cannot be searched, or the budget is below 1.</exception>
    /// <exception cref="EvaluationException">The objective or a constraint threw.</exception>
    /// <exception cref="StorageException">The journal cannot be used.</exception>
    public Solution<T> Minimize(
        Func<T, double> objective, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Minimize(ToEvaluator(objective, options?.Workers ?? 1), budget, seed, options, cancellationToken);

    /// <inheritdoc cref="Minimize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Solution<T> Minimize(
        Func<T, TrialInfo, double> objective, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Minimize(ToEvaluator(objective, options?.Workers ?? 1), budget, seed, options, cancellationToken);

    /// <inheritdoc cref="Minimize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Solution<T> Minimize(
        Evaluator evaluator, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(evaluator, budget, seed, options ?? new(), maximize: false, cancellationToken);

    /// <inheritdoc cref="Minimize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Task<Solution<T>> MinimizeAsync(
        Evaluator evaluator, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(evaluator, budget, seed, options ?? new(), maximize: false, cancellationToken);

    /// <summary>Searches for the highest value. Values and a target keep the objective's own sign.</summary>
    /// <inheritdoc cref="Minimize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Solution<T> Maximize(
        Func<T, double> objective, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Maximize(ToEvaluator(objective, options?.Workers ?? 1), budget, seed, options, cancellationToken);

    /// <inheritdoc cref="Maximize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Solution<T> Maximize(
        Func<T, TrialInfo, double> objective, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Maximize(ToEvaluator(objective, options?.Workers ?? 1), budget, seed, options, cancellationToken);

    /// <inheritdoc cref="Maximize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Solution<T> Maximize(
        Evaluator evaluator, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(evaluator, budget, seed, options ?? new(), maximize: true, cancellationToken);

    /// <inheritdoc cref="Maximize(Func{T, double}, long, long, SpaceOptions?, CancellationToken)"/>
    public Task<Solution<T>> MaximizeAsync(
        Evaluator evaluator, long budget, long seed = 0, SpaceOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(evaluator, budget, seed, options ?? new(), maximize: true, cancellationToken);

    /// <summary>The search as an ordinary strategy over this space's points, to step, save or stream. It has ended once the budget is spent.</summary>
    /// <param name="budget">The most evaluations. A checkpoint or a journal goes on under a larger one.</param>
    /// <param name="options">What shapes the search counts here. Put combinators in its <c>Strategy</c>; only Maximizing and Injecting go outside.</param>
    /// <exception cref="ArgumentException">The query cannot be searched, or the budget is below 1.</exception>
    public Strategy Search(long budget, SpaceOptions? options = null) => Layout.Search(budget, options ?? new());

    /// <summary>The search's first state, with all that the options' journal holds, and that journal open for writing.</summary>
    /// <returns>The study, or an error that says why the journal cannot be used. Its code is a <see cref="StorageFault"/>.</returns>
    /// <exception cref="ArgumentException">The query cannot be searched, or the budget is below 1.</exception>
    public Fin<Study> Open(long budget, long seed = 0, SpaceOptions? options = null, bool maximize = false) =>
        Stored.Attempt($"The journal '{options?.Journal}' cannot be opened.", () => Study.Open(Layout.Search(budget, options ?? new()), seed, options?.Journal, maximize));

    /// <summary>A streaming search as its journal stands, with the trials under way. It works while a search writes the journal.</summary>
    /// <param name="seed">The search's seed.</param>
    /// <param name="options">The search's options. If the journal does not exist yet, the search is at its start.</param>
    /// <param name="maximize">Whether it searches for the highest value.</param>
    /// <returns>The search, or an error that says what is wrong with the file. Its code is a <see cref="StorageFault"/>.</returns>
    /// <exception cref="ArgumentException">The query cannot be searched, or the options name no journal or do not stream.</exception>
    public Fin<Trials> ReplayTrials(long seed, SpaceOptions options, bool maximize = false) =>
        Require.NotNull(options) is { Streaming: true, Journal: { } journal }
            ? Stored.Attempt($"The journal '{journal}' cannot be replayed.", () => Study.Replay(Layout.Search(1, options), seed, journal, maximize))
            : throw new ArgumentException("options must have a Journal, and Streaming set.", nameof(options));

    /// <summary>The trials in a journal and its later parts, as far as they lie in this space. It works while a search writes them.</summary>
    /// <returns>The table, or an error that says what is wrong with the file. Its code is a <see cref="StorageFault"/>.</returns>
    public Fin<TrialTable<T>> ReadTrials(string journal)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(journal);
        var parts = Study.Parts(journal);
        return Stored.Attempt(
            $"The journal '{journal}' cannot be read.", () => new TrialTable<T>(this, EarlierTrials.Read(Layout.Search(1, new()), parts, parts.Length).Rows));
    }

    /// <summary>The result of a search of this space that you ran yourself, in the space's own terms.</summary>
    /// <exception cref="ArgumentException">The result is not of a search of this space.</exception>
    public Solution<T> SolutionOf(Result result) =>
        Require.NotNull(result).Trials is { } trials && result.State.Strategy.Variables.SequenceEqual(Variables)
            ? new(this, result, trials.Rows)
            : throw new ArgumentException("The result is not of a search of this space. Run the strategy that its Search gives.", nameof(result));

    private static Stop StopOf(Study study, SpaceOptions options) => (options.Stop ?? Stop.Never) | Stop.Evaluations(study.Budget);

    private Solution<T> Run(Evaluator evaluator, long budget, long seed, SpaceOptions options, bool maximize, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        if (options.Streaming)
        {
            return RunAsync(evaluator, budget, seed, options, maximize, token).GetAwaiter().GetResult();
        }

        using var study = Open(budget, seed, options, maximize).OrThrow();
        var (recording, stop) = (study.Recording(evaluator, options), StopOf(study, options));
        return SolutionOf(maximize
            ? study.Start.Maximize(recording, stop, options.Progress, options.TimeLimit, token)
            : study.Start.Minimize(recording, stop, options.Progress, options.TimeLimit, token));
    }

    private async Task<Solution<T>> RunAsync(Evaluator evaluator, long budget, long seed, SpaceOptions options, bool maximize, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        using var study = Open(budget, seed, options, maximize).OrThrow();
        var (recording, stop) = (study.Recording(evaluator, options), StopOf(study, options));
        var search = (options.Streaming, maximize) switch
        {
            (true, true) => study.Start.MaximizeStreamingAsync(recording, options.Workers, stop, options.Progress, options.TimeLimit, token),
            (true, false) => study.Start.MinimizeStreamingAsync(recording, options.Workers, stop, options.Progress, options.TimeLimit, token),
            (false, true) => study.Start.MaximizeAsync(recording, stop, options.Progress, options.TimeLimit, token),
            (false, false) => study.Start.MinimizeAsync(recording, stop, options.Progress, options.TimeLimit, token),
        };
        return SolutionOf(await search.ConfigureAwait(false));
    }
}
