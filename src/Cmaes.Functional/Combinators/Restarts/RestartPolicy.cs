using LanguageExt;

namespace Cmaes.Functional;

/// <summary>A pure function from the finished runs to the next run, or to none. Derive from it, or pass a lambda to <c>Restart</c>.</summary>
public abstract record RestartPolicy
{
    /// <summary>A short name. Checkpoints store it, so keep it stable.</summary>
    public virtual string Name => "Restart";

    /// <summary>The next run, or none to end the search.</summary>
    /// <param name="finished">The runs so far, oldest first; never empty.</param>
    /// <param name="random">Randomness for this one decision.</param>
    public abstract Option<RunPlan> Next(IReadOnlyList<Run> finished, RandomKey random);
}

/// <summary>How the next run starts. Whatever is left unset is as in the first run.</summary>
public sealed record RunPlan
{
    /// <summary>λ.</summary>
    public int? PopulationSize { get; init; }

    /// <summary>The initial step size.</summary>
    public double? Sigma { get; init; }

    /// <summary>The start point. If unset, it is drawn from the strategy's <see cref="Setup.StartRegion"/> where there is one.</summary>
    public Vec? Start { get; init; }

    /// <summary>The most evaluations that the run may spend, though it always makes its first round. If unset, it goes on until it has ended.</summary>
    public long? Budget { get; init; }

    /// <summary>
    /// If set, up to this many evaluations first go to random points, drawn as start points are, until one is better than the search's best.
    /// The run then starts there, with a smaller σ the longer that took. If none is, it ends without a generation and with the reason of the run before.
    /// <c>Minimize</c> and <c>ToResult</c> spend evaluations on this only if they are given a limit on evaluations, generations or time.
    /// </summary>
    public long? ScoutingBudget { get; init; }
}
