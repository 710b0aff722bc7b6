using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A diagonal C, kept as its root.</summary>
internal sealed record DiagonalShape(Vec Deviations) : Shape(Deviations.Count)
{
    public override double ShortestAxis { get; } = Vectors.Min(Deviations);

    public override double LongestAxis { get; } = Vectors.Max(Deviations);

    // A sort, which counts as dear enough not to be made in every generation.
    public override double AxisCost => Math.Min(Dimension, 2000);

    public override double Variance(int variable) => Deviations[variable] * Deviations[variable];

    public override Vec SampledVariances() => Deviations.Times(Deviations);

    public override Vec AxisLengths() => Vec.From(Deviations.Order());

    public override Vec Dense() => Variances().AsDiagonalMatrix();

    public override Vec Whiten(Vec step) => step.Over(Deviations);

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new DiagonalDraw(distribution, variates, Deviations, threads);

    /// <summary>The diagonal of eq. 47, where yᵢ² = C zᵢ².</summary>
    public override Shape Adapt(Adaptation adaptation)
    {
        var (decay, c1, path, cMu, selection) = adaptation;
        var roots = Buffers.Fresh(Dimension);
        Strips.Each(roots, Dimension, Strips.Narrow, adaptation.Threads, (strip, all) =>
        {
            var c = strip.Of(all);
            c.Fill(decay);
            Vectors.AddScaled(c, cMu, strip.Of(selection.Squares), c);
            Vectors.Multiply(c, strip.Of(Deviations), c);
            Vectors.Multiply(c, strip.Of(Deviations), c);
            Vectors.AddScaledProduct(c, c1, strip.Of(path), strip.Of(path), c);
            Vectors.Sqrt(c, c);
        });

        var adapted = new DiagonalShape(Vec.Own(roots));
        var floor = adapted.LongestAxis / Math.Sqrt(MostCondition);
        return adapted.ShortestAxis >= floor ? adapted : new(adapted.Deviations.Map(deviation => Math.Max(deviation, floor)));
    }

    public override Shape Scaled(double factor) => new DiagonalShape(Deviations.Scaled(factor));

    public override Snapshot Save() => Snapshot.Empty.With("deviations", Deviations);

    public override Shape Restore(Snapshot saved) => new DiagonalShape(saved.GetVec("deviations", Dimension));
}
