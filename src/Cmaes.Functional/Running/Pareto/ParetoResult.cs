using LanguageExt;

namespace Cmaes.Functional;

/// <summary>How a search for several objectives came out. Every point in it was evaluated, and is feasible.</summary>
public sealed class ParetoResult
{
    private readonly bool reachesReference;

    internal ParetoResult(Result result, Goals goals, Frontier seen, IEnumerable<Vec> incumbents)
    {
        Result = result;
        Reference = goals.Reference;
        Maximizes = new ValueList<bool>([.. Enumerable.Range(0, Math.Max(goals.Count, seen.Objectives)).Select(j => goals.Signs.Count > 0 && goals.Signs[j] < 0)]);
        if (seen.Count == 0)
        {
            return;
        }

        var yardstick = Yardstick.Of(goals.ReferenceCosts, seen);
        var counting = Subsets.Best(seen, yardstick, goals.Size, incumbents);
        reachesReference = counting.Length > 0;
        var front = reachesReference ? counting : Subsets.Best(seen, Yardstick.Of(default, seen), goals.Size, incumbents);
        ParetoPoint Shown(ParetoPoint member) => member with { Values = goals.Signed(member.Values) };
        Front = new ValueList<ParetoPoint>([.. front.Select(Shown)]);
        NonDominated = new ValueList<ParetoPoint>([.. seen.Bounded(goals).With(front).Members.Select(Shown)]);
        Reference = goals.Signed(yardstick.Reference);
        Hypervolume = new Frontier(new(counting)).Hypervolume(yardstick.Reference);
        Knee = Shown(KneeOf(front));
    }

    /// <summary>
    /// At most <c>size</c> points, chosen to dominate the most volume, with the best in the first objective first. They dominate
    /// <see cref="Reference"/>, unless no point does. It is empty if no evaluation was successful and feasible.
    /// </summary>
    public IReadOnlyList<ParetoPoint> Front { get; } = [];

    /// <summary>
    /// Every point that no other dominated, in the same order. Beyond 2,000 points, or 4 million numbers, the most crowded are dropped.
    /// </summary>
    public IReadOnlyList<ParetoPoint> NonDominated { get; } = [];

    /// <summary>
    /// The compromise; none if the front is empty. With each objective scaled from 0 at its best in <see cref="Front"/> to 1 at its worst, it is the member
    /// with the least sum. Where no sum is below 1, as on a concave front, it is the member whose worst objective is the least bad.
    /// </summary>
    public Option<ParetoPoint> Knee { get; }

    /// <summary>The exact area or volume between <see cref="Front"/> and <see cref="Reference"/>, in the product of the objectives' units.</summary>
    public double Hypervolume { get; }

    /// <summary>The reference point that was given, or else the worst non-dominated values and as much again as their range.</summary>
    public Vec Reference { get; }

    /// <summary>For each objective, whether high values are the better.</summary>
    public IReadOnlyList<bool> Maximizes { get; }

    /// <summary>How many points were evaluated.</summary>
    public long Evaluations => Result.Evaluations;

    /// <summary>How many of those failed, and why.</summary>
    public Failures Failures => Result.Failures;

    /// <summary>Why the search stopped, and what to try.</summary>
    public StopReason Reason => Result.Reason;

    /// <summary>The state to go on from.</summary>
    public State State => Result.State;

    /// <summary>The same search as an ordinary result, whose best point is that of the first objective.</summary>
    public Result Result { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        var found = Front.Count == 0 ? "No front"
            : reachesReference ? Invariant($"A front of {Front.Count} with the hypervolume {Hypervolume:G7}")
            : Invariant($"A front of {Front.Count}, all short of the reference point {Reference},");
        return Invariant($"{found} after {Evaluations} evaluations. {Reason}") + (Failures.Count == 0 || Front.Count == 0 ? "" : $" {Failures}");
    }

    private static ParetoPoint KneeOf(ParetoPoint[] front)
    {
        // Rounding must not make a knee of a straight front.
        const double Straight = 1 - 1e-6;
        var ideal = Vec.Generate(front[0].Values.Count, j => front.Min(member => member.Values[j]));
        var nadir = new Frontier(new(front)).Nadir();
        Vec Shares(ParetoPoint member) => (member.Values - ideal).Over((nadir - ideal).Map(range => range > 0 ? range : 1));
        var bulging = front.MinBy(member => Shares(member).Sum())!;
        return Shares(bulging).Sum() < Straight ? bulging : front.MinBy(member => Shares(member).Max())!;
    }
}
