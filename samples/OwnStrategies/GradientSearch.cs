using Cmaes.Functional;

namespace OwnStrategies;

/// <summary>Evolutionary gradient search: steps against a gradient estimated from large random test steps, with cumulative control of σ.</summary>
internal sealed record GradientSearch(Setup Settled) : Strategy
{
    public override string Name => "GradientSearch";

    public override Setup Setup => Settled;

    public override Strategy WithSetup(Setup setup) => new GradientSearch(setup);

    public override State Start(RandomKey random) => new GradientState(this, random, new Distribution(Setup), Vec.Filled(Dimension, 0));
}

internal sealed record GradientState(Strategy Recipe, RandomKey Source, Distribution Current, Vec Path) : State(Recipe, Source)
{
    public override Distribution Distribution => Current;

    protected override Samples Sample() =>
        Samples.From(Current.Sample(Random.For(Generation), Strategy.Setup.PopulationSize / 2).SelectMany(x => new[] { x, 2 * Current.Mean - x }));

    protected override State Update(Population population)
    {
        // Each pair x ± σ y weighs y by the difference of its two values.
        var pairs = population.Chunk(2).Where(pair => double.IsFinite(pair[1].Value - pair[0].Value));
        var descent = pairs.Aggregate(0 * Path, (sum, pair) => sum + (pair[1].Value - pair[0].Value) * Current.Whiten(pair[0].Point));
        if (!double.IsNormal(descent.Norm()))
        {
            return this;
        }

        double n = Path.Count;
        var (rate, step, deviations) = (4 / (n + 4), Math.Sqrt(n) / descent.Norm() * descent, Current.StandardDeviations());
        var mean = Current.Mean + Vec.Generate(step.Count, i => deviations[i] * step[i]);
        var path = (1 - rate) * Path + Math.Sqrt(rate * (2 - rate)) * step;
        return this with { Path = path, Current = Current.WithMean(mean).Stretch(Math.Exp((path.Dot(path) / n - 1) / (2 + 2 / rate))) };
    }

    // With these two, the state takes part in checkpoints.
    protected override Snapshot Save() => Snapshot.Empty.With("distribution", Current.ToSnapshot()).With("path", Path);

    protected override State Restore(Snapshot saved) =>
        this with { Current = Current.Restore(saved.GetChild("distribution")), Path = saved.GetVec("path", Path.Count) };
}
