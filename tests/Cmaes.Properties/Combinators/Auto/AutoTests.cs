using Cmaes.Properties.Storage;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators.Auto;

public class AutoTests
{
    private static readonly Dictionary<string, Objective> Awkward = new()
    {
        ["separable"] = Problems.Rugged,
        ["smooth"] = Problems.Rosenbrock,
        ["coupled ripples"] = Ripples,
        ["kinked"] = x => Vec.Of(x).Max(Math.Abs),
        ["stepped"] = x => Math.Floor(Ripples(x)),
        ["constant"] = _ => 1,
        ["never finite"] = _ => double.NaN,
        ["failing in part"] = x => x[0] < 1 ? double.NaN : Problems.Rosenbrock(x) + x[0],
        ["separable, failing in part"] = x => x[0] < 0.5 ? double.PositiveInfinity : Problems.Sphere(x),
        ["huge"] = x => 1e305 * Problems.Rosenbrock(x),
        ["tiny"] = x => 1e-305 * Problems.Rosenbrock(x),
        ["sloping"] = x => Vec.Of(x).Sum(),
        ["bottomless"] = x => x[0] < 0 ? double.NegativeInfinity : x[0],
        ["noisy"] = x => Problems.Sphere(x) + RandomKey.FromSeed(BitConverter.DoubleToInt64Bits(Vec.Of(x).Sum())).Uniform(),
    };

    private static readonly Func<Strategy, Strategy>[] Stacks =
    [
        auto => auto,
        auto => auto.Within(-4, 3),
        auto => auto.Within(
            Vec.Generate(auto.Dimension, i => i == 0 ? 3 : -4), Vec.Generate(auto.Dimension, i => i == 0 ? 3 : double.PositiveInfinity)),
        auto => auto.WithIntegers(0).Within(-4.5, 4.5),
        auto => auto.SubjectTo(x => 1 - x[0]).Within(-4, 4),
        auto => auto.Noisy(),
        auto => auto.Maximizing().Within(-4, 4),
        auto => auto.Injecting(state => [0.9 * state.Distribution.Mean]),
    ];

    public static TheoryData<string> Objectives => [.. Awkward.Keys];

    private static double Ripples(ReadOnlySpan<double> x) => Problems.Rugged(x) + (x[0] - x[^1]) * (x[0] - x[^1]);

    private static Strategy Auto(int n, long budget, int workers = 1) =>
        Cma.Auto(Vec.Generate(n, i => 3 - i % 3 * 0.7), 2, budget, workers);

    private static List<Vec> Asked(State state, Objective f, out Result result)
    {
        var points = new List<Vec>();
        result = state.Evolve(x => { points.Add(Vec.Of(x)); return f(x); }).ToResult();
        return points;
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Under_any_stack_it_keeps_to_the_domain_and_the_budget_and_its_report_adds_up(string objective)
    {
        foreach (var (k, stack) in Stacks.Index())
        {
            var strategy = stack(Auto(n: 1 + (k + objective.Length) % 4, budget: 701, workers: k % 3 == 1 ? 5 : 1));
            var domain = strategy.Domain;

            var points = Asked(strategy.Start(k), Awkward[objective], out var result);

            Assert.Equal(points.Count, result.Evaluations);
            Assert.InRange(points.Count, result.Reason.Kind == StopKind.Evaluations ? 701 : 1, 701);
            Assert.True(points.TrueForAll(x => x.Index().All(v => double.IsFinite(v.Item) && v.Item >= domain.Lower[v.Index] && v.Item <= domain.Upper[v.Index])));
            Assert.True(points.TrueForAll(x => domain.Integers.All(i => double.IsInteger(x[i]))));
            Assert.Equal(points.Count, result.Phases().Sum(phase => phase.Evaluations));
            Assert.Equal(result.State, strategy.Load(result.State.Bytes()).ThrowIfFail());
        }
    }

    [Theory]
    [InlineData("separable", 1)]
    [InlineData("coupled ripples", 1)]
    [InlineData("kinked", 1)]
    [InlineData("stepped", 6)]
    public void Any_budget_is_spent_exactly_and_a_larger_one_goes_on_with_the_points_of_the_unbroken_search(string objective, int workers)
    {
        var f = Awkward[objective];
        var unbroken = Asked(Auto(3, 400, workers).Start(2), f, out _);

        // A cut round leaves out the points that only fill idle workers, so with several workers the rounds that follow may differ.
        Assert.All([1, 2, 3, 5, 13, 57, 399], budget =>
        {
            var first = Asked(Auto(3, budget, workers).Start(2), f, out var stopped);
            var rest = Asked(Auto(3, 400, workers).Load(stopped.State.Bytes()).ThrowIfFail(), f, out var resumed);

            Assert.Equal((StopKind.Evaluations, 400), (stopped.Reason.Kind, resumed.Evaluations));
            Assert.Equal(unbroken[..budget], first);
            Assert.True(workers > 1 || unbroken[budget..].SequenceEqual(rest));
            Assert.Equal(resumed, stopped.State.WithBudget(400).Evolve(f).ToResult());
        });
    }

    [Fact]
    public void A_journal_goes_on_under_a_larger_budget_without_repeating_an_evaluation()
    {
        using var folder = new ScratchFolder();
        var calls = 0;
        Result Run(long budget)
        {
            using var journal = Journal.Open(folder["auto.jsonl"], flushToDisk: false).ThrowIfFail();
            return Auto(4, budget).Minimize(Evaluator.Serial(x => { calls++; return Ripples(x); }).WithJournal(journal), seed: 3);
        }

        Assert.Equal([2, 11, 301], [Run(2).Evaluations, Run(11).Evaluations, Run(301).Evaluations]);
        Assert.Equal((Auto(4, 301).Minimize(Ripples, seed: 3), 301), (Run(301), calls));
    }

    [Theory]
    [InlineData("separable")]
    [InlineData("smooth")]
    [InlineData("coupled ripples")]
    public void Every_round_but_the_last_has_a_point_for_each_worker(string objective)
    {
        var start = Auto(5, 3_000, workers: 16).Start(1);

        int[] rounds = [.. start.Evolve(Awkward[objective]).Prepend(start).SkipLast(2).Select(state => state.Ask().Count)];

        Assert.InRange(rounds.Min(), 16, int.MaxValue);
    }

    [Fact]
    public void Every_kind_of_restart_runs_saves_and_accounts_for_its_gains()
    {
        var strategy = Auto(3, 9_000);
        var start = strategy.Start(1);
        var states = start.Evolve(Ripples).ToList();
        var phases = states[^1].Phases();

        Assert.Superset(
            new HashSet<PhaseKind> { PhaseKind.LineSearches, PhaseKind.QuasiNewton, PhaseKind.FirstRun, PhaseKind.LargeRuns, PhaseKind.ShortRuns, PhaseKind.Descents, PhaseKind.Hops },
            phases.Select(phase => phase.Kind).ToHashSet());
        Assert.Equal(Ripples(start.Ask()[0]) - states[^1].Best.Required().Value, phases.Sum(phase => phase.Gain), 1e-9);
        Assert.All(states.Where((_, round) => round % 7 == 0), state => Assert.Equal(state, strategy.Restore(state.ToSnapshot())));
    }

    [Fact]
    public void Hops_solve_a_chain_of_wells_that_larger_populations_do_not()
    {
        // The wells are alike but for one, and each variable shifts the next one's.
        static double Chain(ReadOnlySpan<double> x) => Vec.Of(x).Zip([0, .. x], (now, before) => now + 0.2 * before)
            .Sum(z => 1 - Math.Cos(Math.PI * z) + Math.Pow(z / 4, 8) + 0.5 * (1 - Math.Exp(-4 * (z - 2) * (z - 2)))) - x.Length * Math.Pow(
                0.5, 8);
        int Solved(Strategy strategy) => Enumerable.Range(1, 4).Count(seed =>
            strategy.WithStartRegion(-4, 4).Minimize(Chain, Stop.Target(0.01) | Stop.Evaluations(30_000), seed)
                .Reason.Kind == StopKind.Target);
        var plain = Cma.Recommended(Vec.Filled(8, -1), 2);

        Assert.InRange(Solved(plain.SharedRestarts()), Solved(plain.Ipop()) + 2, 4);
    }

    [Fact]
    public void Maximizing_the_negative_is_the_same_search()
    {
        var low = Auto(3, 1_500).Minimize(Ripples, seed: 2);
        var high = Auto(3, 1_500).Maximize(x => -Ripples(x), seed: 2);

        Assert.Equal((low.Best.Point, low.Best.Value), (high.Best.Point, -high.Best.Value));
        Assert.Equal(low.Phases(), high.Phases());
    }

    [Theory]
    [InlineData("smooth")]
    [InlineData("separable")]
    [InlineData("coupled ripples")]
    public void The_units_of_the_objective_and_of_the_variables_do_not_matter(string objective)
    {
        // Powers of two scale without rounding, except in the length of the step to a surrogate's optimum.
        var (f, units) = (Awkward[objective], Vec.Of(1024, 1, 1.0 / 4096));
        var auto = Auto(3, 150).Without(AutoParts.Surrogate);
        var plain = Asked(auto.Start(4), f, out _);

        var scaled = Asked(auto.WithSetup(auto.Setup with { Mean = auto.Setup.Mean.Times(units), Scales = units }).Start(4), x => 65536 * f(Vec.Of(x).Over(units)), out _);

        Assert.Equal(plain, scaled.Select(x => x.Over(units)));
    }

    [Fact]
    public void Points_told_in_place_of_its_own_hand_the_search_to_CMA_ES()
    {
        static Population Rounded(State state)
        {
            Vec[] points = [.. state.Ask().Select(x => x.Map(value => Math.Round(value, 5)))];
            return Population.From(points, points.Select(x => Problems.Rosenbrock(x)));
        }

        var last = Auto(3, 100_000).Start(1).Step(Rounded, 600);

        Assert.InRange(last.Best.Required().Value, 0, 1e-6);
    }

    [Fact]
    public void It_tells_of_an_objective_that_is_unbounded()
    {
        Assert.Equal(StopKind.Unbounded, Auto(3, 100_000).Minimize(Awkward["sloping"]).Reason.Kind);
        Assert.Equal(StopKind.Unbounded, Auto(3, 100_000).Minimize(x => x[0] + Math.Pow(x[1] - x[2], 2)).Reason.Kind);
    }

    [Fact]
    public void It_scouts_for_a_small_region_where_the_objective_works_and_names_a_constant_one()
    {
        static double Ball(ReadOnlySpan<double> x) => (Vec.Of(x) - Vec.Filled(5, 3)).Norm() is < 1.5 and var distance
            ? distance
            : double.NaN;
        var search = Cma.Auto(Vec.Filled(5, -2), 2, 50_000).Within(-5, 5);

        Result[] results = [.. Enumerable.Range(1, 8).Select(seed => search.Minimize(Ball, Stop.Target(1e-6), seed))];
        var flat = Auto(2, 9_000).Minimize(_ => 1.0);

        Assert.All(results, result => Assert.Equal(StopKind.Target, result.Reason.Kind));
        Assert.Contains(results, result => result.Phases().Any(phase => phase.Kind == PhaseKind.Scouting));
        Assert.Equal((StopKind.FlatFitness, 9_000), (flat.Reason.Kind, flat.Evaluations));
        Assert.Equal(flat.State, Auto(2, 9_000).Restore(flat.State.ToSnapshot()));
    }

    [Fact]
    public void Under_constraints_it_opens_with_their_linear_models()
    {
        var result = Auto(6, 400).SubjectTo(x => 3 - Vec.Of(x).Sum()).Minimize(Problems.Sphere, Stop.Target(1.5 + 1e-8));

        Assert.Equal((StopKind.Target, PhaseKind.Sqp), (result.Reason.Kind, Assert.Single(result.Phases()).Kind));
    }

    [Fact]
    public void Streamed_to_many_workers_it_starts_with_the_surrogate_and_searches_lines_afterwards()
    {
        var state = Auto(3, 1_500, workers: 8).Start(1).Streamed(8).Evolve(Problems.Rugged).Last();

        Assert.Equal([PhaseKind.FirstRun, PhaseKind.LineSearches], state.Phases().Take(2).Select(phase => phase.Kind));
        Assert.Equal(state, state.Strategy.Restore(state.ToSnapshot()));
    }

    [Fact]
    public void Declared_noise_gets_the_adaptive_method_and_a_recommendation_that_beats_the_luckiest_point()
    {
        var calls = 0;
        double Noisy(ReadOnlySpan<double> x) => Problems.Sphere(x) + RandomKey.FromSeed(calls++).Normals(1)[0];

        var result = Auto(5, 20_000).Noisy().Minimize(Noisy);

        Assert.Contains(((CombinatorState)result.State).Inner.Strategy.Layers(), layer => layer is AdaptiveNoiseStrategy);
        Assert.InRange(Problems.Sphere(result.Recommendation), 0, Math.Min(0.02, Problems.Sphere(result.Best.Point)));
    }

    [Fact]
    public void Repeats_that_are_asked_for_by_name_are_kept()
    {
        var first = (CombinatorState)Auto(5, 20_000).Noisy(NoiseHandling.Repeats).Start(1);

        Assert.Contains(first.Inner.Strategy.Layers(), layer => layer is NoisyStrategy);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(101)]
    public async Task A_streaming_search_spends_its_budget_and_no_more(int budget)
    {
        var calls = 0;
        async Task<double> Slow(Vec x, CancellationToken token)
        {
            Interlocked.Increment(ref calls);
            await Task.Yield();
            return Ripples(x);
        }

        var result = await Auto(3, budget).MinimizeStreamingAsync(Evaluator.Async(Slow, 16), workers: 16);

        Assert.Equal((StopKind.Evaluations, budget, budget), (result.Reason.Kind, result.Evaluations, calls));
    }

    [Fact]
    public void A_budget_below_a_few_gradients_goes_to_CMA_ES() =>
        Assert.Equal([PhaseKind.FirstRun], Auto(120, 200).Minimize(Problems.Sphere).Phases().Select(phase => phase.Kind));

    [Fact]
    public void Nothing_falls_off_above_500_variables()
    {
        const int N = 501;
        var ellipsoid = Problems.Ellipsoid(N);

        Assert.Equal(StopKind.Target, Auto(N, 10 * N).Minimize(ellipsoid, Stop.Target(1e-8)).Reason.Kind);
        Assert.Equal(
            StopKind.Target, Auto(N, 100 * N).Minimize(x => ellipsoid(x) + Math.Pow(x[0] - x[1], 2), Stop.Target(1e-8)).Reason.Kind);
    }

    [Fact]
    public void Wrong_arguments_are_refused_by_name()
    {
        static string? Name(Action call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;

        Assert.Equal("budget", Name(() => Cma.Auto([1], 1, 0)));
        Assert.Equal("workers", Name(() => Cma.Auto([1], 1, 10, workers: 0)));
        Assert.Equal("edition", Name(() => Cma.Auto([1], 1, 10, edition: 2)));
        Assert.Equal("parts", Name(() => Auto(1, 10).Without((AutoParts)64)));
        Assert.Equal("strategy", Name(() => Cma.Full([1], 1).WithBudget(10)));
        Assert.Equal("iterations", Name(() => Cma.Full([1], 1).WithQuasiNewton(iterations: 0)));
        Assert.Contains("workers", Assert.Throws<InvalidDataException>(() => Auto(2, 10, workers: 3).Restore(Auto(2, 10).Start().ToSnapshot())).Message);
    }
}
