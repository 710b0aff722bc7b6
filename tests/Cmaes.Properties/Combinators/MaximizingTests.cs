using Cmaes.Properties.Support;
using LanguageExt;

namespace Cmaes.Properties.Combinators;

/// <summary>Whatever the user's own rules and functions are shown has the objective's own sign.</summary>
public class MaximizingTests
{
    private static readonly CmaStrategy Plain = Cma.Full([3, 3], 1);

    [Fact]
    public void A_runs_criteria_see_the_objectives_sign()
    {
        foreach (var strategy in new[] { Plain, Plain.Within(-5, 5), Cma.Full([3, 0], 1).Within([-5, 0], [5, 0]) })
        {
            Assert.InRange(strategy.EndingWhen(Stop.Target(9.9)).Maximize(Hill).Best.Value, 9.9, 10);
            Assert.InRange(strategy.EndingWhen(Stop.When("high", s => s.Best.Exists(best => best.Value > 9.9))).Maximize(Hill).Best.Value, 9.9, 10);
        }
    }

    [Fact]
    public void Policies_and_proposals_see_the_objectives_sign()
    {
        var seen = new List<double>();
        T Noting<T>(Option<Candidate> best, T result)
        {
            seen.Add(best.Map(found => found.Value).IfNone(10));
            return result;
        }

        Plain.Injecting(s => s.Generation > 30 ? Noting<Vec[]>(s.Best, []) : []).Restart(runs => Noting(runs[^1].Best, Option<RunPlan>.None)).Maximize(Hill);

        Assert.NotEmpty(seen);
        Assert.All(seen, value => Assert.InRange(value, 9.9, 10));
    }

    [Fact]
    public void Restarts_may_come_before_or_after_it_and_a_checkpoint_names_it()
    {
        var state = Plain.Maximizing().Ipop().Start().Step(Hill, 150);

        Assert.Equal(Plain.Ipop().Maximizing().Start().Step(Hill, 150), state);
        Assert.Contains("strategy.Maximizing()", Assert.Throws<InvalidDataException>(() => Plain.Ipop().Restore(state.ToSnapshot())).Message);
    }

    private static double Hill(ReadOnlySpan<double> x) => 10 - Problems.Sphere(x);
}
