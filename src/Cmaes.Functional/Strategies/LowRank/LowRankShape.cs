using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// C = D (I + Σ sⱼ vⱼ vⱼᵀ) D. When D changes, the long directions D vⱼ stay where they are. So D cannot turn them out of their valleys,
/// and needs no damping however long they are.
/// </summary>
/// <param name="Deviations">The diagonal of D.</param>
/// <param name="Axes">The orthonormal vⱼ, longest first.</param>
/// <param name="Excess">The sⱼ.</param>
/// <param name="Capacity">The most axes that are kept.</param>
internal sealed record LowRankShape(Vec Deviations, ValueList<Vec> Axes, Vec Excess, int Capacity) : Shape(Deviations.Count)
{
    // D is exact at any condition number. This one only keeps a variable without effect from running away.
    private const double DiagonalHeadroom = 1e14;

    // Below this part of the longest axis's excess, an eigenvalue of the Gram matrix is rounding error.
    private const double Resolution = 1e-11;

    // The variance that a path of mere noise adds in a generation. Ten times as much grows false axes faster than selection shrinks them.
    private const double PathShare = 0.25;

    // Only told points from far outside the distribution ask for more growth in one generation.
    private const double MostLogGrowth = 2;

    // Up to this dimension the axis lengths are worth their O(n³) time.
    private const int MostDecomposed = 1000;

    private readonly double narrowest = Vectors.Min(Deviations);
    private readonly double widest = Vectors.Max(Deviations);

    public override double ShortestAxis => narrowest;

    public override double LongestAxis => widest * Math.Sqrt(Elongation);

    public override double Condition => Math.Max(Elongation, PortableMath.PowInt(widest / narrowest, 2) / DiagonalHeadroom);

    public override double AxisCost => Math.Min(base.AxisCost, (double)MostDecomposed * MostDecomposed);

    private double Elongation => Axes.Count == 0 ? 1 : 1 + Excess[0];

    public double[][] AxisArrays() => Axes.AsSpan().BackingOf(axis => axis);

    /// <summary>z + Σ stretchⱼ (vⱼ · z) vⱼ.</summary>
    public Vec Stretched(Vec z, Vec stretches)
    {
        var (axes, dots, image) = (AxisArrays(), new double[Axes.Count], z.ToArray());
        ThinProducts.Dots(z, 1, Dimension, axes, dots, threads: 1);
        ThinProducts.Expand(1, image, 1, Dimension, Vec.Own(dots).Times(stretches), axes, offset: default);
        return Vec.Own(image);
    }

    public override double Variance(int variable)
    {
        var variance = 1.0;
        for (var j = 0; j < Axes.Count; j++)
        {
            variance += Excess[j] * Axes[j][variable] * Axes[j][variable];
        }

        return Deviations[variable] * Deviations[variable] * variance;
    }

    public override Vec Variances()
    {
        var variances = Vec.Filled(Dimension, 1).Backing;
        for (var j = 0; j < Axes.Count; j++)
        {
            Vectors.AddScaledProduct(variances, Excess[j], Axes[j], Axes[j], variances);
        }

        Vectors.Multiply(variances, Deviations, variances);
        Vectors.Multiply(variances, Deviations, variances);
        return Vec.Own(variances);
    }

    public override Vec SampledVariances() => Deviations.Times(Deviations).Times(VecAlgebra.SumOfSquares(1, Excess, AxisArrays(), Dimension));

    // In many variables: the diagonal, with the long directions in place of its largest elements.
    public override Vec AxisLengths() => Dimension <= MostDecomposed
        ? EigenFactor.LengthsOf(Dense(), Dimension)
        : Vec.From(Deviations.Order().SkipLast(Axes.Count).Concat(Axes.Select((axis, j) => axis.Times(Deviations).Norm() * Math.Sqrt(1 + Excess[j]))).Order());

    public override Vec Dense()
    {
        var c = Deviations.Times(Deviations).AsDiagonalMatrix().Backing;
        Matrices.RankUpdate(1, c, Vec.From(Axes.SelectMany(axis => axis.Times(Deviations))), Excess, c, Axes.Count, Dimension);
        Matrices.MirrorUpper(c, Dimension);
        return Vec.Own(c);
    }

    public override Vec Whiten(Vec step) => Stretched(step.Over(Deviations), Excess.Map(excess => 1 / Math.Sqrt(1 + excess) - 1));

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new LowRankDraw(distribution, variates, this, threads);

    public override Shape TunedLike(Shape other) => other is LowRankShape { Capacity: var most } && most != Capacity
        ? new LowRankShape(Deviations, [.. Axes.Take(most)], Vec.From(Excess.Take(most)), most)
        : this;

    public override Shape Adapt(Adaptation adaptation)
    {
        var deviations = Rescaled(adaptation);
        return Projected(deviations, LongDirections(adaptation, deviations), adaptation.Threads);
    }

    public override Shape Scaled(double factor) => new LowRankShape(Deviations.Scaled(factor), Axes, Excess, Capacity);

    public override Snapshot Save() => Snapshot.Empty
        .With("deviations", Deviations)
        .With("axes", Axes.Select((axis, j) => Snapshot.Empty.With("direction", axis).With("excess", Excess[j])));

    public override Shape Restore(Snapshot saved)
    {
        var axes = saved.GetList("axes");
        return axes.Count <= Capacity
            ? new LowRankShape(
                saved.GetVec("deviations", Dimension),
                [.. axes.Select(axis => axis.GetVec("direction", Dimension))],
                Vec.From(axes.Select(axis => Require.Positive(axis.GetNumber("excess"), "excess"))),
                Capacity)
            : throw new InvalidDataException(Invariant($"There are {axes.Count} stored directions, but the strategy keeps at most {Capacity}."));
    }

    /// <summary>The part of each variable's variance, given all others, that D and not an axis accounts for: the diagonal of (I + V S Vᵀ)⁻¹.</summary>
    private Vec DiagonalShares() => VecAlgebra.SumOfSquares(1, Excess.Map(excess => -excess / (1 + excess)), AxisArrays(), Dimension);

    /// <summary>The diagonal of eq. 47 in whitened coordinates, as a factor on D.</summary>
    /// <remarks>
    /// Where an axis carries a variable, its element of D has no effect on the samples, so selection would shrink it without end.
    /// The squared share holds it; the plain share lets it sink too far with a large population.
    /// </remarks>
    private Vec Rescaled(Adaptation a)
    {
        var path = Whiten(a.Path);
        var change = VecAlgebra.Blend(a.C1, path.Times(path), a.CMu, a.Selection.Squares);
        var decay = a.Decay;
        var growths = change.Map(gain => Math.Min((gain + decay - 1) / 2, MostLogGrowth));
        var shares = DiagonalShares();
        var rescaled = Deviations.Times(growths.Times(shares.Times(shares)).Exp());
        var floor = Vectors.Max(rescaled) / Math.Sqrt(MostCondition * DiagonalHeadroom);
        return Vectors.Min(rescaled) >= floor ? rescaled : rescaled.Map(deviation => Math.Max(deviation, floor));
    }

    /// <summary>Vectors whose outer products add up to the new low-rank part, in units of the new D: the old axes and p_c.</summary>
    /// <remarks>An axis grows or shrinks as a variable's scale does, by how far along it the better samples lay.</remarks>
    private Vec[] LongDirections(Adaptation a, Vec deviations)
    {
        var pathRate = PathShare / (Dimension + a.MuEff);
        var lengthRate = a.CMu / 2;
        var units = Deviations.Over(deviations);
        Vec Kept(Vec axis, int j)
        {
            var growth = PortableMath.Exp(Math.Min(lengthRate * (a.Selection.AxisSquares[j] - a.WeightSum), MostLogGrowth));
            var kept = axis.Times(units).Backing;
            Vectors.Scale(Math.Sqrt(Math.Max((1 + Excess[j]) * growth - 1, 0) * (1 - pathRate)), kept, kept);
            return Vec.Own(kept);
        }

        return [.. Axes.Select(Kept), a.Path.Over(deviations).Scaled(Math.Sqrt(pathRate))];
    }

    /// <summary>The shape with the longest principal axes of those vectors, from the eigenvectors of their Gram matrix.</summary>
    private LowRankShape Projected(Vec deviations, Vec[] directions, int threads)
    {
        var (m, rows) = (directions.Length, new ReadOnlySpan<Vec>(directions).BackingOf(direction => direction));
        var (gram, values, vectors) = (new double[m * m], new double[m], new double[m * m]);
        VecAlgebra.AddDots((j, start, part) => rows[j].AsSpan(start, part.Length).CopyTo(part), m, Dimension, rows, gram);
        int[] longest = SymmetricEigen.TryDecompose(gram, values, vectors, m)
            ? [.. Enumerable.Range(0, m).Reverse().Take(Capacity).TakeWhile(j => values[j] > Resolution * (1 + values[^1]))]
            : [];
        var coefficients = Vec.From(longest.SelectMany(j => Vec.Of(vectors.AsSpan(j * m, m)).Scaled(1 / Math.Sqrt(values[j]))));
        var axes = VecAlgebra.Combinations(coefficients, longest.Length, rows, Dimension, threads);
        return new(deviations, new(axes), Vec.From(longest.Select(j => Math.Min(values[j], MostCondition))), Capacity);
    }
}
