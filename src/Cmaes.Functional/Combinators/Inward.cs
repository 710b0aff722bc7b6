namespace Cmaes.Functional;

internal static class Inward
{
    /// <summary>Like <see cref="Population.For"/>, for a combinator that asks for more or fewer points than the inner state.</summary>
    /// <param name="population">What the combinator was told.</param>
    /// <param name="inner">The inner state's samples.</param>
    /// <param name="places">For each of those, its place in the population. With −1 it was not evaluated, and the caller must replace its value.</param>
    /// <param name="toInner">Takes a point that the user put in to the inner coordinates.</param>
    public static Population Onto(this Population population, Samples inner, int[] places, Func<Vec, Vec> toInner)
    {
        var picked = Array.ConvertAll(places, place => Math.Max(place, 0));
        if (population.Points.Replacements.Count == 0)
        {
            return population.Picking(picked, inner);
        }

        var replaced = population.Points.Replacements.ToDictionary(replacement => replacement.Index);
        var carried = Enumerable.Range(0, places.Length)
            .Where(k => replaced.ContainsKey(places[k]))
            .Select(k => replaced[places[k]] with { Index = k, Point = toInner(replaced[places[k]].Point) });
        return population.Picking(picked, inner.Replacing([.. carried]));
    }
}
