using Cmaes.Properties.Support;

namespace Cmaes.Properties.LawTests;

/// <summary>Each law refutes what breaks it, and nothing else.</summary>
public class LawTests
{
    private static readonly Scenario Small = new(4, Seed: 1, ScenarioFunction.Ellipsoid, Rounds: 6);

    [Fact]
    public void The_standard_strategy_keeps_every_law() => Laws.Check(Cma.Full).ThrowIfRefuted();

    [Theory]
    [InlineData(Flaw.None, null, "")]
    [InlineData(Flaw.WeighsByValue, "Rank invariance", "Told f/8 in place of f, after 1 round the mean is")]
    [InlineData(Flaw.ClipsEachCoordinate, "Rotation invariance", "standard deviations from the image")]
    [InlineData(Flaw.SamplesSigns, "Rotation invariance", "The first steps are not distributed")]
    [InlineData(Flaw.LeansOnTheStart, "Unbiasedness", "of the step of the mean averages")]
    [InlineData(Flaw.ShrinksSigma, "Unbiasedness", "the change of ln σ averages -0.001")]
    [InlineData(Flaw.WritesIntoItsPath, "Purity", "changes when it is stepped")]
    [InlineData(Flaw.ForgetsItsPath, "Resuming", "after 2 rounds the mean is")]
    public void A_flaw_is_refuted_by_its_own_law_alone(Flaw flaw, string? law, string reason)
    {
        // Writing into a state spoils its checkpoints too.
        var laws = Laws.All.Where(one => flaw != Flaw.WritesIntoItsPath || one != Laws.Resuming);
        var refuted = laws.Select(one => one.Check(Homemade.With(flaw), Small with { Rounds = one == Laws.Unbiasedness ? 4 : 25 })).Where(v => !v.Holds).ToList();

        Assert.Equal(law is null ? [] : [law], refuted.Select(verdict => verdict.Law));
        Assert.All(refuted, verdict => Assert.Contains(reason, verdict.Reason));
    }

    [Fact]
    public void Randomness_from_outside_the_state_is_impure() =>
        Assert.Contains("from the same seed, at the start the samples differ", Laws.Purity.Check(Homemade.With(Flaw.DrawsFromAGlobal)).Reason);

    [Fact]
    public void A_covariance_that_grows_under_random_selection_is_biased() => Assert.Contains(
        "the relative change of C's trace averages 0.02",
        Laws.Unbiasedness.Check((mean, sigma) => new Widening(Cma.Isotropic(mean, sigma)), Small).Reason);

    [Fact]
    public void A_counterexample_is_shrunk_can_be_tried_again_and_is_the_same_from_the_same_seed()
    {
        var verdict = Laws.RotationInvariance.Check(Cma.Separable);

        Assert.Equal(new Scenario(2, 0, ScenarioFunction.Sphere, Rounds: 1), verdict.Counterexample);
        Assert.Equal(verdict, Laws.RotationInvariance.Check(Cma.Separable, verdict.Counterexample!));
        Assert.StartsWith(
            "Rotation invariance: REFUTED by new Scenario(2, 0, ScenarioFunction.Sphere, Rounds: 1).",
            Assert.Throws<LawRefutedException>(verdict.ThrowIfRefuted).Message);
    }

    [Fact]
    public void The_seed_count_and_generator_decide_the_scenarios()
    {
        static List<Scenario> Tried(long seed)
        {
            var tried = new List<Scenario>();
            var law = new Law("Any", (_, scenario) => { tried.Add(scenario); return null; }) { Count = 7, Generator = Scenarios.In(3) };
            Assert.Equal("Any: holds in 7 scenarios.", law.Check(Cma.Full, seed).ToString());
            return tried;
        }

        Assert.Equal(Enumerable.Repeat(3, 7), Tried(0).Select(scenario => scenario.Dimension));
        Assert.Equal(Tried(1), Tried(1));
        Assert.Empty(Tried(1).Intersect(Tried(2)));
    }

    [Fact]
    public void An_exception_refutes_a_law_and_reaches_the_caller()
    {
        var report = Laws.Check((_, _) => throw new InvalidOperationException("No."), [Laws.Purity]);

        Assert.Equal("It threw InvalidOperationException: No.", report.Verdicts.Single().Reason);
        Assert.IsType<InvalidOperationException>(Assert.Throws<LawRefutedException>(report.ThrowIfRefuted).InnerException);
    }

    [Fact]
    public void Sampling_in_pairs_is_no_breach_of_rotation_invariance()
    {
        Laws.RotationInvariance.Require((mean, sigma) => Cma.Full(mean, sigma).WithMirroredSampling(), Small);
        Laws.RotationInvariance.Require((mean, sigma) => Cma.Full(mean, sigma).WithStepSizeRule(StepSizeRule.TwoPoint), Small);
    }

    [Fact]
    public void A_run_that_converges_to_the_last_digit_raises_no_false_alarm() => Assert.All(
        from law in new[] { Laws.RankInvariance, Laws.RotationInvariance } from seed in Enumerable.Range(0, 5) select (law, seed),
        one => one.law.Require(Cma.Full, new Scenario(2, one.seed, ScenarioFunction.Rugged, Rounds: 300)));

    [Fact]
    public void A_check_of_nothing_is_refused()
    {
        Assert.Throws<ArgumentException>("laws", () => Laws.Check(Cma.Full, []));
        Assert.Throws<ArgumentException>("drifts", () => Laws.UnbiasedIn());
        Assert.Throws<ArgumentOutOfRangeException>("Count", () => Laws.Purity with { Count = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("Rounds", () => Small with { Rounds = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("Dimension", () => new Scenario(0, 0, ScenarioFunction.Sphere));
        Assert.False(Laws.UnbiasedIn(new Drift("NaN", (_, _) => [double.NaN])).Check(Cma.Isotropic, Small with { Rounds = 1 }).Holds);
    }

    private sealed record Widening(Strategy Inner) : Combinator(Inner)
    {
        public override string Name => "Widening";

        public override State Start(RandomKey random) => new WideningState(this, random);
    }

    private sealed record WideningState(Widening Recipe, RandomKey Source) : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
    {
        protected override State Update(Population population) => base.Update(population).Stretch(Vec.Filled(Strategy.Dimension, 1.01));
    }
}
