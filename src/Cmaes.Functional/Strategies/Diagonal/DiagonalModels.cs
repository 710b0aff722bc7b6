namespace Cmaes.Functional;

/// <summary>C = I: steps 38-44 only.</summary>
internal sealed record IsotropicModel : Model
{
    public override string Name => "Isotropic";

    public override bool HasRankMu => false;

    public override Shape Start(Parameters parameters, Vec covariance) => new IsotropicShape(parameters.Dimension);

    public override double C1(double n, double muEff) => 0;
}

/// <summary>A diagonal C (Ros and Hansen 2008). With n free parameters instead of n²/2, it learns (n + 2)/3 times as fast.</summary>
internal sealed record SeparableModel : Model
{
    public override string Name => "Separable";

    public override Shape Start(Parameters parameters, Vec covariance) => new DiagonalShape(Vec.Filled(parameters.Dimension, 1));

    public override Shape Holding(Shape given, Parameters parameters) =>
        given is not IsotropicShape && given.Dense() == given.Variances().AsDiagonalMatrix()
            ? new DiagonalShape(given.Variances().Sqrt())
            : base.Holding(given, parameters);

    public override double C1(double n, double muEff) => (n + 2) / 3 * base.C1(n, muEff);

    public override double CMu(double n, double muEff, int lambda) => (n + 2) / 3 * base.CMu(n, muEff, lambda);
}
