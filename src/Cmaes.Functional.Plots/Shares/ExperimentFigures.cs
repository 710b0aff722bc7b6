namespace Cmaes.Functional;

/// <summary>Pictures of the results of experiments.</summary>
public static class ExperimentFigures
{
    /// <summary>
    /// The share of targets reached against the evaluations per dimension, with a line for each label. A line ends at the largest budget of
    /// its runs. Problems and dimensions are pooled; filter the runs to see one alone.
    /// </summary>
    /// <exception cref="ArgumentException">There is no run.</exception>
    public static Figure PlotShares(this IEnumerable<Runtimes> runs)
    {
        ArgumentNullException.ThrowIfNull(runs);
        return runs.ToArray() is [_, ..] listed
            ? new(760, 460, new ShareChart(listed).Draw)
            : throw new ArgumentException("runs is empty. Select at least one.", nameof(runs));
    }
}
