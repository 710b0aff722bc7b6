using Cmaes.Benchmarks;
using Cmaes.Properties.Contract;
using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Running.Streams;

/// <summary>The pure value, driven by hand and in simulated time.</summary>
public sealed class TrialsTests : IDisposable
{
    private static readonly Strategy Search = Cma.Full(Vec.Filled(4, 3), 1);

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names => Catalogue.Names;

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Asked_and_told_one_by_one_it_is_the_ordinary_search(string name)
    {
        var start = Catalogue.Make(name, 3).Start(4);
        var waited = start.Streamed(workers: 1).Evolve(Problems.Rugged).Take(8).Last();

        var streamed = SimulatedWorkers.LogNormal(1, seed: 1).Streaming(start, Problems.Rugged, _ => false, waited.Evaluations);

        Assert.Equal(waited.Bits(), streamed.State.Bits());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void In_any_order_every_trial_counts_and_saving_with_trials_under_way_changes_no_bit(string name)
    {
        var strategy = Catalogue.Make(name, 3);
        var (unbroken, random) = (new Trials(strategy.Start(4), workers: 9), new Random(name.Length));
        var resumed = unbroken;
        List<Candidate> finished = [];
        for (var step = 1; step <= 120 && unbroken.State.Ended.IsNone; step++)
        {
            (unbroken, resumed) = (Filled(unbroken, 9), Filled(resumed, 9));
            var trial = unbroken.UnderWay[random.Next(unbroken.UnderWay.Count)];
            var outcome = step % 17 == 0 ? Outcome.Failed("Lost.") : new(Problems.Rugged(trial.Point));
            finished.AddRange(trial.Measured(outcome, unbroken.State));
            (unbroken, resumed) = (unbroken.Tell(trial.Number, outcome), resumed.Tell(trial.Number, outcome));
            if (step % 50 == 0)
            {
                Checkpoint.SaveTrials(resumed, folder["run.json"]);
                resumed = Checkpoint.LoadTrials(folder["run.json"], strategy).ThrowIfFail();
                Assert.Equal(unbroken.State.Bits(), Checkpoint.Load(folder["run.json"], strategy).ThrowIfFail().Bits());
            }
        }

        Assert.Equal(unbroken, resumed);
        Assert.Equal((finished.Count, finished.Count / 17), (unbroken.State.Evaluations, unbroken.State.Failures.Count));
        Assert.Equal(finished.Where(c => !double.IsNaN(c.Value)).MinBy(c => (c.Violation, c.Value)), unbroken.State.Best.Required());
        Assert.InRange(unbroken.Told, finished.Count / 3, finished.Count);
    }

    [Fact]
    public void A_second_telling_changes_nothing_and_wrong_numbers_and_points_are_named()
    {
        var trials = Filled(new(Search.WithIntegers(1).Within(0, 5).Start()), 3);
        var told = trials.Tell(1, 7.0);

        Assert.Same(told, told.Tell(1, 2.0));
        Assert.Equal([0, 2], told.UnderWay.Select(trial => trial.Number));
        Assert.Equal(3, trials.UnderWay.Count);
        Assert.Equal(new Candidate([1, 2, 3, 4], 1), told.Tell(0, new(1), [1, 2, 3, 4]).State.Best.Required());
        Assert.Contains("below 3", Assert.ThrowsAny<ArgumentException>(() => told.Tell(3, 1.0)).Message);
        Assert.Contains("point[0] is 630", Assert.Throws<ArgumentException>(() => told.Tell(0, new(1), [630, 2, 3, 4])).Message);
        Assert.Contains("point[1] is 2.5", Assert.Throws<ArgumentException>(() => told.Add([1, 2.5, 3, 4], new(1))).Message);
        Assert.Contains("SubjectToOutcomes", Assert.Throws<ArgumentException>(() => told.Tell(0, new Outcome(1, [1]))).Message);
    }

    [Fact]
    public void Points_that_nobody_asked_for_count_and_draw_the_search_to_the_best_of_them()
    {
        var earlier = Enumerable.Range(0, 30).Select(k => Vec.Filled(4, 3) + RandomKey.FromSeed(k).Normals(4) * 2).ToList();
        var trials = earlier.Aggregate(new Trials(Search.Start()), (known, point) => known.Add(point, new(Problems.Sphere(point))));

        var (next, trial) = trials.Ask();

        Assert.Equal((30, 30), (trial.Required().Number, next.State.Evaluations));
        Assert.Equal(earlier.Min(point => Problems.Sphere(point)), next.State.Best.Required().Value);
        Assert.InRange(Problems.Sphere(next.State.Distribution.Mean), 0, 20);
    }

    [Fact]
    public void Each_run_s_population_grows_to_the_workers_unless_it_was_chosen()
    {
        var restarted = new Trials(Search.EndingWhen(Stop.Generations(2)).Within(-5, 5).Ipop().Start(), workers: 20);

        Assert.Equal(20, restarted.State.Ask().Count);
        Assert.Equal(20, Stepped(restarted, state => state.Restarts == 1).State.Ask().Count);
        Assert.Equal(32, Stepped(restarted, state => state.Restarts == 2).State.Ask().Count);
        Assert.Equal(6, new Trials(Search.WithPopulationSize(6).Start(), workers: 20).State.Ask().Count);
    }

    [Theory]
    [InlineData("Full", 40)]
    [InlineData("LimitedMemory", 16)]
    [InlineData("Separable, median success", 40)]
    [InlineData("Full, two-point", 16)]
    public void Far_more_workers_than_a_chosen_population_still_converge(string name, int workers)
    {
        var start = Catalogue.Make(name, 10).WithPopulationSize(10).Start(1);

        var end = SimulatedWorkers.LogNormal(workers, 1).Streaming(start, Problems.Sphere, state => state.Best.Exists(best => best.Value < 1e-8), 12_000);

        Assert.InRange(end.State.Best.Required().Value, 0, 1e-8);
    }

    [Fact]
    public void Trials_that_never_return_hold_nothing_up()
    {
        var trials = new Trials(Search.Start());
        while (!trials.State.Best.Exists(best => best.Value < 1e-10) && trials.NextNumber < 1500)
        {
            (trials, var asked) = trials.Ask();
            var trial = asked.Required();
            trials = trial.Number % 3 == 0 ? trials : trials.Tell(trial.Number, Problems.Sphere(trial.Point));
        }

        Assert.InRange(trials.NextNumber, 1, 1499);
    }

    [Fact]
    public void A_probe_is_waited_for_and_handed_out_again_once_it_is_withdrawn()
    {
        var trials = new Trials(Cma.Full(Vec.Filled(4, 3), 1).WithStepSizeRule(StepSizeRule.TwoPoint).Start().Step(Problems.Sphere));
        (trials, var probe) = trials.Ask();
        for (var k = 0; k < 100 && trials.Ask() is (var next, { IsSome: true } other); k++)
        {
            trials = next.Tell(other.Required().Number, 1.0 + k);
        }

        Assert.True(trials.Ask().Trial.IsNone);
        Assert.Equal(1, trials.State.Generation);
        (trials, var again) = trials.Withdraw(probe.Required().Number).Ask();
        Assert.Equal(probe.Required().Point, again.Required().Point);
        Assert.Equal(2, trials.Tell(again.Required().Number, 0.0).State.Generation);
    }

    [Fact]
    public void A_late_point_of_a_finished_run_counts_but_does_not_reach_the_next_run()
    {
        var trials = new Trials(Search.EndingWhen(Stop.Generations(2)).Ipop().Start()).Ask().Next;
        trials = Stepped(trials, until: state => state.Restarts == 1);

        var (with, without) = (Stepped(trials.Tell(0, -1e9), state => state.Generation == 3), Stepped(trials, state => state.Generation == 3));

        Assert.Equal(-1e9, with.State.Best.Required().Value);
        Assert.Equal(without.State.Distribution, with.State.Distribution);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sixteen_workers_stay_busy_and_arrive_two_and_a_half_times_as_soon(bool rosenbrock)
    {
        var (waited, streamed) = Raced(rosenbrock, (mean, sigma) => Cma.Recommended(mean, sigma).Ipop(), seeds: 7);

        Assert.InRange(waited / streamed, 2.5, 6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Auto_keeps_them_busy_at_a_small_budget_and_arrives_twice_as_soon(bool rosenbrock)
    {
        var (waited, streamed) = Raced(rosenbrock, (mean, sigma) => Cma.Auto(mean, sigma, budget: 3000), seeds: 3);

        Assert.InRange(waited / streamed, 2, 30);
    }

    [Theory]
    [InlineData("step", 10, false)]
    [InlineData("exponential", 10, false)]
    [InlineData("step", 16, true)]
    public void The_search_does_not_drift_towards_points_that_evaluate_quickly(string kind, int lambda, bool bounded)
    {
        // The value ignores x₀, and the time rises with it. Told as they come, late points leave 95 runs in 100 on the quick side.
        double Factor(Vec x) => kind == "step" ? (x[0] > 0 ? 10 : 1) : Math.Exp(Math.Clamp(x[0], -6, 6));
        var ends = Enumerable.Range(0, 100).Select(seed =>
        {
            var workers = new SimulatedWorkers(16, (number, x) => Factor(x) * SimulatedWorkers.LogNormal(1, seed).Duration(number, x));
            var plain = Cma.Full([0, 3, 3, 3], 1).WithPopulationSize(lambda);
            var start = (bounded ? plain.Within(-50, 50).Ipop() : plain).Start(seed);
            return workers.Streaming(start, x => Problems.Sphere(x[1..]), _ => false, 400).State.Distribution.Mean[0];
        });

        Assert.InRange(ends.Count(end => end < 0), 35, 65);
    }

    [Fact]
    public void Samples_of_even_length_do_not_bring_the_drift_back()
    {
        // With those lengths kept, the median is below −3.
        var ends = Enumerable.Range(0, 100).Select(seed =>
        {
            var plain = SimulatedWorkers.LogNormal(16, seed);
            var workers = plain with { Duration = (number, x) => Math.Exp(Math.Clamp(x[0], -6, 6)) * plain.Duration(number, x) };
            return workers.Streaming(Cma.Recommended([0, 3, 3, 3], 1).Start(seed), x => Problems.Sphere(x[1..]), _ => false, 400).State.Distribution.Mean[0];
        });

        Assert.InRange(ends.Median(), -1, 1);
    }

    [Fact]
    public void A_slow_optimum_is_found_as_precisely_as_a_quick_one()
    {
        var workers = new SimulatedWorkers(16, (_, x) => 1 + 30 / (1 + Problems.Sphere(x)) + (x[0] > 0 ? 100 : 0));

        var end = workers.Streaming(Search.Start(), Problems.Sphere, state => state.Best.Exists(best => best.Value < 1e-12), 4000).State;

        Assert.InRange(end.Best.Required().Value, 0, 1e-12);
    }

    [Fact]
    public void A_late_trial_allocates_no_more_than_an_early_one()
    {
        var start = Cma.Full(Vec.Filled(4, 3), 1).EndingWhen(Stop.Never).Start();
        var (calls, marks) = (0, new List<long>());
        double Noise(ReadOnlySpan<double> x)
        {
            marks.AddRange(calls % 2000 == 0 ? [GC.GetAllocatedBytesForCurrentThread()] : []);
            return Problems.Sphere(x) + RandomKey.FromSeed(calls++).Normals(1)[0];
        }

        SimulatedWorkers.LogNormal(16, 1).Streaming(start, Noise, _ => false, 22_001);

        Assert.InRange(marks[^1] - marks[^2], 0, 1.2 * (marks[2] - marks[1]));
    }

    /// <summary>The median times to 1e-8 with 16 workers. Every streaming run must arrive, and use 95% of their time.</summary>
    private static (double Waited, double Streamed) Raced(bool rosenbrock, Func<Vec, double, Strategy> make, int seeds)
    {
        var f = rosenbrock ? Problems.Rosenbrock : Problems.Ellipsoid(10).After(Problems.Rotation(10, 1));
        static bool Solved(State state) => state.Best.Exists(best => best.Value <= 1e-8);
        var runs = (
            from seed in Enumerable.Range(1, seeds)
            let start = make(Vec.Filled(10, rosenbrock ? 0 : 3), rosenbrock ? 0.5 : 1).Start(seed)
            let workers = SimulatedWorkers.LogNormal(16, seed)
            select (Waited: workers.Waiting(start, f, Solved, 50_000), Streamed: workers.Streaming(start, f, Solved, 50_000))).ToList();

        Assert.All(runs, run => Assert.True(Solved(run.Streamed.State) && run.Streamed.Busy >= 0.95));
        return (runs.Select(run => run.Waited.Time).Median(), runs.Select(run => run.Streamed.Time).Median());
    }

    private static Trials Filled(Trials trials, int workers)
    {
        while (trials.UnderWay.Count < workers && trials.Ask() is (var next, { IsSome: true }))
        {
            trials = next;
        }

        return trials;
    }

    private static Trials Stepped(Trials trials, Func<State, bool> until)
    {
        while (!until(trials.State))
        {
            (trials, var trial) = trials.Ask();
            trials = trials.Tell(trial.Required().Number, Problems.Sphere(trial.Required().Point));
        }

        return trials;
    }
}
