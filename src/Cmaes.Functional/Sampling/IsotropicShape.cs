namespace Cmaes.Functional;

/// <summary>C = I.</summary>
internal sealed record IsotropicShape(int Dimension) : Shape(Dimension)
{
    public override double ShortestAxis => 1;

    public override double LongestAxis => 1;

    public override double AxisCost => 0;

    public override double Variance(int variable) => 1;

    public override Vec AxisLengths() => Vec.Filled(Dimension, 1);

    public override Vec Dense() => AxisLengths().AsDiagonalMatrix();

    public override Vec Whiten(Vec step) => step;

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new DiagonalDraw(distribution, variates, deviations: default, threads);

    public override Shape Adapt(Adaptation adaptation) => this;

    public override Snapshot Save() => Snapshot.Empty;

    public override Shape Restore(Snapshot saved) => this;
}
