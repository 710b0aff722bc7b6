namespace Cmaes.Functional;

/// <summary>The kernels. They grow in number as they settle, and one that adds little moves to where the frontier shows more to gain.</summary>
internal readonly record struct Team(ValueList<Kernel> Kernels)
{
    /// <summary>A new place is chosen from about this many members of the frontier.</summary>
    private const int MostCandidates = 200;

    // How many times as much another point must add for a kernel to start anew there. One that runs would lose what it has under way.
    private const double LureOfRunning = 1.5;
    private const double LureOfResting = 1.001;

    public int Count => Kernels.Count;

    public IEnumerable<ParetoPoint> Incumbents => Kernels.Select(kernel => kernel.Incumbent).OfType<ParetoPoint>();

    public Kernel this[int index] => Kernels[index];

    /// <summary>With a kernel replaced, or one more at the end.</summary>
    public Team With(int index, Kernel kernel) => new([.. Kernels.AsSpan()[..index], kernel, .. Kernels.AsSpan()[Math.Min(index + 1, Count)..]]);

    /// <summary>The uncrowded hypervolume improvement of costs, in the place of one kernel.</summary>
    public Func<Vec, double> ImprovementFor(int index, Yardstick yardstick)
    {
        var open = yardstick.RegionOf(Others(index).Select(kernel => kernel.Heading));
        return costs => open.Improvement(yardstick.Measure(costs));
    }

    /// <summary>The kernel whose incumbent has the most similar costs.</summary>
    public Kernel NearestTo(Vec costs, Yardstick yardstick)
    {
        var point = yardstick.Measure(costs);
        return Kernels.MinBy(kernel => kernel.Incumbent is { } own ? point.SquaredDistanceTo(yardstick.Measure(own.Values)) : double.PositiveInfinity)!;
    }

    /// <summary>The team after the weakest kernel and a random one have looked for a better place. Once most have settled, it grows by half.</summary>
    public Team Rearranged(ParetoStrategy recipe, Frontier frontier, Yardstick yardstick, RandomKey random)
    {
        var stride = (frontier.Count + MostCandidates - 1) / MostCandidates;
        var offset = (int)(random.Uniform(0) * stride);
        ParetoPoint[] candidates = [.. frontier.Members.Where((_, k) => k % stride == offset)];
        var before = this;
        Team Placing(Team team, int index, double least)
        {
            var open = team.RegionWithout(index, yardstick);
            var start = candidates.MaxBy(candidate => open.Gain(yardstick.Measure(candidate.Values)))!;
            return open.Gain(yardstick.Measure(start.Values)) > least
                ? team.With(index, new(before.NearestTo(start.Values, yardstick).Run.Branching(recipe.Inner, start.Point, random.For(index)), start))
                : team;
        }

        var moved = this;
        var weakest = Enumerable.Range(0, Count).MinBy(index => before.Worth(index, yardstick));
        foreach (var index in new[] { weakest, (int)(random.Uniform(1) * Count) }.Distinct())
        {
            moved = Placing(moved, index, Math.Max(0, moved.Worth(index, yardstick)) * (Kernels[index].Rests ? LureOfResting : LureOfRunning));
        }

        var wanted = 2 * Kernels.Count(kernel => kernel.IsSettled) > Count ? Math.Min(recipe.Goals.Size, Count + (Count + 1) / 2) : Count;
        for (var count = Count; count < wanted && moved.Count == count; count++)
        {
            moved = Placing(moved, count, least: 0);
        }

        return moved;
    }

    private IEnumerable<Kernel> Others(int index) => Kernels.Where((kernel, other) => other != index && kernel.Incumbent is not null);

    private OpenRegion RegionWithout(int index, Yardstick yardstick) => yardstick.RegionOf(Others(index).Select(kernel => kernel.Incumbent!.Values));

    private double Worth(int index, Yardstick yardstick) =>
        Kernels[index].Incumbent is { } own ? RegionWithout(index, yardstick).Improvement(yardstick.Measure(own.Values)) : double.NegativeInfinity;
}
