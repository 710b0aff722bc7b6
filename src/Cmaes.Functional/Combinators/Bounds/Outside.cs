namespace Cmaes.Functional;

/// <summary>The samples that a box asks for, which remember the inner samples they stand for.</summary>
/// <param name="inner">The inner state's samples, with any that were drawn again.</param>
/// <param name="folding">The map into the box.</param>
/// <param name="picked">The inner samples to evaluate, if not all.</param>
internal sealed class BoxPoints(Samples inner, Folding folding, int[]? picked = null)
    : ConfinedPoints((picked is null ? inner : inner.Pick(picked)).Source, folding)
{
    /// <summary>The results as those of the inner samples. One that was not evaluated gets the first result.</summary>
    public Population Inward(Population population, Func<Vec, Vec> toInner)
    {
        if (picked is null)
        {
            return population.For(inner, toInner);
        }

        var places = Enumerable.Repeat(-1, inner.Count).ToArray();
        foreach (var (place, k) in picked.Index())
        {
            places[k] = place;
        }

        return population.Onto(inner, places, toInner);
    }
}

/// <summary>The ways of appendix B.5 to treat a sample outside the box.</summary>
internal static class Outside
{
    private const int MostBatches = 20;

    /// <summary>Eq. 65: the penalty for this generation, and the values with it.</summary>
    public static (RepairPenalty Penalty, Vec Values) Penalised(Population told, Folding folding, Distribution d, RepairPenalty before)
    {
        var (excesses, variance) = (Excesses(told.Points, folding, d), d.Reach / folding.Unit * (d.Reach / folding.Unit));
        var astray = folding.Excess(d.Mean, d.Scaling) > 9 * variance;
        var penalty = before.After(told.Values, excesses, astray, first: 1 / (variance * Math.Sqrt(d.Mean.Count)));
        return (penalty, told.Values.PlusScaled(penalty.Alpha, excesses));
    }

    /// <summary>Eq. 64, with the distance from the box in place of that from a fixed feasible point.</summary>
    public static Vec Last(Population told, Folding folding, Distribution d) => Spread.Behind(told.Values, Excesses(told.Points, folding, d));

    /// <summary>The samples inside. A round needs a point, so if there is none it is the nearest sample, repaired.</summary>
    public static BoxPoints Survivors(State inner, Folding folding)
    {
        var excesses = Excesses(inner.Ask(), folding, inner.Distribution);
        return new(inner.Ask(), folding, Where(excesses, inside: true) is { Length: > 0 } inside ? inside : [Ranks.First(excesses)]);
    }

    /// <summary>The samples, with those outside drawn again, unless none is inside: then more would be as unlikely to be.</summary>
    public static BoxPoints Resampled(State inner, Folding folding, RandomKey random)
    {
        var (asked, d) = (inner.Ask(), inner.Distribution);
        var outside = Where(Excesses(asked, folding, d), inside: false);
        var fresh = Enumerable.Range(0, outside.Length < asked.Count ? MostBatches : 0)
            .Select(batch => d.Sample(random.For(batch), asked.Count))
            .Select(batch => (Samples: batch, Inside: Where(Excesses(batch, folding, d), inside: true)))
            .SelectMany(batch => batch.Inside.Select(k => batch.Samples[k]));
        return new(asked.Replacing([.. Enumerable.Zip(outside, fresh, (place, point) => new Replacement(place, point, Injected: false))]), folding);
    }

    private static int[] Where(Vec excesses, bool inside) => [.. Enumerable.Range(0, excesses.Count).Where(k => excesses[k] == 0 == inside)];

    private static Vec Excesses(Samples samples, Folding folding, Distribution d) => samples.Evaluate(point => folding.Excess(point, d.Scaling)).Values;
}
