namespace Cmaes.Benchmarks.Coco;

/// <summary>A search by name: a strategy and the combinators around it, innermost first, as in "Full.Bipop".</summary>
/// <param name="Name">As it was written.</param>
/// <param name="Core">Makes the strategy from a mean and a σ.</param>
/// <param name="Around">Applies the combinators, once the protocol has applied its own.</param>
internal sealed record Contender(string Name, Func<Vec, double, Strategy> Core, Func<Strategy, Strategy> Around)
{
    private static readonly Dictionary<string, Func<Strategy, Strategy>> Combinators = new()
    {
        ["WithSurrogate"] = strategy => strategy.WithSurrogate(),
        ["WithLearningRateAdaptation"] = strategy => strategy is CmaStrategy plain
            ? plain.WithLearningRateAdaptation()
            : throw new UsageException("WithLearningRateAdaptation must come right after Full or Cholesky."),
        ["WithSurrogateOnTrial"] = strategy => strategy.WithSurrogateOnTrial(),
        ["WithQuasiNewton"] = strategy => strategy.WithQuasiNewton(),
        ["WithLineSearches"] = strategy => strategy.WithLineSearches(),
        ["SharedRestarts"] = strategy => strategy.SharedRestarts(),
        ["WithoutLineSearches"] = strategy => Without(strategy, AutoParts.LineSearches),
        ["WithoutQuasiNewton"] = strategy => Without(strategy, AutoParts.QuasiNewton),
        ["WithoutSurrogate"] = strategy => Without(strategy, AutoParts.Surrogate),
        ["WithoutSharedRestarts"] = strategy => Without(strategy, AutoParts.SharedRestarts),
        ["Ipop"] = strategy => strategy.Ipop(),
        ["Bipop"] = strategy => strategy.Bipop(),
        ["Restart"] = strategy => strategy.Restart(_ => new RunPlan()),
    };

    public Contender WithSigmaTimes(double factor) => this with { Core = (mean, sigma) => Core(mean, factor * sigma) };

    public static Contender Parse(string name) =>
        name.Split('.') is [var core, .. var rest] && rest.All(Combinators.ContainsKey)
            ? new(name, (mean, sigma) => Strategies.Make(core, mean, sigma), strategy => rest.Aggregate(strategy, (inner, part) => Combinators[part](inner)))
            : throw new UsageException($"There is no search '{name}'. Give a strategy such as Full, then any of .{string.Join(", .", Combinators.Keys)}.");

    private static Strategy Without(Strategy strategy, AutoParts part) =>
        strategy.Layers().Any(layer => layer.Name == "Auto") ? strategy.Without(part) : throw new UsageException($"Without{part} must come after Auto.");
}
