namespace Cmaes.Functional;

/// <summary>Checks that a population belongs to a state, and lines loose points up with that state's samples.</summary>
internal static class Admission
{
    public static Population Admit(Population population, State state) => population.Points.Asker switch
    {
        null => LineUp(population, state.Ask()),
        var asker when ReferenceEquals(asker, state) || asker.Equals(state) => population,
        var asker => throw new ArgumentException(
            $"These samples were asked of {Name(asker)}, but are told to {Name(state)}{Hint(asker, state)}. " +
            "Tell them to the state that gave them, or bring good points into a later generation with Samples.Inject.",
            nameof(population)),
    };

    private static string Name(State state) => Invariant($"run {state.Restarts}, generation {state.Generation} of {state.Strategy.Description}");

    private static string Hint(State asker, State state) =>
        asker.Restarts < state.Restarts ? ", after a restart"
        : Name(asker) == Name(state) ? ", another state of that generation (from another seed, fork or round)"
        : "";

    // A point that is one of the samples takes that sample's place, so points that went through a file or another process give the same
    // bits. The others fill the free places by rank, so the order of telling never matters.
    private static Population LineUp(Population population, Samples asked)
    {
        if (population.Count != asked.Count || population.Points.Dimension != asked.Dimension)
        {
            throw new ArgumentException(
                Invariant($"The population has {population.Count} points of dimension {population.Points.Dimension}, ") +
                Invariant($"but this state takes {asked.Count} of dimension {asked.Dimension}. Tell as many as Ask gives, with NaN for a failed evaluation."),
                nameof(population));
        }

        var places = asked.Index().GroupBy(sample => sample.Item, sample => sample.Index).ToDictionary(same => same.Key, same => new Queue<int>(same));
        var toldAt = Enumerable.Repeat(-1, asked.Count).ToArray();
        var placed = new bool[asked.Count];
        foreach (var (k, point) in population.Points.Index())
        {
            if (places.TryGetValue(point, out var free) && free.TryDequeue(out var place))
            {
                (toldAt[place], placed[k]) = (k, true);
            }
        }

        var strangers = Enumerable.Range(0, asked.Count)
            .Where(place => toldAt[place] < 0)
            .Zip(population.Ranking.Where(k => !placed[k]), (place, k) => (Place: place, Told: k))
            .ToArray();
        foreach (var (place, k) in strangers)
        {
            toldAt[place] = k;
        }

        var points = asked.Replacing([.. strangers.Select(s => new Replacement(s.Place, population.Points[s.Told], Injected: false))]);
        return population.Picking(toldAt, points);
    }
}
