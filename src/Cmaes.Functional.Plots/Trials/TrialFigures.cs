namespace Cmaes.Functional;

/// <summary>Pictures of the trials of a space's search.</summary>
public static class TrialFigures
{
    /// <summary>
    /// Each trial's value against its number, with the best so far, and against each of the first 23 variables. Later trials are lighter,
    /// infeasible ones are grey, and the best has a ring.
    /// </summary>
    /// <param name="space">The space that was searched.</param>
    /// <param name="trials">Its trials, such as <see cref="Solution{T}.Trials"/>.</param>
    /// <param name="maximize">Whether high values are the better.</param>
    /// <param name="name">What the value is called.</param>
    /// <exception cref="ArgumentException">No trial has a finite value.</exception>
    /// <exception cref="InvalidOperationException">The space has more than 1,000 variables, so its points are not kept.</exception>
    public static Figure PlotTrials<T>(this Space<T> space, IEnumerable<FinishedTrial<T>> trials, bool maximize = false, string name = "value")
    {
        ArgumentNullException.ThrowIfNull(space);
        ArgumentNullException.ThrowIfNull(trials);
        ArgumentNullException.ThrowIfNull(name);
        Dot Drawn(FinishedTrial<T> trial) => new(trial.Number, trial.Value, trial.IsFeasible, Existing(space, trial.Point));
        Dot[] dots = [.. trials.OrderBy(trial => trial.Number).Select(Drawn)];
        if (!dots.Any(dot => double.IsFinite(dot.Value)))
        {
            throw new ArgumentException("No trial has a finite value, so there is nothing to draw.", nameof(trials));
        }

        var charts = new TrialCharts(dots, space.Variables, maximize, name);
        return new(charts.Width, charts.Height, charts.Draw);
    }

    private static double[] Existing<T>(Space<T> space, Vec point)
    {
        var names = space.Describe(point).Select(setting => setting.Key).ToHashSet();
        var drawn = space.Variables.Take(TrialCharts.MostVariables);
        return [.. drawn.Select((variable, k) => names.Contains(variable.Name) ? point[k] : double.NaN)];
    }
}
