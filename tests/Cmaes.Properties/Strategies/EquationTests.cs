using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;

namespace Cmaes.Properties.Strategies;

public class EquationTests
{
    private static readonly CmaStrategy Full = Cma.Full([3, 2, 1, 0], 0.5).WithScales([1, 2, 3, 4]);

    public static TheoryData<string> Plain => Troubles.StrategyNames;

    [Fact]
    public void The_update_is_the_composition_of_the_public_equations()
    {
        var s = Full.Start(1).Step(Problems.Rugged, 6);
        var population = s.Ask().Evaluate(Problems.Rugged);

        var (e, p, steps) = (Equations.Standard, s.Parameters, s.StepsOf(population));
        Vec step = e.MeanStep(steps);
        Vec sigmaPath = e.SigmaPath(s.Paths.Sigma, steps.Whiten(step), p);
        bool stalled = e.Stalls(sigmaPath, s.Generation, p);
        var paths = new Paths(sigmaPath, e.CovariancePath(s.Paths.Covariance, step, stalled, p), stalled);
        Distribution next = e.Covariance(steps, paths, p) with
        {
            Mean = e.Mean(s.Distribution, step, p),
            Sigma = s.Distribution.Sigma * Math.Exp(e.LogSigmaChange(sigmaPath, p)),
        };

        var told = s.Tell(population);
        Assert.Equal((told.Paths, told.Distribution), (paths, next with { Sigma = told.Distribution.Sigma }));
        Near.Equal(told.Distribution.Sigma, next.Sigma, 1e-14);
    }

    [Theory]
    [MemberData(nameof(Plain))]
    public void The_steps_lead_to_the_samples_and_their_sums_can_be_made_by_hand(string name)
    {
        var plain = Trouble.Make(name, [3, 2, 1, 0], 0.5).WithScales([1, 2, 3, 4]);
        var s = plain.Start(1).Step(Problems.Rugged, 6).Plain();

        var steps = s.StepsOf(s.Ask().Evaluate(Problems.Rugged));

        Assert.All(steps.Index(), y => Near.Equal(s.Ask()[y.Index], s.Distribution.Mean + s.Distribution.Sigma * y.Item.Times([1, 2, 3, 4]), 1e-12));
        var byHand = plain.WithEquations(new ByHand()).Start(1).Step(Problems.Rugged, 6).Plain();
        Near.Equal(s.Distribution.Mean, byHand.Distribution.Mean, 1e-7);
        Near.Equal(s.Distribution.Spread(), byHand.Distribution.Spread(), 1e-7);
    }

    [Fact]
    public void Any_one_equation_can_be_replaced()
    {
        CmaState After(int number) => Full.WithEquations(new Broken(number)).Start(1).Step(Problems.Rugged);
        var (first, standard, zero) = (Full.Start(1), Full.Start(1).Step(Problems.Rugged), Vec.Filled(4, 0));

        Assert.Equal((first.Distribution.Mean, zero, zero), (After(41).Distribution.Mean, After(41).Paths.Sigma, After(41).Paths.Covariance));
        Assert.Equal(standard.Distribution with { Mean = zero }, After(42).Distribution);
        Assert.Equal((zero, standard.Paths.Covariance), (After(43).Paths.Sigma, After(43).Paths.Covariance));
        Assert.Equal(standard.Distribution with { Sigma = 0.5 }, After(44).Distribution);
        Assert.Equal((standard.Paths.Sigma, zero), (After(45).Paths.Sigma, After(45).Paths.Covariance));
        Assert.Equal(standard.Paths, After(46).Paths);
        Assert.NotEqual(standard.Distribution.Covariance(), After(46).Distribution.Covariance());
        Near.Equal(4 * first.Distribution.Covariance(), After(47).Distribution.Covariance(), 1e-14);
        Assert.Equal((standard.Distribution, standard.Paths), (After(0).Distribution, After(0).Paths));
    }

    [Fact]
    public void A_checkpoint_is_refused_under_other_equations() => Assert.Contains(
        "its equations is Broken(44)",
        Assert.Throws<InvalidDataException>(() => Full.Restore(Full.WithEquations(new Broken(44)).Start().ToSnapshot())).Message);

    [Fact]
    public void A_strategy_that_learns_from_the_path_alone_refuses_other_coefficients() => Assert.Contains(
        "learns from the path alone",
        Assert.Throws<ArgumentException>(() => Cma.LimitedMemory([3, 3], 1).WithEquations(new Greedy()).Start().Step(Problems.Rugged)).Message);

    [Fact]
    public void A_step_size_rule_gets_the_probes_that_it_asks_for()
    {
        var before = Full.WithStepSizeRule(new Onward()).Start(1).Step(Problems.Rugged, 3);
        var after = before.Step(Problems.Rugged);

        var lastStep = (after.Distribution.Mean - before.Distribution.Mean) / before.Distribution.Sigma;
        Assert.Equal(after.Distribution.Mean, after.Ask()[0]);
        Near.Equal(after.Distribution.Mean + after.Distribution.Sigma * lastStep, after.Ask()[1], 1e-12);
    }

    private sealed class ByHand : Equations
    {
        public override Vec MeanStep(WeightedSteps steps) => steps.Select((y, k) => Math.Max(steps.Weights[k], 0) * y).Aggregate((a, b) => a + b);
    }

    private sealed class Greedy : Equations
    {
        public override Distribution Covariance(WeightedSteps steps, Paths paths, Parameters p) => steps.Adapt(0.5, 0.25, paths, 0.25);
    }

    private sealed class Broken(int number) : Equations
    {
        public override string Name => $"Broken({number})";

        public override Vec MeanStep(WeightedSteps steps) => Unless(41, base.MeanStep(steps));

        public override Vec Mean(Distribution distribution, Vec meanStep, Parameters p) => Unless(42, base.Mean(distribution, meanStep, p));

        public override Vec SigmaPath(Vec path, Vec whitenedStep, Parameters p) => Unless(43, base.SigmaPath(path, whitenedStep, p));

        public override double LogSigmaChange(Vec sigmaPath, Parameters p) => number == 44 ? 0 : base.LogSigmaChange(sigmaPath, p);

        public override Vec CovariancePath(Vec path, Vec meanStep, bool stalled, Parameters p) => Unless(45, base.CovariancePath(path, meanStep, stalled, p));

        public override double ActiveWeight(double weight, double squaredLength, int dimension) =>
            number == 46 ? weight : base.ActiveWeight(weight, squaredLength, dimension);

        public override Distribution Covariance(WeightedSteps steps, Paths paths, Parameters p) =>
            number == 47 ? steps.Distribution.WithCovariance(4 * steps.Distribution.Covariance()) : base.Covariance(steps, paths, p);

        private Vec Unless(int equation, Vec value) => number == equation ? 0 * value : value;
    }

    private sealed record Onward : StepSizeRule
    {
        public override string Name => "Onward";

        public override bool AsksForProbes => true;

        public override IEnumerable<Vec> Probes(Vec lastStep, Vec memory, RandomKey random) => [0 * lastStep, lastStep];

        public override StepSizeChange Adapt(StepSizeEvidence evidence) => new(evidence.Population.Values[1] < evidence.Population.Values[0] ? 0.1 : -0.1);
    }
}
