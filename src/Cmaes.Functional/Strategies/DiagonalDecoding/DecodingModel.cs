namespace Cmaes.Functional;

/// <summary>dd-CMA (Akimoto and Hansen 2020, arXiv 1905.05885): D C D, with a correlation matrix C and a diagonal D that learns faster.</summary>
/// <remarks>The step size, p_c and the decomposition lag are those of <see cref="Cma.Full"/>, and D learns with the same weights as C.</remarks>
internal record DecodingModel() : DenseModel(Factoring.Eigen)
{
    public override string Name => "DiagonalDecoding";

    public override Shape Start(Parameters parameters, Vec covariance) =>
        DecodedShape.Start(covariance, parameters.Dimension, DiagonalRates(parameters.Dimension, parameters.MuEff, parameters.PopulationSize));

    public override double C1(double n, double muEff) => RankOne(n, muEff);

    public override double CMu(double n, double muEff, int lambda) => DecodingRates.RankMuFactor(muEff, lambda) * RankOne(n, muEff);

    public override double Cc(double n, double muEff, int storedVectors) => DecodingRates.Cumulation(RankOne(n, muEff), muEff);

    // The shape keeps C positive definite by itself.
    public override double NegativeWeightSum(double balanced, double definite) => balanced;

    private static double RankOne(double n, double muEff) => DecodingRates.RankOne(n * (n + 1) / 2, n, muEff);

    private static DecodingRates DiagonalRates(double n, double muEff, int lambda)
    {
        var c1 = DecodingRates.RankOne(n, n, muEff);
        return new(c1, Math.Min(1 - c1, DecodingRates.RankMuFactor(muEff, lambda) * c1), DecodingRates.Cumulation(c1, muEff));
    }
}
