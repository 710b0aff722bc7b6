using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;
using static Cmaes.Properties.Spaces.Workshop;

namespace Cmaes.Properties.Spaces;

public class SearchTests
{
    private static Space<(int Count, string Metal, bool IsOn)> Finite =>
        from count in Space.Integer("count", 1, 8)
        from metal in Space.Choice("metal", Metals)
        from isOn in Space.Boolean("on")
        select (count, metal, isOn);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(123)]
    public void The_budget_is_spent_exactly_and_the_best_was_really_evaluated(int budget)
    {
        List<Part> calls = [];
        var found = Parts().Minimize(Noting<Part>(Cost, calls), budget, seed: 2);

        Assert.Equal((budget, budget, StopKind.Evaluations), (calls.Count, found.Evaluations, found.Reason.Kind));
        Assert.Equal((calls.MinBy(Cost), calls.Min(Cost)), (found.Best, found.Value));
        Assert.Equal(calls.Select((part, k) => ((long)k, part, Cost(part))), found.Trials.Select(trial => (trial.Number, trial.Input, trial.Value)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_finite_space_is_used_up_without_a_repeat_and_says_so(bool ownStrategy)
    {
        List<(int, string, bool)> calls = [];
        var objective = Noting<(int Count, string Metal, bool IsOn)>(x => x is (7, "lead", true) ? -1 : x.Count + x.Metal.Length, calls);

        var found = Finite.Minimize(objective, 10_000, seed: 1, new() { Strategy = ownStrategy ? Cma.Full : null });

        Assert.Equal((80, 80, StopKind.Exhausted), (calls.Count, calls.Distinct().Count(), found.Reason.Kind));
        Assert.Equal((7, "lead", true), found.Best);
    }

    [Fact]
    public void A_space_of_one_point_takes_one_evaluation() =>
        Assert.Equal([(2.5, "tin")], Space.Real("x", 2.5, 2.5).SelectMany(_ => Space.Choice("metal", ["tin"]), (x, metal) => (x, metal)).Calls(_ => 0, 50));

    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    public void The_work_for_an_evaluation_has_the_same_bound_in_a_larger_space_to_its_last_point(int side)
    {
        var walks = 0;
        var space = Space.Integer("a", 1, side).SelectMany(_ => Space.Integer("b", 1, side + 0 * walks++), (a, b) => a + b);
        List<int> walksAt = [];
        double Sum(int sum)
        {
            walksAt.Add(walks);
            return sum;
        }

        space.Minimize(Sum, 20_000, seed: 1, new() { Strategy = (m, s) => Cma.Full(m, s).Ipop() });

        Assert.Equal(side * side, walksAt.Count);
        Assert.InRange((walksAt[^1] - walksAt[walksAt.Count / 2]) / (walksAt.Count / 2), 1, 80);
    }

    [Fact]
    public void A_noisy_search_evaluates_again_and_recommends_the_truly_best()
    {
        static double Noisy((int Count, string Metal, bool IsOn) x, TrialInfo trial) =>
            Square(x.Count - 3) + (x.Metal == "tin" ? 0 : 1) + (x.IsOn ? 0 : 1) + RandomKey.FromSeed(trial.Seed).Normals(1)[0];

        var found = Finite.Minimize(Noisy, 3000, seed: 1, new() { Noisy = true });

        Assert.Equal((3, "tin", true), found.Best);
        Assert.InRange(found.Value, -0.5, 2);
        Assert.Equal(found.Evaluations, found.Trials.Count);
    }

    [Fact]
    public void Maximizing_mirrors_minimizing_and_keeps_the_sign()
    {
        var (low, high) = (Parts().Minimize(Cost, 150, seed: 4), Parts().Maximize(part => -Cost(part), 150, seed: 4));

        Assert.Equal((low.Best, -low.Value), (high.Best, high.Value));
        Assert.Equal(low.Trials.Select(trial => -trial.Value), high.Trials.Select(trial => trial.Value));
    }

    [Fact]
    public async Task Every_evaluator_gives_the_same_trials_with_the_same_numbers_and_seeds()
    {
        var space = Parts();
        static double Seeded(Part part, TrialInfo trial) => Cost(part) + 1e-3 * trial.Number + 1e-12 * trial.Seed;
        Evaluator[] evaluators =
        [
            space.ToEvaluator(Seeded, workers: 3).WithRetries(1).WithTimeout(TimeSpan.FromMinutes(1)),
            space.ToAsyncEvaluator((part, trial, _) => Task.FromResult(Seeded(part, trial)), workers: 3),
            TrialInfo.Appending(Evaluator.Batch(points => points.Select(x => Seeded(space.Decode(x), TrialInfo.From(x))))),
        ];
        var serial = space.Minimize(Seeded, 80, seed: 5).Trials.Select(trial => trial.Value);

        foreach (var evaluator in evaluators)
        {
            Assert.Equal(serial, (await space.MinimizeAsync(evaluator, 80, seed: 5)).Trials.Select(trial => trial.Value));
        }

        Assert.Equal(space.Minimize(Cost, 80).Best, space.Minimize(space.ToBatchEvaluator(parts => parts.Select(Cost)), 80).Best);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_stream_evaluates_no_point_twice_and_keeps_every_trial_under_its_number(int workers)
    {
        var space = Finite.SubjectTo(x => 2 - x.Count);
        var trials = new Trials(space.Search(1000, new() { Streaming = true, Workers = workers }).Maximizing().Start(1));
        Dictionary<long, Vec> asked = [];
        for (var step = 0; step < 200; step++)
        {
            // The trial that finishes is any of those under way.
            var (next, trial) = trials.UnderWay.Count < workers ? trials.Ask() : (trials, default);
            trial.Iter(one => asked.Add(one.Number, one.Point));
            trials = trial.IsSome || next.UnderWay.Count == 0 ? next : Finished(next, next.UnderWay[7919 * step % next.UnderWay.Count]);
        }

        var found = space.SolutionOf(trials.State.ToResult());
        Assert.Equal((80, 80, StopKind.Exhausted), (asked.Count, asked.Values.Distinct().Count(), found.Reason.Kind));
        Assert.Equal(asked.Select(one => (one.Key, one.Value)), found.Trials.Select(trial => (trial.Number, trial.Point)));

        static Trials Finished(Trials trials, Trial trial) => trials.Tell(trial.Number, -trial.Point.Sum());
    }

    [Fact]
    public void Trials_have_their_own_seeds_which_follow_the_searchs()
    {
        IEnumerable<double> Seeds(long seed) => Parts().Minimize((_, trial) => trial.Seed, 50, seed).Trials.Select(trial => trial.Value);

        Assert.Equal(100, Seeds(1).Union(Seeds(2)).Count());
    }

    [Fact]
    public void A_checkpoint_keeps_the_table_and_goes_on_under_a_larger_budget()
    {
        var space = Parts();
        var stopped = space.Minimize(Cost, 47, seed: 1);

        var resumed = space.SolutionOf(space.Search(120).Load(stopped.Result.State.Bytes()).ThrowIfFail().Minimize(space.ToEvaluator(Cost)));

        Assert.Equal(space.Minimize(Cost, 120, seed: 1).Trials.Select(trial => trial.Input), resumed.Trials.Select(trial => trial.Input));
        Parts(mostGauge: 4).Search(120).Load(stopped.Result.State.Bytes()).AssertFails(StorageFault.OtherSearch, "upper");
    }

    [Fact]
    public void The_table_of_an_interrupted_search_has_every_finished_trial()
    {
        using var source = new CancellationTokenSource();
        double Cancelling(Part part, TrialInfo trial)
        {
            (trial.Number == 2 ? source : null)?.Cancel();
            return Cost(part);
        }

        var found = Parts().Minimize(Cancelling, 100, cancellationToken: source.Token);

        Assert.Equal(StopKind.Cancelled, found.Reason.Kind);
        Assert.Equal([0, 1, 2], found.Trials.Select(trial => trial.Number));
    }

    [Fact]
    public void States_take_points_and_means_in_real_values()
    {
        var state = Parts().Search(100, new() { Strategy = Cma.Full }).Start(1).Step(x => Cost(Parts().Decode(x)), 2);
        Vec best = [3e-5, 357, 2.3, 3];

        Assert.Equal(best, state.Tell(state.Ask().Inject([3e-5, -3, 2.27, 3.2]).Evaluate(x => Cost(Parts().Decode(x)))).Best.Required().Point);
        Assert.InRange((state.WithMean(best).Distribution.Mean - best).Norm(), 0, 1e-9);
    }

    [Fact]
    public void Results_errors_progress_and_the_history_have_names_and_real_values()
    {
        var (history, text) = (new RunHistory(), new StringWriter());
        var found = Parts().Minimize(Cost, 300, seed: 1, new() { Progress = history });
        Parts().Minimize(Cost, 300, seed: 1, new() { Progress = new ConsoleProgress(text) });
        var error = Assert.Throws<EvaluationException>(() => Parts().Minimize(part => part.Metal == "zinc" ? throw new IOException() : 0, 50));

        Assert.All([found.ToString(), found.Result.ToString(), text.ToString()], shown => Assert.Contains("gauge = 2.3, metal = tin", shown));
        Assert.Contains("metal = zinc", error.Message);
        Assert.Equal(["rate", "angle", "gauge", "metal"], history.Names);
        Assert.All(history.Rows, row => Assert.InRange(row.Mean[0], 1e-6, 0.1));
        Assert.All(history.Rows, row => Assert.Equal((Math.Log10(row.Mean[0]) + 6) / 5, row.Positions[0], 1e-9));
    }

    [Theory]
    [InlineData(0.3, 0.1 + 0.2, 2)]
    [InlineData(-1e9 - 1e-6, -1e9, 9)]
    public void A_range_of_a_few_doubles_is_used_up(double lower, double upper, int count)
    {
        var found = Space.Real("x", lower, upper).Minimize(x => x, 100);

        Assert.Equal((StopKind.Exhausted, count, lower), (found.Reason.Kind, found.Evaluations, found.Best));
        Assert.DoesNotContain("noisy", found.Reason.Message);
    }

    [Fact]
    public void Under_noise_and_told_constraints_the_answer_is_the_feasible_trial_nearest_to_the_mean()
    {
        var space = Space.Real("x", 0, 10).SubjectToOutcomes(1);
        var evaluator = space.ToEvaluator((x, trial) => new Outcome(Square(x - 3) + 3 * RandomKey.FromSeed(trial.Seed).Normals(1)[0], [x - 8]));

        var found = space.Minimize(evaluator, 300, options: new() { Noisy = true });

        var mean = found.Result.State.Estimate.Required().Point[0];
        Assert.Equal(found.Trials.Where(trial => trial.IsFeasible).MinBy(trial => Math.Abs(trial.Input - mean))!.Input, found.Best);
    }

    [Fact]
    public void The_csv_has_names_labels_and_empty_cells_and_text_stays_text()
    {
        var space =
            from formula in Space.Choice("=name", ["=1+1", "a,\"b\"", "-1"], guess: "=1+1")
            from x in formula == "-1" ? Space.Real("value", 0.5, 0.5) : Space.Constant(0.0)
            select formula;
        var evaluator = space.ToEvaluator(formula => formula == "=1+1" ? throw new IOException("no; licence") : formula.Length).WithFailuresAsNaN();
        var csv = new StringWriter();

        space.SubjectTo(formula => formula.Length - 4).Minimize(evaluator, 9).Trials.WriteCsv(csv);

        var lines = csv.ToString().Split('\n');
        Assert.Equal(["trial,_value,violation,constraint[0],'=name,value,failure", "0,NaN,0,0,'=1+1,,IOException: no\\u003B licence"], lines[..2]);
        Assert.Equal([",2,0,-2,-1,0.5,", ",5,1,1,\"a,\"\"b\"\"\",,"], lines[2..4].Select(line => line[1..]).Order());
    }
}
