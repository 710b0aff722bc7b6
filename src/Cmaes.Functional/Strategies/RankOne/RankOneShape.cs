using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// A factor A and its inverse, changed by rank-one updates. States share the matrices and list the latest updates, which are applied to
/// vectors one by one and folded into the matrices in batches.
/// </summary>
internal sealed record RankOneShape(int Dimension, FactorPair Folded, ValueList<RankOneUpdate> Pending) : Shape(Dimension), IStepMap
{
    public override double ShortestAxis => Folded.Shortest;

    public override double LongestAxis => Folded.Longest;

    // Pending updates then add about a tenth to the cost of sampling.
    private int Batch => Math.Clamp(Dimension / 6, 1, 64);

    public static RankOneShape Identity(int n) => new(n, FactorPair.Identity(n), []);

    public static RankOneShape Of(Vec covariance, int n) => new(n, FactorPair.Of(covariance, n), []);

    public override double Variance(int variable) => Folded.Variances[variable];

    public override double Axis(int axis, int variable) => Folded.Transposed[axis * Dimension + variable];

    public override Vec Variances() => Pending.Aggregate(Folded.Variances, (variances, update) => update.AppliedToDiagonal(variances));

    public override Vec AxisLengths() => EigenFactor.LengthsOf(Folded.Covariance(), Dimension);

    public override Vec Dense() => Folded.After(Pending, threads: 1).Covariance();

    /// <summary>Algorithm 4, after the folded inverse.</summary>
    public override Vec Whiten(Vec step)
    {
        var x = Buffers.Fresh(Dimension);
        Matrices.MultiplyVector(Folded.Inverse, step, x, Dimension, Dimension);
        foreach (var update in Pending.AsSpan())
        {
            Vectors.Combine(1 / update.Rule.A, x, -update.D * Vectors.Dot(update.Whitened, x), update.Whitened, x);
        }

        return Vec.Own(x);
    }

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new StoredDraw(distribution, variates, this, threads);

    /// <summary>Algorithm 3 for all rows at once, after the folded factor.</summary>
    public void Apply(ReadOnlySpan<double> z, Span<double> y, int count, int threads)
    {
        var (n, k) = (Dimension, Pending.Count);
        Matrices.Multiply(z, Folded.Transposed, y, count, n, n, threads);
        if (k == 0)
        {
            return;
        }

        using var dots = new Workspace(count * k);
        ThinProducts.Dots(z, count, n, Pending.AsSpan().BackingOf(update => update.Whitened), dots.Span, threads);
        var laterDecay = 1.0;
        for (var j = k - 1; j >= 0; laterDecay *= Pending[j--].Rule.A)
        {
            for (var row = 0; row < count; row++)
            {
                dots.Span[row * k + j] *= laterDecay * Pending[j].B;
            }
        }

        ThinProducts.Expand(laterDecay, y, count, n, dots.Span, Pending.AsSpan().BackingOf(update => update.Path), offset: default, threads);
    }

    public Vec Isotropic(Vec z) => z;

    public override Shape Adapt(Adaptation adaptation)
    {
        var pending = Pending.Add(new(new(adaptation.C1), adaptation.Path, Whiten(adaptation.Path)));
        return pending.Count < Batch ? this with { Pending = pending } : new RankOneShape(Dimension, Folded.After(pending, adaptation.Threads).Conditioned(), []);
    }

    public override Shape Scaled(double factor) => new RankOneShape(Dimension, Folded.After(Pending, threads: 1).Scaled(factor), []);

    public override Snapshot Save() => Snapshot.Empty
        .With("transposed", Folded.Transposed)
        .With("inverse", Folded.Inverse)
        .With("variances", Folded.Variances)
        .With("pending", Pending.Select(update => Snapshot.Empty.With("c1", update.Rule.C1).With("path", update.Path).With("whitened", update.Whitened)));

    public override Shape Restore(Snapshot saved)
    {
        var n = Dimension;
        RankOneUpdate Update(Snapshot update) => new(new(update.GetNumber("c1")), update.GetVec("path", n), update.GetVec("whitened", n));
        var folded = FactorPair.Of(saved.GetVec("transposed", n * n), saved.GetVec("inverse", n * n), saved.GetVec("variances", n));
        return new RankOneShape(n, folded, [.. saved.GetList("pending").Select(Update)]);
    }
}

/// <summary>One update by the path p, with v = A⁻¹ p.</summary>
internal sealed record RankOneUpdate(RankOneRule Rule, Vec Path, Vec Whitened)
{
    public double B { get; } = Rule.B(Vectors.SquaredNorm(Whitened));

    public double D { get; } = Rule.D(Vectors.SquaredNorm(Whitened));

    public Vec AppliedToDiagonal(Vec variances) => VecAlgebra.Blend(1 - Rule.C1, variances, Rule.C1, Path.Times(Path));
}
