namespace Cmaes.Functional;

/// <summary>What <see cref="Cma.Auto"/> can spend evaluations on. The numbers are stored in checkpoints and never change.</summary>
public enum PhaseKind
{
    /// <summary>The test for independent variables and, if it holds, the searches along each.</summary>
    LineSearches = 0,

    /// <summary>The test for smoothness and, if it holds, BFGS from the best point so far.</summary>
    QuasiNewton = 1,

    /// <summary>Sequential quadratic programming, on linear models of the constraints.</summary>
    Sqp = 2,

    /// <summary>CMA-ES from where a local method stalled, with what that had learnt; or from what scouting found.</summary>
    Refinement = 3,

    /// <summary>CMA-ES with the usual population and the given σ.</summary>
    FirstRun = 4,

    /// <summary>Restarts of CMA-ES with ever larger populations.</summary>
    LargeRuns = 5,

    /// <summary>Restarts of CMA-ES with a small population and a small σ.</summary>
    ShortRuns = 6,

    /// <summary>Restarts of the local method from random points.</summary>
    Descents = 7,

    /// <summary>Restarts of the local method from the best point, with one or two of its variables drawn anew.</summary>
    Hops = 8,

    /// <summary>Random points, after three runs of CMA-ES that saw one value or none.</summary>
    Scouting = 9,
}

/// <summary>What all the runs of one kind have spent and gained.</summary>
public sealed record Phase
{
    internal Phase(PhaseKind kind) => Kind = kind;

    /// <summary>What ran.</summary>
    public PhaseKind Kind { get; }

    /// <summary>How often it was started.</summary>
    public int Runs { get; internal init; }

    /// <summary>The evaluations that it spent.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>
    /// By how much it improved the best feasible value of the whole search, in the objective's units; never negative.
    /// The gains of all phases add up to the distance from the first finite feasible value to the best.
    /// </summary>
    public double Gain { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Kind}: gained {Gain:G4} with {Evaluations} evaluations in {Runs} run{(Runs == 1 ? "" : "s")}");

    internal static Phase Restore(Snapshot saved) => new((PhaseKind)saved.GetInteger("kind", 0, (int)PhaseKind.Scouting))
    {
        Runs = (int)saved.GetInteger("runs", 0, int.MaxValue),
        Evaluations = saved.GetInteger("evaluations", least: 0),
        Gain = saved.GetNumber("gain"),
    };

    internal Snapshot Save() =>
        Snapshot.Empty.With("kind", (int)Kind).With("runs", Runs).With("evaluations", Evaluations).With("gain", Gain);
}
