namespace Cmaes.Functional;

/// <summary>Pictures of the trade-off between objectives.</summary>
public static class FrontFigures
{
    /// <summary>The front with its knee, over the other non-dominated points in its range. Three objectives get a panel for each pair.</summary>
    /// <param name="result">The search.</param>
    /// <param name="names">What to call each objective, with its unit; "objective 1" and so on unless given.</param>
    /// <exception cref="ArgumentException">The front is empty, or there is not one name for each objective.</exception>
    public static Figure PlotFront(this ParetoResult result, params IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(names);
        if (result.Front.Count == 0)
        {
            throw new ArgumentException($"There is no front to draw. {result.Reason}", nameof(result));
        }

        var count = result.Maximizes.Count;
        if ((names.Count != 0 && names.Count != count) || names.Contains(null!))
        {
            throw new ArgumentException(Invariant($"names must have one text for each of the {count} objectives, or none."), nameof(names));
        }

        string[] shown = [.. Enumerable.Range(0, count).Select(j => names.Count > 0 ? names[j] : Invariant($"objective {j + 1}"))];
        return new(count == 2 ? 760 : 1200, count == 2 ? 520 : 460, new FrontChart(result, shown).Draw);
    }
}
