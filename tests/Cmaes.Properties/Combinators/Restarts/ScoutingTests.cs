using Cmaes.Properties.Robustness;
using Cmaes.Properties.Storage;
using LanguageExt;

namespace Cmaes.Properties.Combinators.Restarts;

public class ScoutingTests
{
    private static readonly Strategy Box = Cma.Within(Vec.Filled(5, -5), Vec.Filled(5, 5));

    private static readonly Dictionary<string, Strategy> Stacks = new()
    {
        ["Bipop"] = Box.Bipop(),
        ["Separable"] = Cma.Separable(Vec.Filled(5, -4), 0.1).Within(-5, 5).Ipop(),
        ["integers"] = Box.WithIntegers(0, 1).Ipop(),
        ["noisy"] = Box.Noisy().Ipop(),
        ["constrained"] = Box.SubjectTo(x => x[0] - 9).Ipop(),
        ["surrogate"] = Box.WithSurrogate().Ipop(),
        ["injecting"] = Box.Ipop().Injecting(_ => [Vec.Filled(5, -50)]),
        ["maximizing"] = Box.Ipop().Maximizing(),
    };

    public static TheoryData<string> StackNames => [.. Stacks.Keys];

    // Uniform sampling of the box hits the ball once in 2,500 draws.
    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e10)]
    public void The_budget_finds_a_small_region_where_the_objective_works_and_its_optimum(double outside) =>
        Assert.All(Enumerable.Range(1, 50), seed => Box.Ipop()
            .Minimize(InBall(outside), Stop.Target(1e-8) | Stop.Evaluations(50_000), seed)
            .Must(result => result.Best.Value < 1.5 * 1.5));

    [Theory]
    [MemberData(nameof(StackNames))]
    public void Every_stack_finds_it_and_keeps_to_its_domain(string name)
    {
        var search = Stacks[name];
        double Checked(ReadOnlySpan<double> x)
        {
            Assert.Equal(search.Start().Nearest(Vec.Of(x)), Vec.Of(x));
            return InBall(double.NaN)(x);
        }

        Assert.All(Enumerable.Range(1, 4), seed => search.Start(seed).Evolve(Checked)
            .ToResult(Stop.When("found", state => state.Best.IsSome) | Stop.Evaluations(50_000))
            .Must(result => result.HasBest));
    }

    [Fact]
    public void Without_a_box_it_looks_at_every_scale() =>
        Assert.All(Enumerable.Range(1, 10), seed => Cma.Recommended([0, 0, 0], 1).Ipop()
            .Minimize(x => Troubles.SphereAt(6)(x) < 4 ? Troubles.SphereAt(6)(x) : double.NaN, Stop.Target(1e-8) | Stop.Evaluations(50_000), seed)
            .Must(result => result.Reason.Kind == StopKind.Target));

    [Theory]
    [InlineData(double.NaN, StopKind.NoFiniteValue)]
    [InlineData(4, StopKind.FlatFitness)]
    public void A_hopeless_search_uses_its_budget_and_without_one_gives_up_after_three_runs(double value, StopKind kind)
    {
        var withBudget = Box.Ipop().Minimize(_ => value, Stop.Evaluations(24_000));
        var without = Box.Ipop().Minimize(_ => value, Stop.Target(0));

        Assert.Equal((kind, 24_000), (withBudget.Reason.Kind, withBudget.Evaluations));
        Assert.Equal((kind, 5_040), (without.Reason.Kind, without.Evaluations));
        Assert.Equal(withBudget.State, without.State.Minimize(_ => value, Stop.Evaluations(24_000)).State);
    }

    [Fact]
    public void A_plan_limits_the_scouting_and_the_runs_account_for_it()
    {
        var search = Box.Restart(finished => finished.Count < 3 ? new RunPlan { ScoutingBudget = 120 } : Option<RunPlan>.None);
        var states = search.Start(1).Evolve(_ => double.NaN).ToList();

        Assert.Equal([720, 120, 120], states[^1].FinishedRuns().Select(run => run.Evaluations));
        Assert.Equal(Enumerable.Range(1, states.Count), states.Select(state => (int)state.Generation));
        Assert.All(states.Skip(58), state => Assert.Equal(state, search.Load(state.Bytes()).ThrowIfFail()));
    }

    [Fact]
    public void The_run_after_a_find_starts_there_and_can_be_saved()
    {
        var search = Box.Ipop();
        var found = Enumerable.Range(1, 20)
            .Select(seed => search.Start(seed).Evolve(InBall(double.NaN)).First(state => state.Best.IsSome))
            .First(state => state.Restarts == 3);

        Assert.InRange((found.Distribution.Mean - Vec.Filled(5, 3)).Norm(), 0, 1.5);
        Assert.Equal(found, search.Load(found.Bytes()).ThrowIfFail());
    }

    private static Objective InBall(double outside) => x => Troubles.SphereAt(3)(x) < 1.5 * 1.5 ? Troubles.SphereAt(3)(x) : outside;
}
