using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// A full covariance matrix. Copying it in every generation would cost more than the rest of the update, so states share the matrix
/// of the last decomposition and list the updates since, which are folded in all at once.
/// </summary>
/// <param name="Dimension">n.</param>
/// <param name="Folded">C without the pending updates, row-major and symmetric.</param>
/// <param name="Pending">The updates since, oldest first.</param>
/// <param name="Factor">What samples are drawn with.</param>
/// <param name="Age">The number of updates since the factor was computed.</param>
internal sealed record DenseShape(int Dimension, Vec Folded, ValueList<DenseUpdate> Pending, Factor Factor, int Age) : Shape(Dimension)
{
    public override double ShortestAxis => Factor.Shortest;

    public override double LongestAxis => Factor.Longest;

    public override double AxisCost => Factor is EigenFactor ? 0 : base.AxisCost;

    public static DenseShape Identity(int n, Factoring factoring)
    {
        var identity = Vec.Filled(n, 1).AsDiagonalMatrix();
        return new(n, identity, [], factoring == Factoring.Eigen ? new EigenFactor(identity, Vec.Filled(n, 1)) : new CholeskyFactor(n, identity, 1, 1), 0);
    }

    public static DenseShape Of(Vec covariance, int n, Factoring factoring, int threads = 1) => Decomposed(covariance.ToArray(), n, factoring, threads);

    public override double Variance(int variable) => Folded[variable * (Dimension + 1)];

    public override double Axis(int axis, int variable) => Factor.Rows[axis * Dimension + variable];

    public override Vec Variances() => Pending.Aggregate(base.Variances(), (variances, update) => update.AppliedToDiagonal(variances));

    public override Vec AxisLengths() => Factor is EigenFactor eigen ? eigen.Lengths : EigenFactor.LengthsOf(Folded, Dimension);

    public override Vec Dense() => Pending.Count == 0 ? Folded : Vec.Own(DenseUpdate.Fold(Folded, Pending, Dimension, threads: 1));

    public override Vec Whiten(Vec step) => Factor.Whiten(step);

    public override Vec Sphered(Vec step) => Factor.Isotropic(Whiten(step));

    public override bool IsLike(Shape other) => other is DenseShape dense && dense.Factor.Factoring == Factor.Factoring;

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new StoredDraw(distribution, variates, Factor, threads);

    public override Shape Adapt(Adaptation adaptation)
    {
        var (n, threads, pending) = (Dimension, adaptation.Threads, Pending.Add(DenseUpdate.Of(adaptation)));
        if (Age + 1 >= adaptation.DecompositionLag)
        {
            return Decomposed(DenseUpdate.Fold(Folded, pending, n, threads), n, Factor.Factoring, threads);
        }

        // Under a very long lag the list would outgrow the matrix.
        return (long)pending.Count * adaptation.Selection.ActiveWeights.Count > 4 * n + 64
            ? new(n, Vec.Own(DenseUpdate.Fold(Folded, pending, n, threads)), [], Factor, Age + 1)
            : new DenseShape(n, Folded, pending, Factor, Age + 1);
    }

    public override Shape Scaled(double factor) => new DenseShape(Dimension, Dense().Scaled(factor * factor), [], Factor.Scaled(factor), Age);

    public override Snapshot Save() => Snapshot.Empty
        .With("folded", Folded)
        .With("pending", Pending.Select(update => update.Save()))
        .With("factor", Factor.Save())
        .With("age", Age);

    public override Shape Restore(Snapshot saved) => new DenseShape(
        Dimension,
        saved.GetVec("folded", Dimension * Dimension),
        [.. saved.GetList("pending").Select(update => DenseUpdate.Restore(update, Dimension))],
        Factor.Restore(saved.GetChild("factor")),
        (int)saved.GetInteger("age", 0, int.MaxValue - 1));

    /// <summary>The shape of a fresh matrix, which it takes over.</summary>
    /// <remarks>Rounding, or a search that goes on long after it has ended, can bring C to the edge of singularity. A ridge on the diagonal brings it back.</remarks>
    public static DenseShape Decomposed(double[] c, int n, Factoring factoring, int threads)
    {
        for (var ridge = 1 / MostCondition; ridge < 1e30; ridge *= 4)
        {
            Factor? factor = factoring == Factoring.Eigen ? EigenFactor.Of(c, n, threads) : CholeskyFactor.Of(c, n, threads);
            if (factor is not null && factor.Longest * factor.Longest <= MostCondition * factor.Shortest * factor.Shortest)
            {
                return new(n, Vec.Own(c), [], factor, 0);
            }

            var lift = ridge * (factor is null ? Math.Max(Vectors.MaxAbs(c), 1e-200) : factor.Longest * factor.Longest);
            for (var i = 0; i < n; i++)
            {
                c[i * (n + 1)] += lift;
            }
        }

        throw new InvalidOperationException("The covariance matrix is not finite.");
    }
}
