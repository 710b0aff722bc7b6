namespace Cmaes.Functional;

/// <summary>The combinator for an objective whose evaluations are the only cost that matters.</summary>
public static class Surrogates
{
    // A fit takes time in proportion to the cube of the number of coefficients, which is 1,001 here.
    private const int MostVariables = 500;

    /// <summary>
    /// Ranks most samples by a linear or quadratic model of the latest evaluations, and injects that model's optimum (after lq-CMA-ES, Hansen 2019).
    /// A generation takes one or more rounds of ask and tell, the most promising samples first, until the model ranks the latest evaluations well.
    /// <see cref="State.Best"/> and <see cref="State.Evaluations"/> know only real evaluations. It may stand anywhere among the built-in combinators.
    /// </summary>
    /// <remarks>Above 40 variables the model has no cross terms. Constraints are modelled too. Each restart begins a new model.</remarks>
    /// <param name="strategy">The strategy, of at most 500 variables.</param>
    /// <param name="batch">The fewest points to ask for in a round, while the generation has that many left. Give the number that you evaluate at once.</param>
    /// <exception cref="ArgumentException">There are too many variables, the batch is below 1, or a combinator of your own stands around restarts.</exception>
    public static Strategy WithSurrogate(this Strategy strategy, int batch = 1)
    {
        Require.That(batch, batch >= 1, "at least 1");
        if (Require.NotNull(strategy).Dimension > MostVariables)
        {
            throw new ArgumentException(
                Invariant($"WithSurrogate takes at most {MostVariables} variables, not {strategy.Dimension}, ") +
                "as fitting its model takes O(n³) time an evaluation. Leave it out, or search over fewer variables.",
                nameof(strategy));
        }

        var modelled = strategy.Change<SurrogateStrategy>(earlier => earlier with { Batch = batch })
            .IfNone(() => strategy.Wrap(inner => new SurrogateStrategy(inner, batch)));
        RequireOneRun(modelled.Layers().OfType<SurrogateStrategy>().First().Inner);
        return modelled;
    }

    /// <summary>Restarts inside would record predicted values as their runs' best, and a surrogate inside would learn from them.</summary>
    private static Strategy RequireOneRun(Strategy strategy) =>
        strategy.Layers().FirstOrDefault(part => part is RestartStrategy or SurrogateStrategy) is { } hidden
            ? throw new ArgumentException(
                $"WithSurrogate cannot wrap {strategy.Description}, as {hidden.Name} would take predictions for evaluations. " +
                "Apply WithSurrogate once, before any restarts.",
                nameof(strategy))
            : strategy;
}

internal sealed record SurrogateStrategy(Strategy Inner, int Batch) : Combinator(Inner)
{
    public override string Name => "WithSurrogate";

    public override Place Place => Place.Surrogate;

    /// <summary>The constraints that the inner strategy ranks by, if any.</summary>
    public ConstrainedStrategy? Constraints => Inner.Layers().OfType<ConstrainedStrategy>().FirstOrDefault();

    protected override Snapshot Settings => Snapshot.Empty.With("batch", Batch);

    public override State Start(RandomKey random) => new SurrogateState(this, random);
}
