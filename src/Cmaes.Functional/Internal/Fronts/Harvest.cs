namespace Cmaes.Functional;

/// <summary>Some places of a round that has been told, with their costs. A failed evaluation has none.</summary>
internal sealed class Harvest
{
    private readonly Population told;
    private readonly Vec[] costs;
    private readonly bool[] feasible;
    private readonly int first;

    public Harvest(Population told, State asker, Frontier earlier)
    {
        var (goals, objectives) = (asker.Strategy.Goals!, earlier.Objectives);
        (this.told, costs, feasible, Count) = (told, new Vec[told.Count], new bool[told.Count], told.Count);
        for (var k = 0; k < Count; k++)
        {
            costs[k] = goals.CostsOf(told.OutcomeAt(k), objectives);
            objectives = Math.Max(objectives, costs[k].Count);
            feasible[k] = costs[k].Count > 0 && told.ViolationAt(k) == 0 && Tally.IsAllowed(told.Points, k, asker);
        }
    }

    private Harvest(Harvest whole, int first, int count) =>
        (told, costs, feasible, this.first, Count) = (whole.told, whole.costs, whole.feasible, first, count);

    public int Count { get; }

    /// <summary>The costs of the evaluations that succeeded.</summary>
    public IEnumerable<Vec> Costs => costs.Skip(first).Take(Count).Where(one => one.Count > 0);

    public Harvest Slice(int start, int count) => new(this, first + start, count);

    /// <summary>The point at a place, if it may be part of the front.</summary>
    public ParetoPoint? Feasible(int place) => feasible[first + place] ? new(told.Points[first + place], costs[first + place]) : null;

    /// <summary>The feasible points that may join a frontier. Only their coordinates are read.</summary>
    public IEnumerable<ParetoPoint> NotCoveredBy(Frontier frontier) =>
        Enumerable.Range(0, Count).Where(place => feasible[first + place] && !frontier.Covers(costs[first + place])).Select(place => Feasible(place)!);

    /// <summary>The costs at a place, if its point may be part of the front; otherwise empty.</summary>
    public Vec FeasibleCosts(int place) => feasible[first + place] ? costs[first + place] : default;

    /// <summary>One value for each place, and NaN where the evaluation failed.</summary>
    public Vec Values(Func<Vec, double> value) => Vec.Generate(Count, k => costs[first + k].Count > 0 ? value(costs[first + k]) : double.NaN);

    /// <summary>For each objective, how far the median lies above the least cost; empty if all failed.</summary>
    public Vec Spreads()
    {
        Vec[] all = [.. Costs];
        return Vec.Generate(all.Length == 0 ? 0 : all[0].Count, j =>
        {
            var column = Array.ConvertAll(all, one => one[j]);
            Array.Sort(column);
            return column[column.Length / 2] - column[0];
        });
    }

    /// <summary>These places as the round of a run that asked for them.</summary>
    public Population For(State run, Vec values)
    {
        ValueList<Replacement> guests =
        [
            .. from guest in told.Points.Replacements
               where guest.Index >= first && guest.Index < first + Count
               select guest with { Index = guest.Index - first },
        ];
        var picked = told.Picking([.. Enumerable.Range(first, Count)], run.Ask().Replacing(guests));
        return new(picked.Points, values, [.. picked.Constraints], picked.Violations);
    }
}
