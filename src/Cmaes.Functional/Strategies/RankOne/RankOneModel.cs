using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>What the strategies of Loshchilov 2014 share: C learns from p_c alone, which never stalls, and no weight is negative.</summary>
internal abstract record PathOnlyModel : Model
{
    public sealed override bool StallsPath => false;

    public sealed override bool HasRankMu => false;

    public sealed override double RawWeight(int rank, int lambda) => rank <= lambda / 2 ? PortableMath.Log(lambda / 2 + 1) - PortableMath.Log(rank) : 0;
}

/// <summary>Algorithm 2 of Loshchilov 2014.</summary>
internal sealed record RankOneModel : PathOnlyModel
{
    public override string Name => "CholeskyRankOne";

    public override bool IsDense => true;

    public override Shape Start(Parameters parameters, Vec covariance) =>
        covariance.Count == 0 ? RankOneShape.Identity(parameters.Dimension) : RankOneShape.Of(covariance, parameters.Dimension);

    public override double CSigma(double n, double muEff) => Math.Sqrt(muEff) / (Math.Sqrt(n) + Math.Sqrt(muEff));

    public override double Cc(double n, double muEff, int storedVectors) => 4 / (n + 4);

    public override double C1(double n, double muEff) => 2 / ((n + Math.Sqrt(2)) * (n + Math.Sqrt(2)));
}
