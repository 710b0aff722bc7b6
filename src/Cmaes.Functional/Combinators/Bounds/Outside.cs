namespace Cmaes.Functional;

/// <summary>The samples that a box asks for, which remember the inner samples they stand for.</summary>
/// <param name="inner">The inner state's samples, with any that were drawn again.</param>
/// <param name="folding">The map into the box.</param>
/// <param name="picked">The inner samples to evaluate, if not all.</param>
internal sealed class BoxPoints(Samples inner, Folding folding, int[]? picked = null) : ConfinedPoints((picked is null ? inner : inner.Pick(picked)).Source, folding)
{
    /// <summary>The results as those of the inner samples. One that was not evaluated gets the first result.</summary>
    public Population Inward(Population population, Func<Vec, Vec> toInner)
    {
        if (picked is null)
        {
            return population.For(inner, toInner);
        }

        var places = new int[inner.Count];
        foreach (var (place, k) in picked.Index())
        {
            places[k] = place;
        }

        return population.Picking(places, inner.Replacing([.. population.Points.Replacements.Select(r => new Replacement(picked[r.Index], toInner(r.Point), r.Injected))]));
    }
}

/// <summary>The ways of appendix B.5 to treat a sample outside the box.</summary>
internal static class Outside
{
    private const int MostBatches = 20;

    /// <summary>Eq. 65, with α such that a sample one standard deviation out in every variable loses a few times the spread of the values.</summary>
    public static Vec Penalised(Population told, Folding folding, Distribution d) =>
        told.Values.PlusScaled(3 * Spread.Unit(Spread.Finite(told.Values)) / d.Mean.Count, Excesses(told.Points, folding, d));

    /// <summary>Eq. 64, with the distance from the box in place of that from a fixed feasible point.</summary>
    public static Vec Last(Population told, Folding folding, Distribution d) => Spread.Behind(told.Values, Excesses(told.Points, folding, d));

    /// <summary>The samples inside. A round needs a point, so if there is none it is the nearest sample, repaired.</summary>
    public static BoxPoints Survivors(State inner, Folding folding)
    {
        var excesses = Excesses(inner.Ask(), folding, inner.Distribution);
        return new(inner.Ask(), folding, Where(excesses, inside: true) is { Length: > 0 } inside ? inside : [Ranks.Order(excesses)[0]]);
    }

    /// <summary>The samples, with those outside drawn again for as long as that still pays.</summary>
    public static BoxPoints Resampled(State inner, Folding folding, RandomSource random)
    {
        var (asked, d) = (inner.Ask(), inner.Distribution);
        var outside = Where(Excesses(asked, folding, d), inside: false);
        var fresh = Enumerable.Range(0, MostBatches)
            .Select(batch => d.Sample(random.For(batch), asked.Count))
            .Select(batch => (Samples: batch, Inside: Where(Excesses(batch, folding, d), inside: true)))
            .TakeWhile(batch => batch.Inside.Length > 0 || outside.Length < asked.Count)
            .SelectMany(batch => batch.Inside.Select(k => batch.Samples[k]));
        return new(asked.Replacing([.. Enumerable.Zip(outside, fresh, (place, point) => new Replacement(place, point, Injected: false))]), folding);
    }

    private static int[] Where(Vec excesses, bool inside) => [.. Enumerable.Range(0, excesses.Count).Where(k => excesses[k] == 0 == inside)];

    // The unit is the typical deviation and not each variable's own, or C would shrink across a bound without ever finding relief.
    private static Vec Excesses(Samples samples, Folding folding, Distribution d)
    {
        var (n, taken) = (d.Mean.Count, Math.Min(d.Mean.Count, 256));
        var unit = d.Sigma * Math.Sqrt(Enumerable.Range(0, taken).Average(k => d.Shape.Variance((int)((long)k * n / taken))));
        return samples.Evaluate(point => folding.Excess(point, d.Scaling, unit)).Values;
    }
}
