using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The path p_c of one generation. All later states share it.</summary>
internal sealed record StoredPath(Vec Path, long Generation);

/// <summary>C = a²ᵏ I + Σ c₁ a²⁽ᵏ⁻¹⁻ʲ⁾ pⱼ pⱼᵀ: the identity after one rank-one update for each of k stored paths, oldest first.</summary>
internal sealed record LimitedMemoryShape(int Dimension, Schedule Schedule, ValueList<StoredPath> Stored, PathAlgebra Algebra) : Shape(Dimension)
{
    public override double ShortestAxis => Algebra.Decay(Stored.Count);

    public override double LongestAxis => Algebra.LongestAxis;

    public override double AxisCost => 16 + (double)Stored.Count * Stored.Count * Stored.Count / Dimension;

    public static LimitedMemoryShape Empty(int n, RankOneRule rule, Schedule schedule) => new(n, schedule, [], PathAlgebra.Of(rule, gram: default, 0));

    public double[][] PathArrays() => Stored.AsSpan().BackingOf(stored => stored.Path);

    public override double Variance(int variable)
    {
        var variance = ShortestAxis * ShortestAxis;
        for (var j = 0; j < Stored.Count; j++)
        {
            variance += Algebra.Weights[j] * Stored[j].Path[variable] * Stored[j].Path[variable];
        }

        return variance;
    }

    public override Vec Variances()
    {
        var variances = Vec.Filled(Dimension, ShortestAxis * ShortestAxis).Backing;
        for (var j = 0; j < Stored.Count; j++)
        {
            Vectors.AddScaledProduct(variances, Algebra.Weights[j], Stored[j].Path, Stored[j].Path, variances);
        }

        return Vec.Own(variances);
    }

    public override Vec SampledVariances() => VecAlgebra.SumOfSquares(ShortestAxis * ShortestAxis, Algebra.Weights, PathArrays(), Dimension);

    public override Vec AxisLengths()
    {
        var learnt = Algebra.AddedVariances();
        return Vec.Generate(Dimension, i => Math.Sqrt(ShortestAxis * ShortestAxis + (i + learnt.Count - Dimension is >= 0 and var j ? learnt[j] : 0)));
    }

    public override Vec Dense()
    {
        var c = Vec.Filled(Dimension, ShortestAxis * ShortestAxis).AsDiagonalMatrix().Backing;
        Matrices.RankUpdate(1, c, Vec.From(Stored.SelectMany(stored => stored.Path)), Algebra.Weights, c, Stored.Count, Dimension);
        Matrices.MirrorUpper(c, Dimension);
        return Vec.Own(c);
    }

    /// <summary>Ainvz, algorithm 4.</summary>
    public override Vec Whiten(Vec step)
    {
        var (z, paths) = (step.ToArray(), PathArrays());
        ThinProducts.Expand(1 / ShortestAxis, z, 1, Dimension, Algebra.InverseCoefficients(DotsWith(step, paths, threads: 1)), paths, offset: default);
        return Vec.Own(z);
    }

    public override Shape TunedLike(Shape other) =>
        other is LimitedMemoryShape tuned && (tuned.Schedule != Schedule || tuned.Algebra.Rule != Algebra.Rule)
            ? Stored.TakeLast(tuned.Schedule.Capacity).Aggregate(
                Empty(Dimension, tuned.Algebra.Rule, tuned.Schedule), (shape, path) => shape.Storing(path, dropped: null, threads: 1))
            : this;

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new LimitedMemoryDraw(distribution, variates, this, threads);

    public override Shape Adapt(Adaptation adaptation) =>
        adaptation.Generation % Schedule.Period != 0
            ? this
            : Storing(new(Buffers.Lasting(Limited(adaptation.Path)), adaptation.Generation), Stored.Count < Schedule.Capacity ? null : Dispensable(), adaptation.Threads);

    public override Snapshot Save() =>
        Snapshot.Empty.With("paths", Stored.Select(stored => Snapshot.Empty.With("path", stored.Path).With("generation", stored.Generation)));

    public override Shape Restore(Snapshot saved) =>
        saved.GetList("paths") is var paths && paths.Count <= Schedule.Capacity
            ? paths.Aggregate(
                Empty(Dimension, Algebra.Rule, Schedule),
                (shape, path) => shape.Storing(new(Buffers.Lasting(path.GetVec("path", Dimension)), path.GetInteger("generation", least: 0)), dropped: null, threads: 1))
            : throw new InvalidDataException(Invariant($"There are {paths.Count} stored paths, but the strategy keeps at most {Schedule.Capacity}."));

    private static double[] DotsWith(Vec vector, double[][] paths, int threads)
    {
        var dots = new double[paths.Length];
        ThinProducts.Dots(vector, 1, vector.Count, paths, dots, threads);
        return dots;
    }

    /// <summary>Algorithm 5: the newer of the closest two, or the oldest once all are far enough apart.</summary>
    private int Dispensable()
    {
        var (dropped, closest) = (0, (long)Schedule.Spacing);
        for (var j = 1; j < Stored.Count; j++)
        {
            if (Stored[j].Generation - Stored[j - 1].Generation is var gap && gap < closest)
            {
                (dropped, closest) = (j, gap);
            }
        }

        return dropped;
    }

    private LimitedMemoryShape Storing(StoredPath newest, int? dropped, int threads)
    {
        var old = Stored.AsSpan();
        ValueList<StoredPath> stored = new(dropped is { } j ? [.. old[..j], .. old[(j + 1)..], newest] : [.. old, newest]);
        return this with { Stored = stored, Algebra = Algebra.Replacing(dropped, DotsWith(newest.Path, stored.AsSpan().BackingOf(s => s.Path), threads)) };
    }

    // The shortest axis is fixed, so a bound on the paths is the bound on the condition number.
    private Vec Limited(Vec path) => Algebra.Rule.C1 * Vectors.SquaredNorm(path) is > MostCondition and var added ? path.Scaled(Math.Sqrt(MostCondition / added)) : path;
}
