namespace Cmaes.Functional;

/// <summary>One strategy on one problem from one seed. Select many in a query, and run them with <see cref="Experiments.Run"/>.</summary>
public sealed record Experiment
{
    /// <summary>Describes the search without running it.</summary>
    /// <param name="strategy">It minimizes, unless it is <see cref="Maximization.Maximizing"/>.</param>
    /// <param name="problem">The objective and its targets.</param>
    /// <param name="seed">The search is that of <c>strategy.Start(seed)</c>.</param>
    /// <param name="budget">The most evaluations. The last round is cut short to meet it exactly.</param>
    /// <exception cref="ArgumentException">The budget is below 1.</exception>
    public Experiment(Strategy strategy, TestProblem problem, long seed, long budget)
    {
        Strategy = Require.NotNull(strategy);
        Problem = Require.NotNull(problem);
        Seed = seed;
        Budget = Require.That(budget, budget >= 1, "at least 1");
        Label = strategy.Description;
        Random = RandomKey.FromSeed(seed);
    }

    /// <summary>What searches.</summary>
    public Strategy Strategy { get; }

    /// <summary>What it searches on.</summary>
    public TestProblem Problem { get; }

    /// <summary>The number of the repetition.</summary>
    public long Seed { get; }

    /// <summary>The most evaluations.</summary>
    public long Budget { get; }

    /// <summary>The strategy's name in tables and plots; its <see cref="Strategy.Description"/> unless set.</summary>
    public string Label { get; init => field = Require.NotNull(value, nameof(Label)); }

    /// <summary>The search's randomness, if it is to depend on more than the seed, such as on the problem's instance.</summary>
    public RandomKey Random { get; init; }

    /// <summary>Searches until the last target is reached, the budget is spent or the strategy has ended.</summary>
    /// <param name="observe">Is given the state after each whole round.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="EvaluationException">The objective threw.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Runtimes Run(Action<State>? observe = null, CancellationToken cancellationToken = default)
    {
        var state = Strategy.Start(Random);
        var hits = new List<long>();
        var spent = 0L;
        while (hits.Count < Problem.Targets.Count && spent < Budget && state.Ended.IsNone)
        {
            var asked = state.Ask();
            var fits = asked.Count <= Budget - spent;
            var affordable = fits ? asked : asked.Pick(Enumerable.Range(0, (int)(Budget - spent)));
            var told = Strategy.Measure(affordable.Evaluate(Problem.Evaluator, cancellationToken));
            Score(told, spent, hits);
            spent += told.Count;
            if (fits)
            {
                state = state.Tell(told);
                observe?.Invoke(state);
            }
        }

        return new(this, spent, [.. hits]);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Label} on {Problem}, n = {Strategy.Dimension}, seed {Seed}");

    private void Score(Population told, long spent, List<long> hits)
    {
        var sign = Strategy.Maximizes ? -1 : 1;
        for (var k = 0; k < told.Count; k++)
        {
            var distance = sign * ((Problem.TrueValue?.Invoke(told.Points[k]) ?? told.Values[k]) - Problem.Optimum);
            while (hits.Count < Problem.Targets.Count && distance <= Problem.Targets[hits.Count] && told.ViolationAt(k) == 0)
            {
                hits.Add(spent + k + 1);
            }
        }
    }
}
