using Cmaes.Properties.Support;

namespace Cmaes.Properties.Pareto;

/// <summary>What holds for every front, whatever the problem.</summary>
public class ParetoProperties
{
    [SeededProperty(MaxTest = 40)]
    public void The_result_is_the_truth_about_the_calls(long seed, bool three, bool referenced, byte size, byte directions, byte kind)
    {
        var count = three ? 3 : 2;
        var signs = Vec.Generate(count, j => (directions >> j & 1) == 1 ? -1 : 1);
        var plain = Cases.Plain(Cases.PlainNames[kind % Cases.PlainNames.Count], [1, 1, 1], 1);
        List<ParetoPoint> calls = [];
        Vec Recorded(ReadOnlySpan<double> x)
        {
            calls.Add(new(Vec.Of(x), x[2] > 1.5 ? Vec.Generate(count, j => j == 1 ? double.NaN : -1e9 * signs[j]) : Bowls(x, count).Times(signs)));
            return calls[^1].Values;
        }

        var found = plain.Within(-3, 3).WithIntegers(1).SubjectTo(x => 0.3 - x[0])
            .Pareto(1 + size % 8, referenced ? 20 * signs : default, [.. signs.Select(sign => sign < 0)])
            .Minimize(Recorded, Stop.Evaluations(700), seed);

        Vec[] feasible = [.. calls.Where(call => call.Point[0] >= 0.3 && call.Point[2] <= 1.5).Select(call => call.Values.Times(signs)).Distinct()];
        Vec[] front = [.. found.Front.Select(member => member.Values.Times(signs))];
        Assert.Equal((calls.Count, calls.Count(call => call.Point[2] > 1.5)), (found.Evaluations, found.Failures.Count));
        Assert.All(calls, call => Assert.True(call.Point.All(x => Math.Abs(x) <= 3) && double.IsInteger(call.Point[1])));
        Assert.Equal(
            feasible.Where(point => !feasible.Any(other => Brute.Dominates(other, point))).OrderBy(point => (point[0], point[1])),
            found.NonDominated.Select(member => member.Values.Times(signs)));
        Assert.Subset(calls.ToHashSet(), found.NonDominated.ToHashSet());
        Assert.Subset(found.NonDominated.ToHashSet(), found.Front.ToHashSet());
        Assert.InRange(front.Length, 1, 1 + size % 8);
        Assert.DoesNotContain(front, point => front.Any(other => Brute.Dominates(other, point)));
        Assert.Equal(1, found.Hypervolume / Brute.Hypervolume(front, found.Reference.Times(signs)), 1e-12);
        Assert.Contains((ParetoPoint)found.Knee, found.Front);
        Assert.Equal(found.NonDominated[0].Values[0], found.Result.Best.Value);
    }

    [SeededProperty(MaxTest = 10)]
    public void Other_units_and_directions_change_no_point(long seed, bool three, bool referenced)
    {
        var count = three ? 3 : 2;
        IEnumerable<Vec> Points(Vec units) => Cma.Full([3, 3, 3], 1)
            .Pareto(5, referenced ? 6 * units : default, [.. units.Select(unit => unit < 0)])
            .Minimize(x => Bowls(x, count).Times(units), Stop.Evaluations(2000), seed)
            .NonDominated.Select(member => member.Point);

        // Powers of two scale without rounding.
        Assert.Equal(Points(Vec.Filled(count, 1)), Points(Vec.Of(Math.ScaleB(1, 70), Math.ScaleB(-1, -50), 8).Slice(0, count)));
    }

    [Fact]
    public void Offsets_and_any_units_give_the_same_front_without_a_reference_point()
    {
        Vec[] Points(Vec units, Vec offsets) =>
            [.. Cma.Full([3, 3], 1).Pareto(5).Minimize(x => Bowls(x, 2).Times(units) + offsets, Stop.Evaluations(8000), 1).Front.Select(member => member.Point)];

        Assert.All(Points([1, 1], [0, 0]).Zip(Points([3e7, 1e-5], [-1e10, 0.7])), pair => Assert.InRange((pair.Item1 - pair.Item2).Norm(), 0, 0.01));
    }

    [SeededProperty(MaxTest = 4)]
    public void Swapping_the_objectives_mirrors_the_front(long seed)
    {
        static Vec Lopsided(ReadOnlySpan<double> x) => [Bowls(x, 2)[0], 5 * Math.Pow(Bowls(x, 2)[1], 0.75)];
        static Vec Swapped(Vec values) => [values[1], values[0]];
        var found = Cma.Full([3, 3], 1).Pareto(5, [3, 9]).Minimize(Lopsided, Stop.Evaluations(7000), seed);
        var mirrored = Cma.Full([3, 3], 1).Pareto(5, [9, 3]).Minimize(x => Swapped(Lopsided(x)), Stop.Evaluations(7000), seed);

        Assert.Equal(found.Hypervolume, mirrored.Hypervolume, 1e-6);
        Assert.All(found.Front.Zip(mirrored.Front.Reverse()), pair => Assert.InRange((pair.Item1.Values - Swapped(pair.Item2.Values)).Norm(), 0, 0.005));
    }

    [Fact]
    public void A_long_run_keeps_a_state_of_bounded_size_and_allocates_no_more_for_an_evaluation()
    {
        var state = Cma.Full([3, 3], 1).Pareto(5).Start(1);
        double BytesUpTo(long budget)
        {
            var (bytes, before) = (GC.GetAllocatedBytesForCurrentThread(), state.Evaluations);
            state = state.Minimize(Evaluator.Serial(x => Outcome.Of(Bowls(x, 2))), Stop.Evaluations(budget)).State;
            Assert.InRange(state.Tally.Frontier.Count, 1500, 2000);
            return (GC.GetAllocatedBytesForCurrentThread() - bytes) / (double)(state.Evaluations - before);
        }

        var (_, early, _, late) = (BytesUpTo(10_000), BytesUpTo(15_000), BytesUpTo(35_000), BytesUpTo(40_000));

        Assert.InRange(late, 1, 1.1 * early);
    }

    /// <summary>The squared distances from the first two or three of 0, e₁ + e₂ and e₁ − e₂.</summary>
    internal static Vec Bowls(ReadOnlySpan<double> x, int count)
    {
        var point = Vec.Of(x);
        return Vec.Generate(count, j => point.Select((v, i) => v - (j == 0 || i > 1 ? 0 : j == 2 && i == 1 ? -1 : 1)).Sum(step => step * step));
    }
}
