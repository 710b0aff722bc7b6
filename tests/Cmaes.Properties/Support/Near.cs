using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Support;

/// <summary>Assertions of equality up to a relative error.</summary>
internal static class Near
{
    public static double Error(Matrix<double> expected, Matrix<double> actual) => (actual - expected).FrobeniusNorm() / expected.FrobeniusNorm();

    public static void Equal(Matrix<double> expected, Matrix<double> actual, double tolerance) => Assert.InRange(Error(expected, actual), 0, tolerance);

    public static void Equal(Vec expected, Vec actual, double tolerance) =>
        Assert.True((actual - expected).Norm() <= tolerance * expected.Norm(), $"{actual} is not within a relative {tolerance} of {expected}.");

    public static void Equal(double expected, double actual, double tolerance) => Equal([expected], [actual], tolerance);

    /// <summary>σ² C.</summary>
    public static Matrix<double> Spread(this Distribution d) => d.Sigma * d.Sigma * d.Covariance();
}
