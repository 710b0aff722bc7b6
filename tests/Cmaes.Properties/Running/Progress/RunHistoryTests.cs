using System.Runtime.CompilerServices;
using Cmaes.Properties.Contract;
using Cmaes.Properties.Support;
using FsCheck;

namespace Cmaes.Properties.Running.Progress;

public sealed class RunHistoryTests
{
    private static readonly State Start = Cma.Full(Vec.Filled(3, 3), 1).EndingWhen(Stop.Never).Start(seed: 1);

    [Theory]
    [MemberData(nameof(Catalogue.Names), MemberType = typeof(Catalogue))]
    public void Rows_hold_what_the_objective_returned_in_each_generation(string name)
    {
        var (history, returned, seen) = (new RunHistory(), new List<double>(), 0);
        double Logged(ReadOnlySpan<double> x)
        {
            returned.Add(-Problems.Sphere(x));
            return returned[^1];
        }

        var states =
            Catalogue.Make(name, 4).Maximizing().Start(seed: 3).Evolve(Logged).Until(Stop.Generations(25)).Record(history).DistinctBy(s => s.Generation);
        foreach (var state in states.Where(s => s.Generation > 0))
        {
            var (row, values) = (history.Rows[^1], returned.Skip(seen).OrderDescending().ToArray());
            Assert.Equal((state.Generation, state.Evaluations, state.Restarts), (row.Generation, row.Evaluations, row.Restarts));
            Assert.Equal((values[0], values[values.Length / 2], values[^1], state.Best.Required().Value), (row.Best, row.Median, row.Worst, row.BestSoFar));
            Assert.Equal((state.Distribution.Mean, state.Distribution.Sigma, state.Distribution.AxisRatio), (row.Mean, row.Sigma, row.AxisRatio));
            seen = returned.Count;
        }

        Assert.True(history.IsMaximizing && seen > 0);
    }

    [Fact]
    public void Deviations_and_axes_are_the_distribution_s()
    {
        var history = new RunHistory(["a", "b", "c"], variables: [2, 0]);
        var last = Cma.Full([1, 2, 3], 1).WithScales([1, 10, 100]).Minimize(Problems.Ellipsoid(3), Stop.Generations(30), progress: history).State.Distribution;

        Assert.Equal(["c", "a"], history.Names);
        Assert.Equal([last.Mean[2], last.Mean[0]], history.Rows[^1].Mean);
        Assert.Equal(1, history.Rows[^1].StandardDeviations[0] / last.StandardDeviations()[2], 1e-12);
        Assert.Equal(1, history.Rows[^1].StandardDeviations[1] / last.StandardDeviations()[0], 1e-12);
        Assert.Equal(last.AxisLengths(), history.Rows[^1].AxisLengths);
    }

    [Theory]
    [InlineData(new[] { 3, double.NaN, -1, 0, double.PositiveInfinity }, -1, 3, 3)]
    [InlineData(new[] { double.NaN, double.NaN, double.NegativeInfinity, 2, double.NaN }, double.NegativeInfinity, double.NaN, 2)]
    [InlineData(new[] { double.NaN, double.NaN, double.NaN, double.NaN, double.PositiveInfinity }, double.NaN, double.NaN, double.NaN)]
    public void Failed_evaluations_rank_last(double[] values, double best, double median, double worst)
    {
        var (history, state) = (new RunHistory(), Cma.Full([1, 1], 1).WithPopulationSize(5).Start());
        history.Add(state);
        history.Add(state.Tell(state.Ask().With(values)));
        var row = Assert.Single(history.Rows);
        Assert.Equal((best, median, worst), (row.Best, row.Median, row.Worst));
    }

    [SeededProperty(MaxTest = 40)]
    public void A_long_search_is_thinned_within_the_capacity(PositiveInt room, PositiveInt runLength, NonNegativeInt length)
    {
        var (capacity, count) = (7 + room.Get, 1 + 30 * length.Get);
        var table = new ThinnedRows(capacity, []);
        RunHistoryRow[] all = [.. Enumerable.Range(1, count).Select(k => new RunHistoryRow { Evaluations = 7 * k, Restarts = k / (10 * runLength.Get) })];
        foreach (var row in all)
        {
            table.Add(row);
            Assert.True(table.Rows.Count <= capacity && table.Rows[0] == all[0] && table.Latest == row);
        }

        Assert.True(table.Rows.Count >= Math.Min(count, capacity / 4));
        Assert.All(
            table.Rows.Skip(1).Index(), row => Assert.InRange(row.Item.Evaluations - table.Rows[row.Index].Evaluations, 7, 7 + 7 * 10 * count / capacity));
        if (4 * all[^1].Restarts + 2 <= capacity)
        {
            var restarts = Enumerable.Range(1, count - 1).Where(k => all[k].Restarts != all[k - 1].Restarts);
            Assert.All(restarts, k => Assert.Empty(all[(k - 1)..(k + 1)].Except(table.Rows)));
        }
    }

    [Fact]
    public void A_wide_search_is_followed_in_100_variables()
    {
        var history = new RunHistory();
        var last = Cma.Separable(Vec.Generate(5000, i => i), 1).Minimize(Problems.Sphere, Stop.Generations(6), progress: history).State.Distribution;

        Assert.Equal((100, 0, 4999, "x4999"), (history.Variables.Count, history.Variables[0], history.Variables[^1], history.Names[^1]));
        Assert.Equal(history.Variables.Select(i => last.Mean[i]), history.Rows[^1].Mean);
        Assert.Equal(100, history.Rows[^1].AxisLengths.Count);
    }

    [Fact]
    public void Costly_axis_lengths_are_computed_only_as_evaluations_pay_for_them()
    {
        var history = new RunHistory();
        var states = Cma.Cholesky(Vec.Filled(40, 1), 1).WithPopulationSize(10).Start().Evolve(Problems.Ellipsoid(40)).Take(35).Record(history).ToList();

        Vec[] expected = [.. Enumerable.Range(1, 35).Select(k => k < 10 ? default : states[k / 10 * 10 - 1].Distribution.AxisLengths())];
        Assert.Equal(expected, history.Rows.Select(row => row.AxisLengths));
    }

    [Fact]
    public void Bounds_leave_free_axis_lengths_free()
    {
        var history = new RunHistory();
        var strategy = Cma.Full(Vec.Filled(40, 0.9), 0.5).Within(Vec.Filled(40, -1), Vec.Generate(40, i => i == 0 ? 0.9 : 1));
        var states = strategy.Start().Evolve(x => -Problems.Sphere(x)).Take(20).Record(history).ToList();

        Assert.Contains(states, state => state.Distribution.Shape is ShapeView);
        Assert.Equal(states.Select(state => state.Distribution.AxisLengths()), history.Rows.Select(row => row.AxisLengths));
    }

    [Fact]
    public void No_state_is_kept_alive()
    {
        var history = new RunHistory();
        var states = RecordWeakly(history);
        GC.Collect();

        Assert.DoesNotContain(states, state => state.IsAlive);
        Assert.Equal(20, history.Rows.Count);
    }

    [Fact]
    public void Another_search_is_refused_and_an_earlier_checkpoint_can_go_on()
    {
        var (history, checkpoint) = (new RunHistory(), Start.Step(Problems.Sphere, 5));
        Start.Minimize(Problems.Sphere, Stop.Generations(10), progress: history);
        var rows = history.Rows;

        Assert.Contains("UpTo", Assert.Throws<ArgumentException>(() => history.Add(checkpoint)).Message, StringComparison.Ordinal);
        Assert.Contains("3 variables", Assert.Throws<ArgumentException>(() => history.Add(Cma.Full([1], 1).Start())).Message, StringComparison.Ordinal);
        var resumed = history.UpTo(checkpoint);
        checkpoint.Minimize(Problems.Sphere, Stop.Generations(10), progress: resumed);
        Assert.Equal(rows, resumed.Rows);
        Assert.Equal(rows, history.Rows);
    }

    [Fact]
    public void Wrong_arguments_are_named()
    {
        Assert.Equal("capacity", Assert.ThrowsAny<ArgumentException>(() => new RunHistory(capacity: 7)).ParamName);
        Assert.Equal("variables", Assert.ThrowsAny<ArgumentException>(() => new RunHistory(variables: [1, 1])).ParamName);
        Assert.Equal("variables", Assert.ThrowsAny<ArgumentException>(() => new RunHistory(variables: [-1])).ParamName);
        Assert.Equal("variables", Assert.ThrowsAny<ArgumentException>(() => new RunHistory(variables: [3]).Add(Start)).ParamName);
        Assert.Equal("names", Assert.ThrowsAny<ArgumentException>(() => new RunHistory(["a", "b"]).Add(Start)).ParamName);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] RecordWeakly(RunHistory history) =>
        [.. Start.Evolve(Problems.Sphere).Take(20).Record(history).SelectMany(state => new WeakReference[] { new(state), new(state.Distribution.Shape) })];
}
