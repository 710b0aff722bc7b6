using System.Buffers;
using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Weighted least squares over one set of points, factored once for any number of value columns. It borrows its memory until disposed.</summary>
internal sealed class Regression : IDisposable
{
    private readonly int size;
    private readonly int count;
    private readonly double[] memory;

    /// <param name="basis">The terms.</param>
    /// <param name="observations">The points.</param>
    /// <param name="weigh">Gives the weights from the points' squared Mahalanobis distances.</param>
    public Regression(Basis basis, ValueList<Observation> observations, Func<Vec, Vec> weigh)
    {
        (size, count) = (basis.Size, observations.Count);
        memory = ArrayPool<double>.Shared.Rent((count + 2 * size) * size);
        var distances = Buffers.Fresh(count);
        for (var k = 0; k < count; k++)
        {
            var row = Rows.Slice(k * size, size);
            basis.Expand(observations[k].Point, row);
            distances[k] = Vectors.SquaredNorm(row.Slice(1, basis.Frame.Dimension));
        }

        Weights = weigh(Vec.Own(distances));
        var gram = memory.AsSpan((count + size) * size, size * size);
        gram.Clear();
        Matrices.RankUpdate(1, gram, Rows, Weights, gram, count, size);
        IsSolvable = Ridge.TryFactor(gram, Factor, size);
    }

    public bool IsSolvable { get; }

    public Vec Weights { get; }

    private Span<double> Rows => memory.AsSpan(0, count * size);

    private Span<double> Factor => memory.AsSpan(count * size, size * size);

    /// <summary>The coefficients and the fitted values. A second pass, over the residuals, wins back digits that the normal equations lose.</summary>
    public (Vec Coefficients, Vec Fitted) Solve(Vec values)
    {
        var first = Pass(values);
        var coefficients = first + Pass(values - Apply(first));
        return (coefficients, Apply(coefficients));
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(memory);

    private Vec Pass(Vec values)
    {
        var solution = Buffers.Fresh(size);
        Vectors.CombineRows(Weights.Times(values), Rows, size, solution);
        Cholesky.SolveTransposed(Factor, solution, size);
        Cholesky.Solve(Factor, solution, size);
        return Vec.Own(solution);
    }

    private Vec Apply(Vec coefficients)
    {
        var fitted = Buffers.Fresh(count);
        Matrices.MultiplyVector(Rows, coefficients, fitted, count, size);
        return Vec.Own(fitted);
    }
}
