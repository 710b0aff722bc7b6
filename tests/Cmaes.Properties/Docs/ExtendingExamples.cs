using Cmaes.Properties.Support;

namespace Cmaes.Properties.Docs;

/// <summary>The code of docs/extending.md.</summary>
public class ExtendingExamples
{
    [Fact]
    public void The_combinator_steers_the_mean_and_leaves_the_best_value_alone()
    {
        static double AroundTwo(ReadOnlySpan<double> x) => (x[0] - 2) * (x[0] - 2);
        var result = new WeightDecay(Cma.Full([0], 1), Strength: 1).Ipop(doublings: 1).Minimize(AroundTwo);

        Assert.Equal(1, result.Mean[0], 1e-6);
        Assert.Equal(AroundTwo(result.Best.Point), result.Best.Value);
        Assert.Equal(result.State, result.State.Strategy.Restore(result.State.ToSnapshot()));
    }

    [Fact]
    public void The_step_size_rule_solves_the_sphere() =>
        Assert.Equal(StopKind.Target, Cma.Isotropic(Vec.Filled(5, 3), 1).WithStepSizeRule(new OneFifth()).Minimize(Problems.Sphere, Stop.Target(1e-10)).Reason.Kind);
}

internal sealed record WeightDecay(Strategy Inner, double Strength) : Combinator(Inner)
{
    public override string Name => "WeightDecay";

    public override Place Place => Place.Search;

    protected override Snapshot Settings => Snapshot.Empty.With("strength", Strength);

    public override State Start(RandomKey random) => new WeightDecayState(this, random);
}

internal sealed record WeightDecayState(WeightDecay Recipe, RandomKey Source)
    : CombinatorState(Recipe, Source, Recipe.Inner.Start(Source))
{
    protected override State Update(Population population) =>
        base.Update(population.WithValues(population.Select(c => c.Value + Recipe.Strength * c.Point.Dot(c.Point))));
}

// The one-fifth rule: σ grows if more than a fifth of the samples beat the previous generation's best.
internal sealed record OneFifth : StepSizeRule
{
    public override string Name => "OneFifth";

    public override StepSizeChange Adapt(StepSizeEvidence evidence)
    {
        Vec values = evidence.Population.Values;
        double share = evidence.Memory is [var best] ? values.Count(value => value < best) / (double)values.Count : 0.2;
        return new(LogFactor: (share - 0.2) / 2, Memory: [evidence.Population.Ranked()[0].Value]);
    }
}
