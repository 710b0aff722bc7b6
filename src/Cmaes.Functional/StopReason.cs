namespace Cmaes.Functional;

/// <summary>Why a search stopped.</summary>
/// <param name="Kind">The criterion, for programs.</param>
/// <param name="Message">What happened and what to try, for people. Its wording may change between releases.</param>
public sealed record StopReason(StopKind Kind, string Message)
{
    internal const string NoiseAdvice =
        "If the objective is noisy, the best value is luck: take Result.BestRunMean, or better, search with .Noisy(NoiseHandling.Adaptive).";

    /// <summary>The name given to <see cref="Stop.When"/>, or else the name of <see cref="Kind"/>.</summary>
    public string Name { get; init; } = Kind.ToString();

    internal bool PointsToNoise => Message.EndsWith(NoiseAdvice, StringComparison.Ordinal);

    /// <summary>What a combinator postpones it by. Noise is only another reading of the criteria that σ has shrunk.</summary>
    internal StopKind Criterion => Kind == StopKind.Noise ? StopKind.TolX : Kind;

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Message}";

    internal Snapshot Save() => Snapshot.Empty.With("kind", (int)Kind).With("name", Name).With("message", Message);

    internal static StopReason Restore(Snapshot saved) =>
        new((StopKind)saved.GetInteger("kind", 0, int.MaxValue), saved.GetText("message")) { Name = saved.GetText("name") };
}

/// <summary>The criteria that can stop a search. The numbers are stored in checkpoints and never change.</summary>
public enum StopKind
{
    /// <summary>A rule of the user's: <see cref="Stop.When"/>.</summary>
    Custom = 0,

    /// <summary><see cref="Stop.Target"/>.</summary>
    Target = 1,

    /// <summary><see cref="Stop.Evaluations"/>.</summary>
    Evaluations = 2,

    /// <summary><see cref="Stop.Generations"/>.</summary>
    Generations = 3,

    /// <summary><see cref="Stop.TolFun"/> or <see cref="Stop.TolFunRelative"/>.</summary>
    TolFun = 4,

    /// <summary><see cref="Stop.TolX"/> or <see cref="Stop.TolXRelative"/>.</summary>
    TolX = 5,

    /// <summary><see cref="Stop.TolXUp"/>.</summary>
    TolXUp = 6,

    /// <summary><see cref="Stop.NoEffectAxis"/>.</summary>
    NoEffectAxis = 7,

    /// <summary><see cref="Stop.NoEffectCoord"/>.</summary>
    NoEffectCoord = 8,

    /// <summary><see cref="Stop.ConditionCov"/>.</summary>
    ConditionCov = 9,

    /// <summary><see cref="Stop.EqualFunValues"/>.</summary>
    EqualFunValues = 10,

    /// <summary><see cref="Stop.Stagnation"/>.</summary>
    Stagnation = 11,

    /// <summary><see cref="Stop.FlatFitness"/>.</summary>
    FlatFitness = 12,

    /// <summary><see cref="Stop.NoFiniteValue"/>.</summary>
    NoFiniteValue = 13,

    /// <summary><see cref="Stop.Unbounded"/>.</summary>
    Unbounded = 14,

    /// <summary>The caller cancelled the search.</summary>
    Cancelled = 15,

    /// <summary>The time allowed ran out.</summary>
    TimeLimit = 16,

    /// <summary>The search stopped without a point that satisfies the constraints.</summary>
    Infeasible = 17,

    /// <summary>The last run ended by <see cref="Stop.NoFiniteValue"/>, but earlier evaluations succeeded, so the result has a best point.</summary>
    EvaluationsFailing = 18,

    /// <summary>Noise hides any further progress. It is given instead of a criterion of convergence that holds only because noise shrank σ.</summary>
    Noise = 19,

    /// <summary>Every point of a finite space has been evaluated.</summary>
    Exhausted = 21,

    /// <summary>The front of several objectives has converged, and restarts have stopped improving it.</summary>
    FrontSettled = 30,
}
