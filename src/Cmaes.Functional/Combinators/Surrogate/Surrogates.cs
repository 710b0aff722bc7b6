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
    public static Strategy WithSurrogate(this Strategy strategy, int batch = 1) => strategy.Modelled(batch, ModelUse.Always);

    /// <summary>
    /// <see cref="WithSurrogate"/> while it earns its keep. The model is dropped on a plateau, and once it saves no evaluation of a generation, as on
    /// rugged ground. It is taken back when it ranks a generation well that it has not seen. While it is dropped, the search is the inner strategy's own.
    /// </summary>
    /// <param name="strategy">The strategy, of at most 500 variables.</param>
    /// <param name="batch">The fewest points to ask for in a round, while the generation has that many left.</param>
    /// <param name="trusted">Whether the model is used from the start, or only once it has ranked a generation well.</param>
    /// <exception cref="ArgumentException">There are too many variables, the batch is below 1, or a combinator of your own stands around restarts.</exception>
    public static Strategy WithSurrogateOnTrial(this Strategy strategy, int batch = 1, bool trusted = true) =>
        strategy.Modelled(batch, trusted ? ModelUse.UntilDisproven : ModelUse.OnceProven);

    private static Strategy Modelled(this Strategy strategy, int batch, ModelUse use)
    {
        Require.That(batch, batch >= 1, "at least 1");
        if (Require.NotNull(strategy).Dimension > MostVariables)
        {
            throw new ArgumentException(
                Invariant($"WithSurrogate takes at most {MostVariables} variables, not {strategy.Dimension}, ") +
                "as fitting its model takes O(n³) time an evaluation. Leave it out, or search over fewer variables.",
                nameof(strategy));
        }

        var modelled = strategy.Change<SurrogateStrategy>(earlier => earlier with { Batch = batch, Use = use })
            .IfNone(() => strategy.Wrap(inner => new SurrogateStrategy(inner, batch, use)));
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

/// <summary>When the model is used. The numbers are stored.</summary>
internal enum ModelUse
{
    Always = 0,
    UntilDisproven = 1,
    OnceProven = 2,
}

internal sealed record SurrogateStrategy(Strategy Inner, int Batch, ModelUse Use) : Combinator(Inner)
{
    public override string Name => Use == ModelUse.Always ? "WithSurrogate" : "WithSurrogateOnTrial";

    public override Place Place => Place.Surrogate;

    /// <summary>The constraints that the inner strategy ranks by, if any.</summary>
    public ConstrainedStrategy? Constraints => Inner.Layers().OfType<ConstrainedStrategy>().FirstOrDefault();

    protected override Snapshot Settings =>
        Use == ModelUse.Always ? Snapshot.Empty.With("batch", Batch) : Snapshot.Empty.With("batch", Batch).With("use", (int)Use);

    public override State Start(RandomKey random) => new SurrogateState(this, random);
}
