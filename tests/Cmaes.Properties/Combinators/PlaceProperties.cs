using Cmaes.Properties.Robustness;
using Cmaes.Properties.Support;
using LanguageExt;

namespace Cmaes.Properties.Combinators;

/// <summary>A user's combinator has the means that the built-in ones have, so it costs nothing that it does not do itself.</summary>
public class PlaceProperties
{
    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 200)]
    public void A_combinator_that_does_nothing_changes_no_bit_at_any_depth_and_place(Composition stack, byte depth, byte place, bool noisy)
    {
        string[] parts = stack.Parts.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var (before, declared) = (depth % (parts.Length + 1), Place.Update + 50 * (place % 14));
        var inner = (stack with { Parts = string.Join(' ', parts[..before]) }).Converging;
        var passing = (stack with { Parts = string.Join(' ', parts[before..]) }).Around(new PassThrough(inner, declared));
        (List<Candidate>, Vec, string) Search(Strategy strategy)
        {
            var (noise, calls) = (RandomKey.FromSeed(stack.Seed), 0);
            var witness = new Witness(x => -1 - Problems.Sphere(x) - (noisy ? noise.Uniform(calls++) : 0));
            var result = strategy.Maximize(witness.Evaluate, Stop.Evaluations(stack.Has("Surrogate") ? 200 : 1500), stack.Seed);
            Assert.Equal(result.State, result.State.Strategy.Restore(result.State.ToSnapshot()));
            return (witness.Calls, result.Recommendation, result.Reason.Name);
        }

        var (expected, actual) = (Search(stack.Converging), Search(passing));

        Assert.Equal(expected.Item1, actual.Item1);
        Assert.Equal((expected.Item2, expected.Item3), (actual.Item2, actual.Item3));
    }

    [Fact]
    public void Wrap_puts_it_in_its_place_among_the_built_in_ones() => Assert.Equal(
        "Full.Within.Noisy.Pass.SubjectTo.Ipop.Maximizing",
        Cma.Full([3, 3], 1).Ipop().Maximizing().SubjectTo(x => x[0]).Wrap(inner => new PassThrough(inner, Place.Noise + 10)).Noisy().Within(0, 5).Description);

    [Fact]
    public void It_can_postpone_a_criterion_but_hides_no_other()
    {
        StopKind End(Place place, Stop criteria) =>
            new PassThrough(Cma.Full([3, 3], 1).EndingWhen(criteria), place) { Postponed = StopKind.TolFun }.Minimize(Problems.Sphere).Reason.Kind;

        Assert.All([Place.Update, Place.Search], place => Assert.Equal(StopKind.TolX, End(place, Stop.TolFun(0.1) | Stop.TolX(1e-9))));
    }

    [Fact]
    public void A_postponed_rule_hides_no_budget_in_either_order()
    {
        long Spent(Stop criteria) =>
            Cma.Full(Vec.Filled(4, 3), 1).SubjectTo(x => 1 - x[0]).EndingWhen(criteria).Minimize(Problems.Sphere, seed: 1).Evaluations;

        Assert.Equal((400, 400), (Spent(Stop.TolFun(100) | Stop.Evaluations(400)), Spent(Stop.Evaluations(400) | Stop.TolFun(100))));
    }

    [Fact]
    public void Adapted_learning_rates_stay_patient_whatever_is_added_to_the_default_criteria()
    {
        var (plain, never) = (Cma.Full([3, 3], 1), Stop.When("never", _ => false));
        StopKind End(Strategy strategy) =>
            Enumerable.Range(0, 600).Aggregate(strategy.Start(1), (s, _) => s.Ended.IsSome ? s : s.Tell(s.RandomValues(1))).ToResult().Reason.Kind;

        Assert.Equal(StopKind.Custom, End(plain.EndingWhen(Stop.Default | never).WithLearningRateAdaptation()));
        Assert.Equal(StopKind.Custom, End(plain.WithLearningRateAdaptation().Within(-9, 9).EndingWhen(never | Stop.Default)));
        Assert.Equal(StopKind.Stagnation, End(plain.WithLearningRateAdaptation().EndingWhen(Stop.Stagnation)));
    }

    [Fact]
    public void The_direction_comes_from_the_strategy_and_not_from_a_setup()
    {
        var (plain, maximizing) = (Cma.Full([3, 3], 1), Cma.Full([3, 3], 1).Maximizing());

        var high = maximizing.WithSetup(new Setup([3, 3], 1)).Maximize(x => -Problems.Sphere(x), Stop.Target(-1e-10));
        var low = plain.WithSetup(maximizing.Setup).Minimize(Problems.Sphere, Stop.Target(1e-10));

        Assert.InRange(high.Best.Value, -1e-10, 0);
        Assert.InRange(low.Best.Value, 0, 1e-10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_point_injected_around_a_combinator_that_copies_the_samples_stays_in_the_box(bool byMap)
    {
        var witness = new Witness(Problems.Sphere);

        new Copying(Cma.Full([1, 1], 1).Within(0, 2).WithIntegers(1), byMap).Injecting([[50, 50], [1.5, 0.7]]).Minimize(witness.Evaluate, Stop.Generations(2));

        Assert.Contains(witness.Calls, call => call.Point == Vec.Of(2, 2));
        Assert.Contains(witness.Calls, call => call.Point == Vec.Of(1.5, 1));
    }

    [Fact]
    public void A_warm_start_keeps_its_correlations_under_adapted_learning_rates()
    {
        var earlier = Enumerable.Range(0, 50).Select(k => new Candidate([k, k], k)).ToList();
        var plain = Cma.Full([0, 0], 1);

        Assert.Equal(plain.WithWarmStart(earlier).Start().Distribution, plain.WithLearningRateAdaptation().WithWarmStart(earlier).Start().Distribution);
    }

    [Fact]
    public void A_stateless_combinator_saves_and_one_whose_field_would_be_lost_does_not()
    {
        var stateless = new Copying(Cma.Full([1, 1], 1), ByMap: true);
        var saved = stateless.Start(1).Step(Problems.Rugged, 3);
        var counting = (CopyingState)saved with { Count = 1 };

        Assert.Equal(saved, stateless.Restore(saved.ToSnapshot()));
        Assert.Contains("Override Save and Restore", Assert.Throws<NotSupportedException>(counting.ToSnapshot).Message);
    }

    [SeededProperty(Arbitrary = [typeof(Stacks)], MaxTest = 60)]
    public void A_told_point_outside_the_box_or_off_the_integers_is_never_the_answer(Composition stack)
    {
        var state = stack.Converging.Start(stack.Seed).Step(Problems.Sphere);
        Vec typo = [630.5, .. stack.Start.Skip(1)];
        Vec[] points = [typo, .. state.Ask().Skip(1)];

        var result = state.Tell(Population.From(points, points.Select(x => x == typo ? -1 : Problems.Sphere(x)))).ToResult();

        Assert.True(stack.Allows(result.Best.Point) && stack.Allows(result.Recommendation), result.ToString());
        Assert.Equal(stack.Allows(typo) && stack.Violation(typo) == 0, result.Best.Point == typo);
    }

    [Fact]
    public void A_users_strategy_on_a_distribution_state_can_be_moved_through_the_built_in_combinators()
    {
        var search = new Hopping(new Setup([3, 3], 1)).Within(-9, 9).WithIntegers(0).SubjectTo(x => 1 - x[1]).Start(1);

        Near.Equal([-4, 2], search.WithMean([-4.2, 2]).Distribution.Mean, 1e-15);
        search.Minimize(Problems.Sphere, Stop.Evaluations(3000)).Must(result => result.Best is { IsFeasible: true, Point: [0, < 1.1] });
    }

    private sealed record PassThrough(Strategy Inner, Place Declared) : Combinator(Inner)
    {
        public override string Name => "Pass";

        public override Place Place => Declared;

        public StopKind? Postponed { get; init; }

        public override State Start(RandomKey random) => new PassThroughState(this, random);
    }

    private sealed record PassThroughState(PassThrough Recipe, RandomKey Source) : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
    {
        protected override bool Postpones(StopKind kind) => kind == Recipe.Postponed;
    }

    private sealed record Copying(Strategy Inner, bool ByMap) : Combinator(Inner)
    {
        public override string Name => "Copying";

        public override State Start(RandomKey random) => new CopyingState(this, random);
    }

    private sealed record CopyingState(Copying Recipe, RandomKey Source) : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
    {
        public int Count { get; init; }

        protected override Samples Sample() => Recipe.ByMap ? Inner.Ask().Map((point, image) => point.CopyTo(image)) : Samples.From(Inner.Ask());
    }

    private sealed record Hopping(Setup Setup) : Strategy
    {
        public override string Name => "Hopping";

        public override Setup Setup { get; } = Setup;

        public override Strategy WithSetup(Setup setup) => new Hopping(setup);

        public override Option<Strategy> Over(IReadOnlyList<int> variables) => new Hopping(Setup.Over(variables));

        public override State Start(RandomKey random) => new HoppingState(this, random);
    }

    private sealed record HoppingState(Hopping Recipe, RandomKey Source) : DistributionState(Recipe, Source, new(Recipe.Setup))
    {
        protected override Samples Sample() => Current.Sample(Random.For(Generation), Recipe.Setup.PopulationSize);

        protected override State Update(Population population) => this with { Current = Current.WithMean(population.Ranked()[0].Point).Stretch(0.98) };
    }
}
