namespace Cmaes.Functional;

/// <summary>How far a search has come. Keeping it keeps no state alive.</summary>
public sealed record SearchProgress
{
    /// <summary>How many values have been told, over all runs.</summary>
    public long Evaluations { get; init; }

    /// <summary>How many of those failed, and why.</summary>
    public Failures Failures { get; init; } = Failures.None;

    /// <summary>How many updates have been made, over all runs.</summary>
    public long Generation { get; init; }

    /// <summary>How many restarts have been made.</summary>
    public int Restarts { get; init; }

    /// <summary>The value of <see cref="State.Best"/>; NaN while there is none.</summary>
    public double BestValue { get; init; } = double.NaN;

    /// <summary>The <see cref="Candidate.Violation"/> of <see cref="State.Best"/>; 0 if it is feasible or there is none.</summary>
    public double Violation { get; init; }

    /// <summary>The names and values at <see cref="State.Best"/>, such as "rate = 0.01, metal = brass"; empty if the variables have no names.</summary>
    public string BestPointText { get; init; } = "";

    /// <summary>With several objectives, how many non-dominated points are kept; otherwise 0.</summary>
    public int NonDominatedCount { get; init; }

    /// <summary>The volume that all those points dominate; NaN without a given reference point.</summary>
    public double Hypervolume { get; init; } = double.NaN;

    /// <summary>The step size σ.</summary>
    public double Sigma { get; init; }

    /// <summary>The <see cref="Distribution.AxisRatio"/>.</summary>
    public double AxisRatio { get; init; }

    /// <summary>The time since the enumeration began.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The part of the budget that is spent, from 0 to 1; null without a budget.</summary>
    public double? Spent { get; init; }

    /// <summary>How long the rest of the budget would take at the recent pace; null without a budget or a pace. The search may end sooner.</summary>
    public TimeSpan? Remaining { get; init; }

    /// <summary>Whether this is the last report, because the sequence ended, failed or was left.</summary>
    public bool IsFinal { get; init; }

    /// <summary>The line that <see cref="ConsoleProgress"/> shows. It is plain ASCII, and the same in every culture.</summary>
    public override string ToString() => ProgressLine.Of(this, int.MaxValue);
}
