using Cmaes.Properties.Support;

namespace Cmaes.Properties.Termination;

public class StopTests
{
    private static readonly CmaStrategy Endless = Cma.Full(Vec.Filled(4, 3), 1).EndingWhen(Stop.Never);

    [Fact]
    public void TolFun_holds_once_the_recent_values_lie_within_the_tolerance()
    {
        // n = 4 and λ = 8 look back 25 generations.
        var states = Endless.Start().Evolve(Problems.Sphere).Until(Stop.TolFun(1e-9)).ToList();
        double Best(State s) => s.Ask().Min(x => Problems.Sphere(x));

        Assert.True(states[^26..^1].Max(Best) < 1e-9 + states[^26..^1].Min(Best));
        Assert.True(states[^27..^2].Max(Best) > 1e-9);
    }

    [Fact]
    public void TolFunRelative_scales_with_the_values()
    {
        long Generations(double factor) => Run(x => factor * (1 + Problems.Sphere(x)), Stop.TolFunRelative(1e-6), StopKind.TolFun).Generation;
        Assert.Equal(Generations(1), Generations(Math.ScaleB(1, -70)));
    }

    [Fact]
    public void TolX_is_in_the_variables_units_and_TolXRelative_in_those_of_the_start()
    {
        var scaled = Endless.WithScales(Vec.Filled(4, 1000));
        Assert.InRange(Run(Problems.Sphere, Stop.TolX(1e-5), StopKind.TolX, scaled).Distribution.StandardDeviations().Max(), 1e-6, 1.2e-5);
        Assert.InRange(Run(Problems.Sphere, Stop.TolXRelative(1e-5), StopKind.TolX, scaled).Distribution.StandardDeviations().Max(), 1e-3, 1.2e-2);
    }

    [Fact]
    public void TolXUp_holds_on_a_slope()
    {
        var last = Run(x => x[0], Stop.TolXUp(), StopKind.TolXUp).Distribution;
        Assert.InRange(last.Sigma * last.AxisLengths()[^1], 1e4, 4e4);
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Cholesky")]
    [InlineData("CholeskyRankOne")]
    [InlineData("Separable")]
    public void ConditionCov_holds_when_a_variable_has_no_effect(string name)
    {
        var strategy = Cases.Plain(name, [1, 1, 1], 1).EndingWhen(Stop.Never);
        var last = Run(x => x[0] * x[0], Stop.ConditionCov(1e10), StopKind.ConditionCov, strategy);

        Assert.InRange(last.Distribution.Covariance().ConditionNumber(), 1e10, 1e12);
        Run(x => x[0] * x[0], Stop.ConditionCov(), StopKind.ConditionCov, strategy);
    }

    [Fact]
    public void The_no_effect_criteria_hold_at_the_resolution_of_doubles()
    {
        static double Far(ReadOnlySpan<double> x) => Problems.Sphere(Vec.Of(x) - Vec.Filled(4, 1e3));
        foreach (var last in new[] { Run(Far, Stop.NoEffectCoord, StopKind.NoEffectCoord), Run(Far, Stop.NoEffectAxis, StopKind.NoEffectAxis) })
        {
            // Half a unit in the last place of 1000 is 6e-14.
            Assert.InRange(last.Distribution.StandardDeviations().Min(), 5e-14, 5e-12);
        }
    }

    [Fact]
    public void EqualFunValues_holds_after_exactly_its_span()
    {
        var states = Endless.Start().Evolve(Problems.Sphere).Take(1).Select(s => s.Step(t => t.Ask().With([5, 1, 2, 3, 4, 6, 7, 8]), 24)).ToList();

        Assert.True(Stop.EqualFunValues.Check(states[0]).IsNone);
        Assert.True(Stop.EqualFunValues.Check(states[0].Tell(states[0].Ask().With([1, 9, 2, 3, 4, 6, 7, 8]))).IsSome);
    }

    [Fact]
    public void Stagnation_holds_on_noise_but_not_on_slow_progress()
    {
        var noisy = Endless.Start();
        while (Stop.Stagnation.Check(noisy).IsNone && noisy.Generation < 2000)
        {
            noisy = noisy.Tell(noisy.RandomValues(0));
        }

        Assert.InRange(noisy.Generation, 135, 1000);
        Run(Problems.Ellipsoid(4, 100), Stop.Stagnation | Stop.Generations(3000), StopKind.Generations, Cma.Isotropic(Vec.Filled(4, 3), 1).EndingWhen(Stop.Never));
    }

    [Fact]
    public void The_long_climb_of_the_values_on_a_large_discus_is_no_stagnation() =>
        Assert.All(
            Enumerable.Range(0, 12).Select(seed => Cma.Cholesky(Vec.Filled(80, 3), 1).Minimize(Problems.Discus(80), Stop.Target(1), seed)),
            result => Assert.Equal(StopKind.Target, result.Reason.Kind));

    [Fact]
    public void Flat_fitness_grows_sigma_and_then_gives_up()
    {
        var last = Run(_ => 7, Stop.FlatFitness(10), StopKind.FlatFitness);

        Assert.Equal(10, last.Generation);
        Near.Equal(Math.Exp(10 * (0.2 + Endless.Parameters.CSigma / Endless.Parameters.DSigma)), last.Distribution.Sigma, 1e-12);
    }

    [Fact]
    public void The_history_keeps_the_last_twenty_thousand_generations_and_no_more()
    {
        var state = Cma.Isotropic([0], 1).WithPopulationSize(2).Start().Step(s => s.Ask().With([-s.Generation, 1.0]), 20_100);
        var history = state.Tally.History;

        Assert.All(new[] { 0, 3, 4, 19, 20, 19_999 }, age => Assert.Equal(age - 20_099, history.Best(age)));
        Assert.InRange(history.Save().GetVec("bestAndMedian").Count, 40_000, 40_032);
        Assert.Equal(history, History.Restore(history.Save()));
    }

    [Fact]
    public void Rules_join_and_print_as_written()
    {
        var both = Stop.Generations(30) & Stop.When("small", s => s.Distribution.Sigma < 1e-4);
        var result = Endless.Minimize(Problems.Sphere, both | Stop.Never);

        Assert.True(result.State.Generation > 30 && result.State.Distribution.Sigma < 1e-4);
        Assert.Equal("Generations & small", result.Reason.Name);
        Assert.Equal("Target(1E-10) | Evaluations(500)", (Stop.Target(1e-10) | Stop.Evaluations(500)).ToString());
        Assert.Equal(Stop.Target(0) | Stop.TolFun(), Stop.Target(0) | Stop.TolFun());
    }

    [Fact]
    public void A_budget_is_never_passed_and_a_search_goes_on_under_a_larger_one()
    {
        var calls = 0;
        double Counted(ReadOnlySpan<double> x) => Problems.Sphere(x) + 0 * calls++;
        var first = Endless.Minimize(Counted, Stop.Evaluations(100));

        Assert.Equal((96, 96), (calls, first.Evaluations));
        Assert.Equal(first, Endless.Start().Step(Problems.Sphere, 12).ToResult(Stop.Evaluations(100)));
        Assert.Empty(first.State.Evolve(Counted).Until(Stop.Evaluations(103)));
        Assert.Equal(Endless.Minimize(Problems.Sphere, Stop.Evaluations(200)), first.State.Minimize(Counted, Stop.Evaluations(200)));
        Assert.Equal(200, calls);
    }

    [Fact]
    public void Maximizing_keeps_the_objectives_sign()
    {
        var result = Cma.Maximize(x => 5 - Problems.Sphere(x), [3, 3], 1, Stop.Target(5 - 1e-9));

        Assert.Equal(StopKind.Target, result.Reason.Kind);
        Assert.Equal(5 - Problems.Sphere(result.Best.Point), result.Best.Value);
        Assert.InRange(result.Best.Value, 5 - 1e-9, 5);
    }

    private static State Run(Objective f, Stop stop, StopKind expected, Strategy? strategy = null)
    {
        var result = (strategy ?? Endless).Minimize(f, stop | Stop.Generations(20_000));
        Assert.Equal(expected, result.Reason.Kind);
        return result.State;
    }
}
