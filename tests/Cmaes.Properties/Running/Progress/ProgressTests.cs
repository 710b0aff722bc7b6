using System.Globalization;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running.Progress;

public sealed class ProgressTests
{
    private static readonly State Start = Cma.Full(Vec.Filled(4, 3), 1).WithPopulationSize(10).EndingWhen(Stop.Never).Start(seed: 1);

    private readonly StepClock clock = new();
    private readonly Reports reports = [];

    [Fact]
    public void Reports_describe_the_states_and_leave_the_run_unchanged()
    {
        var plain = Start.Evolve(Problems.Sphere).Until(Stop.Generations(20)).ToList();
        var watched = Start.Evolve(Problems.Sphere).Until(Stop.Generations(20)).Report(reports, TimeSpan.Zero, clock).ToList();

        Assert.Equal(plain, watched);
        Assert.Equal(
            plain.Append(plain[^1]).Select(s => (s.Evaluations, s.Generation, s.Best.Required().Value, s.Distribution.Sigma, s.Distribution.AxisRatio)),
            reports.Select(r => (r.Evaluations, r.Generation, r.BestValue, r.Sigma, r.AxisRatio)));
        Assert.Equal([20], reports.Index().Where(r => r.Item.IsFinal).Select(r => r.Index));
    }

    [Fact]
    public void Reports_are_throttled_but_the_first_and_last_always_come()
    {
        Start.Evolve(Taking(0.1)).Report(reports, TimeSpan.FromSeconds(4), clock).ToResult(Stop.Generations(10));
        Assert.Equal([1, 5, 9, 10], reports.Select(r => r.Generation));
        Assert.All(reports, r => Assert.Equal((null, null), (r.Spent, r.Remaining)));
    }

    [Theory]
    [InlineData(1000, 500, 99)]
    [InlineData(5000, 100, 99)]
    [InlineData(5000, 600, 499)]
    public void The_time_left_is_that_of_the_nearest_limit(long evaluations, long generations, double seconds)
    {
        var stop = Stop.Target(-1) | Stop.Evaluations(evaluations) | Stop.Generations(generations);
        _ = Start.Evolve(Taking(0.1)).Until(stop).Report(reports, clock: clock).First();
        Assert.Equal((TimeSpan.FromSeconds(seconds), 1 / (seconds + 1)), (reports[0].Remaining, reports[0].Spent));
    }

    [Fact]
    public void A_time_limit_is_a_budget_on_its_own_clock()
    {
        _ = Start.Evolve(Taking(0.1), new TimeLimit(TimeSpan.FromHours(1), clock)).Report(reports).First();
        Assert.Equal(TimeSpan.FromSeconds(3599), reports[0].Remaining);
    }

    [Fact]
    public void A_resumed_search_takes_its_pace_from_its_own_evaluations()
    {
        _ = Start.Step(Problems.Sphere, 50).Evolve(Taking(0.1)).Until(Stop.Evaluations(1000)).Report(reports, clock: clock).First();
        Assert.Equal((TimeSpan.FromSeconds(49), 0.51), (reports[0].Remaining, reports[0].Spent));
    }

    [Fact]
    public void A_fast_replay_fades_from_the_pace()
    {
        var calls = 0;
        _ = Start.Evolve(x => Taking(++calls <= 500 ? 0 : 0.1)(x)).Until(Stop.Evaluations(1000)).Report(reports, clock: clock).ElementAt(59);
        Assert.Equal(TimeSpan.FromSeconds(40), reports[^1].Remaining);
    }

    [Fact]
    public void A_huge_budget_does_not_overflow()
    {
        _ = Start.Evolve(Taking(10)).Until(Stop.Evaluations(long.MaxValue)).Report(reports, clock: clock).First();
        Assert.Equal(TimeSpan.MaxValue, reports[0].Remaining);
        Assert.Contains("left", reports[0].ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failing_search_still_gets_its_final_report()
    {
        var calls = 0;
        Assert.Throws<EvaluationException>(() => Start.Evolve(_ => ++calls < 35 ? calls : throw new IOException()).Report(reports, clock: clock).ToResult());
        Assert.Equal((30, true), (reports[^1].Evaluations, reports[^1].IsFinal));
    }

    [Fact]
    public void Watching_keeps_the_budget_a_hard_cap()
    {
        var spent = Start.Step(Problems.Sphere, 3);
        var result = spent.Evolve(_ => throw new IOException()).Report(reports).Record(new()).ToResult(Stop.Evaluations(35));
        Assert.Equal((spent, StopKind.Evaluations), (result.State, result.Reason.Kind));
    }

    [Fact]
    public async Task Async_sequences_give_the_same_reports_and_rows()
    {
        var (stop, other, rows, asyncRows) = (Stop.Evaluations(200), new Reports(), new RunHistory(), new RunHistory());
        Start.Evolve(Problems.Sphere).Until(stop).Report(reports, TimeSpan.Zero, clock).Record(rows).ToResult();
        await Start.EvolveAsync(Evaluator.Parallel(Problems.Sphere)).Until(stop).Report(other, TimeSpan.Zero, clock).Record(asyncRows).ToResultAsync();

        Assert.Equal(21, other.Count);
        Assert.Equal(reports, other);
        Assert.Equal(rows.Rows, asyncRows.Rows);
    }

    [Fact]
    public void Redirected_output_is_a_few_plain_lines()
    {
        var text = new StringWriter { NewLine = "\n" };
        Start.Evolve(Taking(0.1)).Until(Stop.Generations(12)).Report(new ConsoleProgress(text), clock: clock).ToResult();

        Assert.Equal(["0:01", "0:06", "0:11", "0:12", ""], text.ToString().Split('\n').Select(line => line.Split(' ')[0]));
        Assert.All(text.ToString(), letter => Assert.True(letter is '\n' or (>= ' ' and <= '~')));
    }

    [Fact]
    public void As_the_progress_of_one_call_the_display_knows_the_budget_and_the_end()
    {
        var text = new StringWriter();
        var result = Start.Minimize(Problems.Sphere, Stop.Evaluations(300), progress: new ConsoleProgress(text));

        Assert.Equal(Start.Minimize(Problems.Sphere, Stop.Evaluations(300)), result);
        Assert.Matches(@"  300 evals .*  100%\s*$", text.ToString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(200)]
    public void A_terminal_gets_one_line_that_never_wraps_and_leaves_no_remains(int columns)
    {
        var text = new StringWriter { NewLine = "\n" };
        Start.Evolve(Taking(0.1)).Until(Stop.Generations(40)).Report(new ConsoleProgress(text, () => columns), clock: clock).ToResult();

        var writes = text.ToString().Split('\r')[1..];
        Assert.Equal(41, writes.Length);
        Assert.All(writes[..^1], line => Assert.True(line.Length < columns && !line.Contains('\n', StringComparison.Ordinal)));
        Assert.All(Enumerable.Range(1, 40), k => Assert.True(writes[k].TrimEnd('\n').Length >= writes[k - 1].TrimEnd().Length));
        Assert.EndsWith("\n", writes[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void The_line_is_the_same_in_every_culture()
    {
        var report = new SearchProgress
        {
            Evaluations = 12345,
            Restarts = 2,
            BestValue = -1.5e-7,
            Violation = 0.1,
            Sigma = 0.0123,
            AxisRatio = 31.62,
            Elapsed = TimeSpan.FromSeconds(3725),
            Spent = 0.419,
            Remaining = TimeSpan.FromHours(50),
        };
        Assert.Equal(
            "1:02:05  12345 evals  best -1.5e-07 (infeasible)  sigma 1.2e-2  axis ratio 31.6  restart 2  41%, 2d 02:00 left",
            OddCulture.Run(report.ToString));
        Assert.Contains("best none", new SearchProgress().ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Negative_intervals_are_refused_at_once()
    {
        Assert.Equal("interval", Assert.ThrowsAny<ArgumentException>(() => Start.Evolve(Problems.Sphere).Report(reports, TimeSpan.FromSeconds(-1))).ParamName);
        Assert.ThrowsAny<ArgumentException>(() => new ConsoleProgress { LineInterval = TimeSpan.FromSeconds(-1) });
    }

    private Objective Taking(double seconds) => x =>
    {
        clock.Now += TimeSpan.FromSeconds(seconds);
        return Problems.Sphere(x);
    };

    private sealed class Reports : List<SearchProgress>, IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => Add(value);
    }

    private sealed class StepClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}

/// <summary>A culture in which every sign of a number differs from the invariant one.</summary>
internal static class OddCulture
{
    public static T Run<T>(Func<T> action)
    {
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−", NaNSymbol = "?", NegativeInfinitySymbol = "−∞" },
        };
        try
        {
            return action();
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }
}
