namespace Cmaes.Functional;

/// <summary>Checks that a population belongs to a state, and lines loose points up with that state's samples.</summary>
internal static class Admission
{
    public static Population Admit(Population population, State state) => population.Points.Asker switch
    {
        null => LineUp(population, state),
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
    private static Population LineUp(Population population, State state)
    {
        var asked = state.Ask();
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

        int[] open = [.. Enumerable.Range(0, asked.Count).Where(place => toldAt[place] < 0)];
        if (open.Length > 1 && places.Count < asked.Count && state.Strategy.Layers().Any(layer => layer is Combinator { Place: Place.Noise }))
        {
            foreach (var (place, k) in Rounded(population, placed, places))
            {
                (toldAt[place], placed[k]) = (k, true);
            }
        }

        foreach (var (place, k) in open.Where(place => toldAt[place] < 0).Zip(population.Ranking.Where(k => !placed[k])))
        {
            toldAt[place] = k;
        }

        var points = asked.Replacing([.. open.Select(place => new Replacement(place, population.Points[toldAt[place]], Injected: false))]);
        return population.Picking(toldAt, points);
    }

    // Under noise the places matter, as the values of those that ask for one point are compared and averaged. A point that was rounded on
    // its way is the nearest one to its sample. The nearest pairs go first, so that a sample which was left out takes no other's point.
    private static List<(int Place, int Told)> Rounded(Population population, bool[] placed, Dictionary<Vec, Queue<int>> places)
    {
        var rankOf = population.Ranking.Index().ToDictionary(ranked => ranked.Item, ranked => ranked.Index);
        var strangers = Enumerable.Range(0, population.Count).Where(k => !placed[k])
            .GroupBy(k => population.Points[k])
            .OrderBy(same => same.Min(k => rankOf[k]))
            .Select(same => (Point: same.Key, Told: new Queue<int>(same)))
            .ToArray();
        var pairs = places.Where(sample => sample.Value.Count > 0)
            .Select(sample => (Sample: sample.Key, Free: sample.Value, Nearest: strangers.MinBy(told => SquaredDistance(told.Point, sample.Key))))
            .OrderBy(pair => SquaredDistance(pair.Nearest.Point, pair.Sample))
            .ThenBy(pair => pair.Free.Peek());

        List<(int, int)> matched = [];
        foreach (var (_, free, nearest) in pairs)
        {
            while (free.Count > 0 && nearest.Told.TryDequeue(out var k))
            {
                matched.Add((free.Dequeue(), k));
            }
        }

        return matched;
    }

    private static double SquaredDistance(Vec one, Vec other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Count; i++)
        {
            sum += (one[i] - other[i]) * (one[i] - other[i]);
        }

        return sum;
    }
}
