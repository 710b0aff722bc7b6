namespace Cmaes.Functional;

/// <summary>What measuring points twice has shown in a run.</summary>
/// <param name="Size">The latest difference between two measurements of one point; 0 while there has been none.</param>
/// <param name="Agreement">How many pairs agreed before that, each counted by the chance that two different samples would not have.</param>
/// <param name="HidesInTies">Whether a noisy value has been seen to equal another point's, as counts, rounded values and capped scores do.</param>
internal readonly record struct Disagreement(double Size, double Agreement, bool HidesInTies)
{
    /// <summary>Pure noise gives this much agreement about once in 3,000 runs.</summary>
    private const double Convincing = 8;

    /// <summary>The jitter, as a part of the smallest gap between values. It reorders only those that are equal.</summary>
    private const double Jitter = 1e-3;

    // The bound of a target is tested in every round, and its deviation is estimated, so it takes more than the usual three standard errors.
    private const double ExtraErrors = 2;
    private const double SmallSampleErrors = 20;

    public bool IsSeen => Size > 0;

    public bool IsRuledOut => !IsSeen && Agreement >= Convincing;

    public static Disagreement Restore(Snapshot saved) =>
        new(saved.GetNumber("size"), saved.GetNumber("agreement"), saved.GetFlag("hidesInTies"));

    public Snapshot Save() => Snapshot.Empty.With("size", Size).With("agreement", Agreement).With("hidesInTies", HidesInTies);

    /// <param name="first">A measurement of each point.</param>
    /// <param name="second">Another of some of them, and NaN for the others.</param>
    /// <param name="repeats">How many evaluations each measurement is the average of.</param>
    /// <param name="run">The state that asked for the points.</param>
    public Disagreement After(Vec first, Vec second, int repeats, State run)
    {
        var next = this;
        for (var k = 0; k < second.Count; k++)
        {
            var difference = Math.Abs(first[k] - second[k]);
            if (difference > 0 && double.IsFinite(difference))
            {
                var tied = Count(first, first[k]) > 1 || Count(first, second[k]) > 0;
                next = next with { Size = difference * repeats, HidesInTies = next.HidesInTies || (tied && IsCoarse(first, run)) };
            }
            else if (difference == 0 && !next.IsSeen && !next.IsRuledOut)
            {
                next = next with { Agreement = next.Agreement + Weight(first) };
            }
        }

        return next;
    }

    /// <summary>The values with their ties broken at random, if those hide noise. The strategy would take them for a plateau.</summary>
    public Vec Untied(Vec values, RandomKey random)
    {
        if (!HidesInTies)
        {
            return values;
        }

        var gap = Steps(values).Select(step => step.High - step.Low).Append(Size).Min();
        return Vec.Generate(values.Count, k => values[k] + Jitter * gap * random.Uniform(k));
    }

    /// <summary>What must be added to <see cref="Moments.UpperLimit"/> for a bound that luck does not break; null if the values are exact.</summary>
    public double? Doubt(Moments values)
    {
        if (!IsSeen || values.Count < 2)
        {
            return IsRuledOut ? null : double.PositiveInfinity;
        }

        // Tied values can all be equal by chance. One of them might as well have differed.
        return Margin(values, unseen: HidesInTies ? Size / Math.Sqrt(values.Count) : 0);
    }

    /// <summary>How far the bound that these values give lies above an estimate's value.</summary>
    public static double DoubtBeside(Candidate? estimate, Vec values)
    {
        var moments = Moments.Of(values);
        var excess = moments.UpperLimit + Margin(moments, unseen: 0) - estimate?.Value;
        return excess is { } known && double.IsFinite(known) ? Math.Max(known, 0) : double.PositiveInfinity;
    }

    private static double Margin(Moments values, double unseen) =>
        (ExtraErrors + SmallSampleErrors / values.Count) * (values.Deviation + unseen) / Math.Sqrt(values.Count);

    // Values tie by rounding too, at the end of a run that noise strikes only now and then.
    private static bool IsCoarse(Vec values, State run) => !Collapse.IsFine(run) && Steps(values).All(step => Collapse.Differ(step.Low, step.High));

    /// <summary>The neighbours among the distinct finite values.</summary>
    private static IEnumerable<(double Low, double High)> Steps(Vec values)
    {
        var sorted = Spread.Finite(values);
        return sorted.Zip(sorted.Skip(1), (low, high) => (Low: low, High: high)).Where(step => step.Low < step.High);
    }

    private static int Count(Vec values, double value) => values.AsSpan().Count(value);

    // Among values that all differ, one agreement cannot be chance.
    private static double Weight(Vec values)
    {
        var finite = Spread.Finite(values);
        var equalPairs = finite.CountBy(value => value).Sum(same => (double)same.Value * (same.Value - 1));
        return equalPairs == 0 ? Convincing : 1 - equalPairs / finite.Length / (finite.Length - 1);
    }
}
