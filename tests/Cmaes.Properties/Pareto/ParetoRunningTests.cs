using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Pareto;

/// <summary>Several objectives go through the same evaluators, files, streams and spaces as one.</summary>
public class ParetoRunningTests
{
    // The front of the two bowls is √f₁ + √f₂ = √2, which leaves an area of 2/3 of the square.
    private const double WholeArea = 9 - 2.0 / 3;

    private static readonly ParetoStrategy Search = Cma.Full([3, 3, 3], 1).Pareto(5, [3, 3]);

    private static readonly Space<(double Length, int Count, string Metal)> Parts =
        from length in Space.Real("length", 0, 1)
        from count in Space.Integer("count", 1, 8)
        from metal in Space.Choice("metal", ["steel", "brass", "zinc"])
        select (length, count, metal);

    [Fact]
    public async Task Threads_a_checkpoint_and_a_journal_give_the_serial_run()
    {
        using var folder = new ScratchFolder();
        var (stop, calls) = (Stop.Evaluations(1500), 0);
        var serial = Search.Minimize(x => ParetoProperties.Bowls(x, 2), stop, seed: 3);
        ParetoResult Journaled(Stop until)
        {
            using var journal = Journal.Open(folder["run.jsonl"], flushToDisk: false).ThrowIfFail();
            return Search.Minimize(Evaluator.Serial(x => calls++ >= 0 ? Bowls(x) : default).WithJournal(journal), until, seed: 3);
        }

        var loaded = Search.Load(Journaled(Stop.Evaluations(900)).State.Bytes()).ThrowIfFail();
        ParetoResult[] others =
            [Journaled(stop), loaded.Minimize(Evaluator.Serial(Bowls), stop).ToPareto(), await Search.MinimizeAsync(Evaluator.Parallel(Bowls, 2), stop, 3)];

        Assert.Equal(serial.Evaluations, calls);
        Assert.All(others, other => Assert.Equal(serial.State, other.State));
        Assert.All(others, other => Assert.Equal(serial.Front, other.Front));
    }

    [Fact]
    public void The_finished_points_of_an_interrupted_round_count()
    {
        using var source = new CancellationTokenSource();
        var calls = 0;
        Vec Cancelling(ReadOnlySpan<double> x)
        {
            (++calls == 4 ? source : null)?.Cancel();
            return [calls, -calls];
        }

        var found = Search.Minimize(Cancelling, cancellationToken: source.Token);

        Assert.Equal((StopKind.Cancelled, 4, 4), (found.Reason.Kind, found.Evaluations, found.NonDominated.Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    public void Trials_that_finish_in_any_order_find_the_front(int workers)
    {
        var (trials, key) = (new Trials(Search.Start(1), workers), RandomKey.FromSeed(1));
        for (var told = 0; told < 3000; told++)
        {
            while (trials.UnderWay.Count < workers && trials.Ask() is (var next, { IsSome: true }))
            {
                trials = next;
            }

            var trial = trials.UnderWay[(int)(key.Uniform(told) * trials.UnderWay.Count)];
            trials = trials.Tell(trial.Number, Bowls(trial.Point));
        }

        var found = trials.State.ToPareto();
        Assert.Equal(3000, found.Evaluations);
        Assert.All(found.NonDominated, member => Assert.Equal(ParetoProperties.Bowls(member.Point, 2), member.Values));
        Assert.Equal(WholeArea, trials.State.Tally.Frontier.Hypervolume([3, 3]), 0.02);
    }

    [Fact]
    public void Every_round_feeds_the_workers() =>
        Assert.All(
            Cma.Full([3, 3], 1).Pareto(9, workers: 40).Start(1).Evolve(Evaluator.Serial(Bowls)).Take(60),
            state => Assert.InRange(state.Ask().Count, 40, 200));

    [Fact]
    public void An_injected_point_joins_the_front_and_a_told_one_outside_the_bounds_does_not()
    {
        var state = Search.Within(0, 4).Start(1);
        state = state.Tell(state.Ask().Inject([[0.5, 0.5, 0]]).Evaluate(Evaluator.Serial(Bowls)));
        var told = Samples.From(state.Ask().Skip(1).Append([-1, 0, 0]));
        state = state.Tell(told.With(told.Select(x => x[0] < 0 ? Outcome.Of(0, 0) : Bowls(x))));

        Assert.Equal(new([0.5, 0.5, 0], [0.5, 0.5]), Assert.Single(state.ToPareto().Front));
    }

    [Fact]
    public void A_reseeded_fork_goes_its_own_way()
    {
        Vec MeanAfter(State state) => state.Evolve(Evaluator.Serial(Bowls)).ElementAt(1).Distribution.Mean;

        Assert.NotEqual(MeanAfter(Search.Start(1)), MeanAfter(Search.Start(1).Reseed(2)));
    }

    [Fact]
    public void Progress_shows_the_front()
    {
        using var text = new StringWriter();
        var found = Search.Minimize(Evaluator.Serial(Bowls), Stop.Evaluations(2000), progress: new ConsoleProgress(text));

        Assert.Contains($"{found.NonDominated.Count} non-dominated, hypervolume 8.3", text.ToString());
    }

    [Fact]
    public void A_target_is_for_the_first_objective_in_its_own_direction()
    {
        var found = Cma.Full([3, 3], 1).Pareto(3, maximize: [true, false])
            .Minimize(x => ParetoProperties.Bowls(x, 2).Times([-1, 1]), Stop.Target(-0.1) | Stop.Evaluations(5000));

        Assert.Equal(StopKind.Target, found.Reason.Kind);
        Assert.InRange(found.NonDominated[0].Values[0], -0.1, 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_space_gives_a_front_of_its_own_points_with_the_best_category_for_each_part(bool streaming)
    {
        var options = new SpaceOptions { Strategy = (m, s) => Cma.Full(m, s).Pareto(6, maximize: [false, true]), Streaming = streaming };
        var found = Parts.Minimize(Parts.ToEvaluator(CostAndStrength), 1500, seed: 1, options).Result.ToPareto();

        Assert.Equal((1500, 6), (found.Evaluations, found.Front.Count));
        Assert.All(found.NonDominated, member => Assert.Equal(CostAndStrength(Parts.Decode(member.Point)), Outcome.Of(member.Values)));
        Assert.All(found.Front, member => Assert.Equal(3, Parts.Decode(member.Point).Count));
        Assert.Equal(["zinc", "steel"], found.Front.Select(member => Parts.Decode(member.Point).Metal).Distinct());
    }

    [Fact]
    public void A_changed_study_keeps_the_front_of_its_earlier_part()
    {
        using var folder = new ScratchFolder();
        var options = new SpaceOptions { Strategy = (m, s) => Cma.Full(m, s).Pareto(4, [3, 0], [false, true]), Journal = folder["study.jsonl"] };
        ParetoResult Run(long budget, long seed) => Parts.Minimize(Parts.ToEvaluator(CostAndStrength), budget, seed, options).Result.ToPareto();

        var (first, second) = (Run(120, seed: 1), Run(125, seed: 2));

        Assert.Equal(125, second.Evaluations);
        Assert.InRange(second.Hypervolume, first.Hypervolume, 100);
    }

    [Fact]
    public void A_finite_space_gives_its_exact_front()
    {
        var grid = from a in Space.Integer("a", 0, 5) from b in Space.Integer("b", 0, 5) select (a, b);
        var options = new SpaceOptions { Strategy = (m, s) => Cma.Full(m, s).Pareto(10) };
        var found = grid.Minimize(grid.ToEvaluator(p => Outcome.Of(p.a + p.b, 5 - p.a + p.b)), 1000, seed: 1, options).Result.ToPareto();

        Assert.Equal((StopKind.Exhausted, 36), (found.Reason.Kind, found.Evaluations));
        Assert.Equal(Enumerable.Range(0, 6).Select(a => (a, 0)), found.Front.Select(member => grid.Decode(member.Point)));
    }

    [Fact]
    public void A_first_run_that_ends_without_a_feasible_point_is_followed_by_others()
    {
        static double Trap(ReadOnlySpan<double> x) => Math.Min(1 + Problems.Sphere([x[0] + 3, x[1] + 3]), Problems.Sphere([x[0] - 3, x[1] - 3]) - 1);
        var trapped = Cma.Full([-2, -2], 0.3).Within(-5, 5).SubjectTo(Trap).EndingWhen(Stop.Generations(40));

        Assert.Equal(5, trapped.Pareto(5).Minimize(x => [x[0], x[1]], Stop.Evaluations(5_000)).Front.Count);
        Assert.Equal(StopKind.Infeasible, trapped.SubjectTo(_ => 1).Pareto(5).Minimize(x => [x[0], x[1]]).Reason.Kind);
    }

    [Fact]
    public void Wrong_arguments_are_refused_with_the_reason()
    {
        var (plain, stop) = (Cma.Full([3, 3], 1), Stop.Evaluations(100));
        static void Refused(string part, Func<object> call) => Assert.Contains(part, Assert.ThrowsAny<ArgumentException>(call).Message);

        Refused("size is 0", () => plain.Pareto(0));
        Refused("workers is 0", () => plain.Pareto(3, workers: 0));
        Refused("reference[1] is NaN", () => plain.Pareto(3, [1, double.NaN]));
        Refused("as long as maximize", () => plain.Pareto(3, [1, 1], [true, true, true]));
        Refused("nearly all points are non-dominated", () => plain.Pareto(3, [1, 1, 1, 1]));
        Refused("nearly all points are non-dominated", () => plain.Pareto(3).Minimize(_ => [1, 2, 3, 4], stop));
        Refused("Outcome.Of", () => plain.Pareto(3).Minimize(x => x[0], stop));
        Refused("has 3 objectives, but this search has 2", () => plain.Pareto(3, [1, 1]).Minimize(_ => [1, 2, 3], stop));
        Refused("Return as many", () => plain.Pareto(3).Minimize(x => x[0] > 3 ? [1, 2] : Vec.Of(1, 2, 3), stop));
        Refused("maximize", () => plain.Maximizing().Pareto(3));
        Refused("maximize", () => plain.Pareto(3).Maximizing());
        Refused("Apply it once", () => plain.Pareto(3).Within(-5, 5).Pareto(3));
        Refused("one objective", () => plain.Start().ToPareto());
    }

    private static Outcome Bowls(ReadOnlySpan<double> x) => Outcome.Of(ParetoProperties.Bowls(x, 2));

    /// <summary>Zinc is the cheap and steel the strong. Brass is dearer and weaker than steel.</summary>
    private static Outcome CostAndStrength((double Length, int Count, string Metal) part)
    {
        var (price, strength) = part.Metal switch { "zinc" => (0, 1), "steel" => (1, 3), _ => (1.5, 2.5) };
        return Outcome.Of(price + part.Length * part.Length + 0.1 * Math.Abs(part.Count - 3), strength + part.Length);
    }
}
