using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Combinators;

/// <summary>What every stack of combinators guarantees, in any order and around any strategy.</summary>
public class CompositionProperties
{
    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 100)]
    public void The_budget_is_a_hard_cap_and_best_is_the_best_point_really_evaluated(Composition stack, byte extra, bool maximizing)
    {
        // Noise and failures set every combinator to work.
        var (random, calls, sign, budget) = (RandomKey.FromSeed(stack.Seed), 0, maximizing ? -1 : 1, 60 + 4 * extra);
        var witness = new Witness(x => random.Uniform(calls++) is var u && u < 0.05 ? double.NaN : sign * (Problems.Rugged(x) + u));

        var result = maximizing
            ? stack.Restless.Maximize(witness.Evaluate, Stop.Evaluations(budget), stack.Seed)
            : stack.Restless.Minimize(witness.Evaluate, Stop.Evaluations(budget), stack.Seed);

        Assert.Equal(witness.Calls.Count, result.Evaluations);
        Assert.InRange(result.Evaluations, 1, budget);
        Assert.All(witness.Calls, call => Assert.True(stack.Allows(call.Point), call.ToString()));
        var judged = witness.Calls.Where(call => !double.IsNaN(call.Value)).Select(call => call with { Violation = stack.Violation(call.Point) }).ToList();
        Assert.Equal(judged.MinBy(call => (call.Violation, sign * call.Value)), result.Best);
        Assert.All([result.Mean, result.Recommendation], point => Assert.True(stack.Allows(point), point.ToString()));
        Assert.All(result.State.FinishedRuns().Where(run => run.Best.IsSome && !stack.Has("Noisy")), run => Assert.Contains(run.Best.Required(), judged));
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void With_the_start_evaluated_the_result_is_never_worse_than_the_guess(Composition stack)
    {
        double Needle(ReadOnlySpan<double> x) => x.SequenceEqual(stack.Start) ? -1 : Problems.Sphere(x);

        var search = (stack.Has("EvaluatingStart") ? stack.Restless : stack.Restless.EvaluatingStart()).Start(stack.Seed);

        Assert.Equal(new(stack.Start, -1), search.Step(Needle).Best.Required());
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void A_point_injected_by_hand_reaches_the_objective_as_the_nearest_allowed_one(Composition stack, byte rounds)
    {
        var state = stack.Restless.Start(stack.Seed).Step(Problems.Sphere, rounds % 20);
        if (state.Ask().Count > state.Ask().Replacements.Count)
        {
            var expected = Vec.Generate(
                stack.N, i => i == 1 && stack.N > 2 && stack.Has("Fixed") ? 3 : stack.Has("Within") ? 5 : i == 0 && stack.Has("WithIntegers") ? 9 : 9.25);
            var samples = state.Ask().Inject(Vec.Filled(stack.N, 9.25));
            var told = state.Tell(samples.Evaluate(x => x.SequenceEqual(expected) ? -1 : Problems.Sphere(x)));

            Assert.Equal(new(expected, -1), told.Best.Required());
            Assert.True(told.IsFinite());
        }
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 40)]
    public void A_constraint_is_evaluated_once_for_each_point_that_the_objective_was_given(Composition stack)
    {
        var (f, g) = (new Witness(Problems.Rugged), new Witness(x => x[0] - 4));

        var last = stack.Restless.SubjectTo(g.Evaluate).Start(stack.Seed).Evolve(f.Evaluate).Until(Stop.Evaluations(400)).Last();
        Assert.Equal(f.Calls.Select(call => call.Point), g.Calls.Select(call => call.Point));

        // Only a noisy search's result has a point that was never evaluated, and it is checked once, when the result is made.
        var result = last.ToResult();
        var calls = stack.Has("Noisy") ? g.Calls.Count : f.Calls.Count;
        Assert.Equal((stack.N, calls), (result.Recommendation.Count, g.Calls.Count));
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 40)]
    public void Samples_from_before_a_restart_and_short_batches_are_refused_by_name(Composition stack)
    {
        var first = stack.Converging.EndingWhen(Stop.Generations(3)).Ipop().Start(stack.Seed);
        var stale = first.Ask().Evaluate(Problems.Rugged);
        var restarted = first.Evolve(Problems.Rugged).First(state => state.Restarts > 0);

        var message = Assert.Throws<ArgumentException>(() => restarted.Tell(stale)).Message;
        Assert.All(["run 0, generation 0", "after a restart"], part => Assert.Contains(part, message));
        Assert.Contains("run 0, generation 0", Assert.Throws<ArgumentException>(() => first.Ask().With(stale.Values.Skip(1))).Message);
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 40)]
    public void A_search_that_stopped_on_its_budget_is_restored_and_goes_on_as_if_it_had_not(Composition stack)
    {
        var strategy = stack.Restless;
        var stopped = strategy.Minimize(Problems.Rugged, Stop.Evaluations(250), stack.Seed);

        var continued = strategy.Restore(stopped.State.ToSnapshot()).Minimize(Problems.Rugged, Stop.Evaluations(600));

        Assert.Equal(strategy.Minimize(Problems.Rugged, Stop.Evaluations(600), stack.Seed).State, continued.State);
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void The_order_of_the_combinators_that_describe_the_problem_does_not_matter(Composition stack)
    {
        // A second box replaces the first one's method, and injections act on the runs that they are inside of.
        var parts = stack.Parts.Split(' ').Where(part => part is not ("Fixed" or "Injecting" or "EvaluatingStart")).ToArray();
        State Run(IEnumerable<string> order) => (stack with { Parts = string.Join(' ', order) }).Restless.Start(stack.Seed).Step(Problems.Rugged, 30);

        Assert.Equal(Run(parts), Run(parts.AsEnumerable().Reverse()));
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 80)]
    public void Every_stack_solves_its_problem(Composition stack)
    {
        var least = (stack.Has("SubjectTo") ? stack.N == 1 && stack.Has("WithIntegers") ? 1 : 0.25 : 0) + (stack.Has("Fixed") && stack.N > 2 ? 9 : 0);

        // Without a rank-μ update, σ shrinks at the kink of eq. 66 before the search has moved along it, as the manual says.
        var stalls = stack.Has("penalty") && Trouble.Make(stack.Core, stack.Start, 1).LearnsSlowly();

        (stalls ? stack.Converging.Ipop() : stack.Converging)
            .Minimize(Problems.Sphere, Stop.Target(least + (stalls ? 1e-2 : 1e-4)) | Troubles.ForEver, stack.Seed)
            .Must(result => result.Reason.Kind == StopKind.Target);
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void Constraints_hold_where_f_falls_faster_outside_than_a_quadratic_penalty_rises(Composition generated)
    {
        var stack = generated with { Parts = string.Join(' ', generated.Parts.Split(' ').Except(["Fixed", "SubjectTo", "SubjectTo:penalty"])) };

        // With an integer variable, the surrogate's quadratic model of the cube can hold a run just short of 0.
        var target = stack.Has("WithSurrogate") && stack.Has("WithIntegers") ? 1e-3 : 1e-6;

        stack.Converging
            .SubjectTo([.. Enumerable.Range(0, stack.N).Select(i => (Objective)(x => x[i]))])
            .Minimize(x => -Vec.Of(x).Sum(xi => xi * xi * xi), Stop.Target(target) | Troubles.ForEver, stack.Seed)
            .Must(result => result.Reason.Kind == StopKind.Target && result.Best.Point.All(xi => xi <= 0));
    }

    [SeededProperty(Arbitrary = [typeof(Troubles)], MaxTest = 6)]
    public void Left_to_its_own_criteria_that_search_ends_at_0(Trouble trouble) =>
        Assert.All(trouble.Strategies(sigma: 2), strategy => strategy
            .SubjectTo([.. Enumerable.Range(0, trouble.N).Select(i => (Objective)(x => x[i]))])
            .Minimize(x => -Vec.Of(x).Sum(xi => xi * xi * xi), Troubles.ForEver, trouble.Seed)
            .Must(result => result.Reason.Kind != StopKind.Evaluations && result.Best is { IsFeasible: true, Value: < 1e-12 } && result.Mean.Norm() < 1e-3));
}
