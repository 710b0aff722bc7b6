namespace Cmaes.Functional;

/// <summary>The tutorial's CMA-ES, sampled through the eigendecomposition or the Cholesky factor of C.</summary>
internal record DenseModel(Factoring Factoring) : Model
{
    public override string Name => Factoring == Factoring.Eigen ? "Full" : "Cholesky";

    public override bool IsDense => true;

    public override Shape Start(Parameters parameters, Vec covariance) =>
        covariance.Count == 0 ? DenseShape.Identity(parameters.Dimension, Factoring) : DenseShape.Of(covariance, parameters.Dimension, Factoring);

    // Ten times the tutorial's lag. The negative updates against one stale factor add up to lag · n c_μ α, so a longer one could lose definiteness.
    public override int DecompositionLag(double n, double learningRate) => (int)Math.Clamp(1 / (n * learningRate), 1, int.MaxValue);
}
