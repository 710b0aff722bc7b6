using Cmaes.Functional;
using MathNet.Numerics.LinearAlgebra;

namespace OwnStrategies;

/// <summary>EMNA: the next distribution is the mean and covariance of the better half of the samples (the tutorial's equation 13).</summary>
internal sealed record Emna(Setup Settled) : Strategy
{
    public override string Name => "Emna";

    public override Setup Setup => Settled;

    public override Strategy WithSetup(Setup setup) => new Emna(setup);

    public override State Start(RandomKey random) => new EmnaState(this, random, new Distribution(Setup));
}

internal sealed record EmnaState(Strategy Recipe, RandomKey Source, Distribution Current) : State(Recipe, Source)
{
    public override Distribution Distribution => Current;

    protected override Samples Sample() => Current.Sample(Random.For(Generation), Strategy.Setup.PopulationSize);

    protected override State Update(Population population)
    {
        var parents = population.Ranked().Take(population.Count / 2).Select(parent => parent.Point).ToList();
        var mean = parents.Aggregate((sum, x) => sum + x) / parents.Count;

        // The size goes into σ. The tiny ridge keeps the estimate positive definite when there are few parents.
        var sigma = Math.Max(1e-200, parents.Max(x => (x - mean).Norm()));
        var covariance = parents
            .Select(x => ((x - mean) / sigma).ToVector())
            .Aggregate(1e-13 * CreateMatrix.DenseIdentity<double>(mean.Count), (sum, y) => sum + y.OuterProduct(y) / parents.Count);
        return this with { Current = new Distribution(mean, sigma, covariance) };
    }
}
