namespace Cmaes.Properties.LawTests;

public enum Flaw
{
    None,
    WeighsByValue,
    ClipsEachCoordinate,
    SamplesSigns,
    LeansOnTheStart,
    ShrinksSigma,
    DrawsFromAGlobal,
    WritesIntoItsPath,
    ForgetsItsPath,
}

/// <summary>A user's strategy, with an array in its state: a (μ/μ, λ)-ES with momentum. It keeps every law but for its flaw.</summary>
internal sealed record Homemade(Setup Settled, Flaw Flaw) : Strategy
{
    public override string Name => "Homemade";

    public override Setup Setup => Settled;

    public static Func<Vec, double, Strategy> With(Flaw flaw) => (mean, sigma) => new Homemade(new(mean, sigma), flaw);

    public override Strategy WithSetup(Setup setup) => this with { Settled = setup };

    public override State Start(RandomKey random) => new HomemadeState(this, random, new(Setup), new double[Dimension]);
}

internal sealed record HomemadeState(Homemade Recipe, RandomKey Source, Distribution Current, double[] Path) : State(Recipe, Source)
{
    private static long draws;

    public override Distribution Distribution => Current;

    protected override Samples Sample()
    {
        var key = Random.For(Has(Flaw.DrawsFromAGlobal) ? Interlocked.Increment(ref draws) : Generation);
        var samples = Current.Sample(key, Strategy.Setup.PopulationSize);
        return Has(Flaw.SamplesSigns) ? Samples.From(samples.Select(x => Current.Mean + (x - Current.Mean).Map(y => Math.Sign(y)))) : samples;
    }

    protected override State Update(Population population)
    {
        var parents = population.Ranked().Take(population.Count / 2).ToList();
        double Weight(Candidate parent) => Has(Flaw.WeighsByValue) ? 1 / (1 + Math.Abs(parent.Value)) : 1;
        var step = parents.Aggregate(0 * Current.Mean, (sum, parent) => sum + Weight(parent) * (parent.Point - Current.Mean)) / parents.Sum(Weight);
        step = Has(Flaw.ClipsEachCoordinate) ? step.Map(y => Math.Clamp(y, -1, 1)) : step;

        var path = Has(Flaw.WritesIntoItsPath) ? Path : new double[Path.Length];
        (0.5 * (Vec.Of(Path) + step)).AsSpan().CopyTo(path);
        var mean = Current.Mean + Vec.Of(path) + (Has(Flaw.LeansOnTheStart) ? 0.03 : 0) * Strategy.Setup.Mean;
        return this with { Path = path, Current = Current.WithMean(mean).Stretch(Has(Flaw.ShrinksSigma) ? 0.999 : 1) };
    }

    protected override Snapshot Save() =>
        Snapshot.Empty.With("distribution", Current.ToSnapshot()).With("path", Has(Flaw.ForgetsItsPath) ? 0 * Vec.Of(Path) : Vec.Of(Path));

    protected override State Restore(Snapshot saved) =>
        this with { Current = Current.Restore(saved.GetChild("distribution")), Path = saved.GetVec("path").ToArray() };

    private bool Has(Flaw flaw) => Recipe.Flaw == flaw;
}
