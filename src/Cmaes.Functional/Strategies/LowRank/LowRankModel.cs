using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>D (I + V S Vᵀ) D. The parameters c₁, c_μ and c_c are the diagonal's, by the formulas of diagonal decoding.</summary>
internal sealed record LowRankModel : Model
{
    // Twice the published rate needs a fifth fewer evaluations on ellipsoids of 100 and 500 variables, and no more on the sphere.
    private const double RankMuBoost = 2;

    public override string Name => "LowRank";

    // A mirror image costs no random numbers and no products.
    public override bool Mirrors => true;

    // As in Recommended. With one parent from each pair, a large population could hardly contract.
    public override bool SelectsPairwise => false;

    public override Shape Start(Parameters parameters, Vec covariance) =>
        new LowRankShape(Vec.Filled(parameters.Dimension, 1), [], default, Math.Min(parameters.StoredVectors, parameters.Dimension - 1));

    public override int StoredVectors(int n) => 4 + (int)PortableMath.Log(n);

    public override double C1(double n, double muEff) => DecodingRates.RankOne(n, n, muEff);

    public override double CMu(double n, double muEff, int lambda) => RankMuBoost * DecodingRates.RankMuFactor(muEff, lambda) * C1(n, muEff);

    public override double Cc(double n, double muEff, int storedVectors) => DecodingRates.Cumulation(C1(n, muEff), muEff);

    // The diagonal is updated by a factor, so it stays positive.
    public override double NegativeWeightSum(double balanced, double definite) => balanced;
}
