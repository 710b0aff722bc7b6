using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Factors a matrix that is positive definite but for rounding, or for too few data.</summary>
internal static class Ridge
{
    /// <summary>Raises the diagonal, in place and each element in proportion to itself, until the Cholesky factor exists. False if none does.</summary>
    public static bool TryFactor(Span<double> matrix, Span<double> factor, int n)
    {
        for (var ridge = 1e-13; ridge < 1; ridge *= 100)
        {
            for (var i = 0; i < n; i++)
            {
                matrix[i * (n + 1)] += ridge * matrix[i * (n + 1)] + 1e-300;
            }

            if (Cholesky.TryFactor(matrix, factor, n))
            {
                return true;
            }
        }

        return false;
    }
}
