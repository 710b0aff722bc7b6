namespace Cmaes.Functional;

/// <summary>The latest evaluations that did not fail, oldest first.</summary>
internal sealed record Archive(ValueList<Observation> Observations)
{
    private const int MostOfAGeneration = 1000;

    public static Archive Empty { get; } = new([]);

    public int Count => Observations.Count;

    public Observation? Best => Observations.MinBy(observation => observation.Merit);

    /// <summary>Half as many again as the richest model has coefficients, or one generation. More would blur it with places the search has left.</summary>
    public static int Capacity(int variables, int samples)
    {
        var size = Basis.RichestSize(variables);
        return Math.Max(size + Math.Max(size / 2, 4), Math.Min(samples, MostOfAGeneration));
    }

    public static Archive Restore(IEnumerable<Snapshot> saved, SurrogateStrategy strategy) =>
        new([.. saved.Select(item => Observation.Restore(item, strategy) is { IsFinite: true } observation
            ? observation
            : throw new InvalidDataException("The surrogate's archive holds a value that is not finite."))]);

    /// <summary>The archive with one generation's evaluations added. The best of them count as the newest, and so stay longest.</summary>
    public Archive With(IEnumerable<Observation> generation, int capacity)
    {
        Observation[] all = [.. Observations.AsSpan(), .. generation.Where(result => result.IsFinite).OrderByDescending(result => result.Merit)];
        return new(new ValueList<Observation>(all.Length <= capacity ? all : all[^capacity..]));
    }
}
