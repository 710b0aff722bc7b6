namespace Cmaes.Functional;

/// <summary>One generation in a <see cref="RunHistory"/>: the values that the objective returned in it, and the distribution after its update.</summary>
/// <remarks>
/// Values have the objective's own sign and no penalty. In the row at which <see cref="Restarts"/> rises, they are the last of the old run,
/// and the distribution is the first of the new one.
/// </remarks>
public sealed record RunHistoryRow
{
    internal RunHistoryRow()
    {
    }

    /// <summary>How many updates have been made, over all runs.</summary>
    public long Generation { get; internal init; }

    /// <summary>How many values have been told, over all runs.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>How many restarts have been made.</summary>
    public int Restarts { get; internal init; }

    /// <summary>The value of <see cref="State.Best"/>; NaN while there is none.</summary>
    public double BestSoFar { get; internal init; }

    /// <summary>The <see cref="Candidate.Violation"/> of <see cref="State.Best"/>; 0 if it is feasible or there is none.</summary>
    public double Violation { get; internal init; }

    /// <summary>The generation's best value, feasible or not; NaN if every evaluation failed.</summary>
    public double Best { get; internal init; }

    /// <summary>The generation's median value, the worse of two. Failed evaluations rank last, and it is NaN if it falls on one.</summary>
    public double Median { get; internal init; }

    /// <summary>The generation's worst value among those that did not fail; NaN if all did.</summary>
    public double Worst { get; internal init; }

    /// <summary>The step size σ.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The <see cref="Distribution.AxisRatio"/>.</summary>
    public double AxisRatio { get; internal init; }

    /// <summary>The mean of each of <see cref="RunHistory.Variables"/>.</summary>
    public Vec Mean { get; internal init; }

    /// <summary>Where each mean lies in its variable's range, from 0 to 1 on that variable's own scale; empty unless the search is of a space.</summary>
    public Vec Positions { get; internal init; }

    /// <summary>The standard deviation that each of <see cref="RunHistory.Variables"/> is sampled with, σ included.</summary>
    public Vec StandardDeviations { get; internal init; }

    /// <summary>
    /// The <see cref="Distribution.AxisLengths"/>, shortest first; of more than 100, those at 100 evenly spaced ranks. Where they are costly they are
    /// computed now and then, repeated in the rows between, and empty until a run's first time.
    /// </summary>
    public Vec AxisLengths { get; internal init; }
}
