namespace Cmaes.Functional;

/// <summary>Pictures of a search. They need no display and no installed fonts.</summary>
public static class Figures
{
    /// <summary>
    /// The four diagnostic panels over evaluations, with restarts marked: the best and median value with σ and the axis ratio, the mean,
    /// the lengths of the principal axes, and the standard deviations. Rows that are added to the history later do not change the figure.
    /// </summary>
    /// <exception cref="ArgumentException">The history has no rows.</exception>
    public static Figure PlotDiagnostics(this RunHistory history)
    {
        ArgumentNullException.ThrowIfNull(history);
        return history.Rows is { Count: > 0 } rows
            ? new(1100, 700, new Diagnostics(rows, history.Names, history.IsMaximizing).Draw)
            : throw new ArgumentException("history is empty. Pass the states through Record(history), and enumerate them first.", nameof(history));
    }

    /// <summary>
    /// The sampling distributions of a search in two variables, as ellipses of one standard deviation over the objective's contours.
    /// It runs through the states at once. Prepend the first state to see the search from its very start.
    /// </summary>
    /// <param name="states">A finite sequence of states.</param>
    /// <param name="objective">Evaluated at <paramref name="resolution"/>² points of the region. Where it is not finite, the ground is grey.</param>
    /// <param name="region">What to show. Without it, a box around the ellipses, which may reach past the search's bounds.</param>
    /// <param name="resolution">The number of grid points along each side, from 2 to 1,000.</param>
    /// <exception cref="ArgumentException">
    /// There is no state, the dimension is not 2, the region is empty or infinite, or the resolution is out of range.
    /// </exception>
    public static Figure PlotEllipses(this IEnumerable<State> states, Objective objective, Region? region = null, int resolution = 240)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(objective);
        if (resolution is < 2 or > 1000)
        {
            throw new ArgumentOutOfRangeException(nameof(resolution), Invariant($"resolution is {resolution}, but must be from 2 to 1000."));
        }

        var given = region is null ? null : Window.Of(region);
        var trail = Trail.Of(states);
        var window = given ?? Window.Around(trail.Ellipses);
        var map = new EllipseMap(trail, Landscape.Of(objective, window, resolution, trail.Maximizes), window);
        return new(EllipseMap.Width, map.Height, map.Draw);
    }
}
