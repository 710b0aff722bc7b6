namespace Cmaes.Functional;

/// <summary>The evidence that the time of an evaluation depends on its point.</summary>
/// <param name="Path">
/// For each variable, how far the samples that finished within their round lay from the round's centre, smoothed as an evolution path is.
/// It is standard normal if time does not depend on the point, and empty before the first round.
/// </param>
internal readonly record struct Skew(Vec Path)
{
    // The path remembers this many rounds. Before a run has had as many, a dependence could not have shown yet.
    private const int Memory = 10;

    /// <summary>Whether a dependence shows or cannot be ruled out. Chance passes the limit in under 1% of the rounds, in any dimension.</summary>
    public bool MayHold(State state)
    {
        var squaredLimit = 8 + 1.4 * Math.ILogB(state.Strategy.Dimension);
        return state.Innermost.Generation < Memory || Path.Any(element => element * element > squaredLimit);
    }

    public Skew After(Samples round, IReadOnlyCollection<int> finished)
    {
        if (finished.Count == 0 || finished.Count == round.Count)
        {
            return this;
        }

        const double Rate = 1.0 / Memory;
        Vec[] points = [.. round];
        var before = Path;
        return new(Vec.Generate(round.Dimension, i =>
            (1 - Rate) * (before.Count == 0 ? 0 : before[i]) + Math.Sqrt(Rate * (2 - Rate)) * Score([.. points.Select(point => point[i])], finished)));
    }

    /// <summary>The rank sum of the chosen values (Wilcoxon), in standard deviations from what chance gives. Ranks suit a variable on any scale.</summary>
    private static double Score(Vec values, IReadOnlyCollection<int> chosen)
    {
        var sorted = values.Order().ToArray();
        var ranks = new Dictionary<double, double>();
        foreach (var (rank, value) in sorted.Index())
        {
            // Ties share their mean rank: each further one adds a half.
            ranks[value] = ranks.TryGetValue(value, out var shared) ? shared + 0.5 : rank;
        }

        double all = values.Count, count = chosen.Count;
        return (chosen.Sum(k => ranks[values[k]]) - count * (all - 1) / 2) / Math.Sqrt(count * (all - count) * (all + 1) / 12);
    }
}
