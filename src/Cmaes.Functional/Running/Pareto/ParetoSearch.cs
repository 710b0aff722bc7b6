namespace Cmaes.Functional;

/// <summary>Two or three functions to optimise together. If one gives NaN or an infinity, the point has failed.</summary>
/// <param name="x">The point. It is valid only during the call, as its buffer is used again.</param>
public delegate Vec MultiObjective(ReadOnlySpan<double> x);

/// <summary>Running a search for several objectives to its front. Each has the direction that <see cref="Tradeoffs.Pareto"/> was given.</summary>
public static class ParetoSearch
{
    /// <summary>Searches for the front until it has settled or <paramref name="stop"/> holds.</summary>
    /// <exception cref="ArgumentException">The budget is below one round, or the objectives are not two or three, or not as many as declared.</exception>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    public static ParetoResult Minimize(
        this ParetoStrategy strategy, MultiObjective objectives, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objectives);
        return strategy.Minimize(Evaluator.Serial(x => Outcome.Of(objectives(x))), stop, seed, progress, timeLimit, cancellationToken);
    }

    /// <summary>Searches for the front with an evaluator, which gives <see cref="Outcome.Of"/> for each point.</summary>
    /// <inheritdoc cref="Minimize(ParetoStrategy, MultiObjective, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static ParetoResult Minimize(
        this ParetoStrategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        SearchExtensions.Minimize(strategy, evaluator, stop, seed, progress, timeLimit, cancellationToken).ToPareto();

    /// <inheritdoc cref="Minimize(ParetoStrategy, Evaluator, Stop?, long, IProgress{State}?, TimeLimit?, CancellationToken)"/>
    public static async Task<ParetoResult> MinimizeAsync(
        this ParetoStrategy strategy, Evaluator evaluator, Stop? stop = null, long seed = 0,
        IProgress<State>? progress = null, TimeLimit? timeLimit = null, CancellationToken cancellationToken = default) =>
        (await SearchExtensions.MinimizeAsync(strategy, evaluator, stop, seed, progress, timeLimit, cancellationToken).ConfigureAwait(false)).ToPareto();

    /// <summary>The front of a search for several objectives, however it was run: from a state, by streaming or over a space.</summary>
    /// <exception cref="ArgumentException">The search had one objective.</exception>
    public static ParetoResult ToPareto(this Result result)
    {
        var goals = Require.NotNull(result).State.Strategy.Goals
            ?? throw new ArgumentException($"{result.State.Strategy.Description} has one objective, and so no front. Apply Pareto to it.", nameof(result));

        // Thinning may have dropped an incumbent from the frontier.
        var (layer, keepsPoints) = (result.State, true);
        while (layer is CombinatorState outer)
        {
            keepsPoints &= ((Combinator)outer.Strategy).Place != Place.Opaque;
            layer = outer.Inner;
        }

        ParetoPoint[] incumbents = layer is ParetoState search ? [.. search.Team.Incumbents] : [];
        var seen = result.Frontier.With(keepsPoints ? incumbents : Tabled(result, goals));
        return new(result, goals, seen, incumbents.Select(incumbent => incumbent.Values));
    }

    /// <summary>The front so far.</summary>
    /// <exception cref="ArgumentException">The search has one objective.</exception>
    public static ParetoResult ToPareto(this State state) => state.ToResult().ToPareto();

    /// <summary>A space's trials, which include those of earlier searches. Those may have had other objectives.</summary>
    private static IEnumerable<ParetoPoint> Tabled(Result result, Goals goals)
    {
        TrialRow[] rows = [.. (result.Trials?.Rows ?? []).Where(row => row is { Violation: 0, Point.Count: > 0, Outcome.FurtherObjectives.Count: 1 or 2 })];
        var count = Math.Max(goals.Count, result.Frontier.Objectives);
        var wanted = count > 0 ? count : rows.Select(row => row.Outcome.FurtherObjectives.Count + 1).LastOrDefault();
        return from row in rows
               where row.Outcome.FurtherObjectives.Count + 1 == wanted
               let costs = goals.CostsOf(row.Outcome, wanted)
               where costs.Count > 0
               select new ParetoPoint(row.Point, costs);
    }
}
