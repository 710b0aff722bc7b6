namespace Cmaes.Functional;

/// <summary>
/// Points that have not been evaluated, for when the strategy asks only for known ones. A cursor counts through the whole space, and all points before
/// it are known. So the last gaps are found without searching for them anew, and the cursor's end is the space's.
/// </summary>
/// <param name="Cursor">The <see cref="Odometer"/>'s digits at the first point that may be new; null when there is none.</param>
internal readonly record struct Unseen(Vec? Cursor)
{
    /// <summary>The values that a continuous variable counts through, which no budget uses up.</summary>
    private const double Fineness = 1L << 40;

    /// <summary>A range that holds fewer doubles than this could be used up, so they are counted one by one.</summary>
    private const long FewestDrawn = 1L << 32;

    private const int AttemptsForEach = 8;

    public static Unseen All => new(default(Vec));

    public bool IsExhausted => Cursor is null;

    /// <summary>With the cursor at the next point that is not known.</summary>
    public Unseen Past(TrialRecord known, Layout layout) =>
        new(Counted(layout).Where(way => known.Find(way.Point) is null).Select(way => (Vec?)way.Digits).FirstOrDefault());

    /// <summary>Up to this many new points: first ever larger changes of a good point, then those at the cursor.</summary>
    public IEnumerable<Vec> Points(int count, Vec centre, TrialRecord known, Layout layout, RandomKey random)
    {
        var attempts = AttemptsForEach * count;
        var changed = Enumerable.Range(0, attempts).Select(k => Changed(centre, (double)k / attempts, layout, random.For(k)));

        // Looking far beyond the cursor would pass the same known points in every round.
        var counted = Counted(layout).Take(attempts).Select(way => way.Point);
        return changed.Concat(counted).Where(point => known.Find(point) is null).Distinct().Take(count);
    }

    private static Vec Changed(Vec centre, double share, Layout layout, RandomKey random)
    {
        var chosen = (int)(random.For("variable").Uniform() * layout.Dimension);
        return layout.Fill((place, met) => place == chosen || random.Uniform(2 * place) < share * share
            ? Axis.At(met, random.Uniform(2 * place + 1))
            : met.Nearest(layout.Axes[place].Local(met, centre[place])));
    }

    private static double ValueAt(Variable met, Odometer odometer) =>
        met.Step > 0 ? met.AtStep(odometer.Turn(met.Steps + 1))
        : met.Lower == met.Upper ? met.Lower
        : (Int128)Rank(met.Upper) - Rank(met.Lower) < FewestDrawn ? Narrow(met, odometer)
        : Axis.At(met, RandomKey.FromSeed(0).For(met.Name).Uniform((long)odometer.Turn(Fineness)));

    private static double Narrow(Variable met, Odometer odometer)
    {
        var rank = Rank(met.Lower) + (long)odometer.Turn(Rank(met.Upper) - Rank(met.Lower) + 1);
        return met.Nearest(Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank));
    }

    /// <summary>How many doubles a number lies above zero.</summary>
    private static long Rank(double value) => Math.Sign(value) * BitConverter.DoubleToInt64Bits(Math.Abs(value));

    private IEnumerable<(Vec Digits, Vec Point)> Counted(Layout layout)
    {
        for (var next = Cursor; next is { } digits;)
        {
            var odometer = new Odometer(digits);
            yield return (digits, layout.Fill((_, met) => ValueAt(met, odometer)));
            next = odometer.Next();
        }
    }
}
