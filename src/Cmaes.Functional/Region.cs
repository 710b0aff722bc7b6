namespace Cmaes.Functional;

/// <summary>A box that start points are drawn from. It does not confine the search.</summary>
public sealed record Region
{
    private readonly Uncompared<bool> mayBeOpen;

    /// <summary>The box between two corners. A side may be infinite.</summary>
    /// <exception cref="ArgumentException">The lengths differ, a limit is NaN, or a lower limit is above its upper one.</exception>
    public Region(Vec lower, Vec upper)
    {
        Lower = Require.Each(lower, x => x < double.PositiveInfinity, "a number or −∞");
        Upper = Require.Each(Require.Length(upper, lower.Count), x => x > double.NegativeInfinity, "a number or +∞", nameof(upper));
        if (Enumerable.Range(0, lower.Count).FirstOrDefault(i => lower[i] > upper[i], -1) is >= 0 and var crossed)
        {
            throw new ArgumentException(
                Invariant($"lower[{crossed}] is {lower[crossed]}, above upper[{crossed}], which is {upper[crossed]}. Swap them."), nameof(lower));
        }
    }

    /// <summary>The lower corner.</summary>
    public Vec Lower { get; }

    /// <summary>The upper corner.</summary>
    public Vec Upper { get; }

    /// <summary>Whether a very distant side may be a mere safeguard, as with bounds, so that <see cref="Setup.DrawStart"/> takes it as infinite.</summary>
    /// <remarks>It takes no part in equality: two regions with the same corners are equal.</remarks>
    public bool MayBeOpen { get => mayBeOpen.Value; init => mayBeOpen = new(value); }

    /// <summary>The nearest point of the box.</summary>
    /// <exception cref="ArgumentException">The point has another length than the corners.</exception>
    public Vec Clip(Vec point) => Vec.Generate(Require.Length(point, Lower.Count).Count, i => Math.Clamp(point[i], Lower[i], Upper[i]));

    /// <summary>A point uniform in the box. A variable with an infinite side takes its value from <paramref name="fallback"/>, moved into the box.</summary>
    /// <exception cref="ArgumentException">The fallback has another length than the corners.</exception>
    public Vec Draw(RandomKey random, Vec fallback)
    {
        Require.Length(fallback, Lower.Count);
        double Between(int i, double u) => double.IsFinite(Lower[i]) && double.IsFinite(Upper[i]) ? (1 - u) * Lower[i] + u * Upper[i] : fallback[i];
        return Vec.Generate(Lower.Count, i => Math.Clamp(Between(i, random.Uniform(i)), Lower[i], Upper[i]));
    }
}
