namespace Cmaes.Functional;

/// <summary>Another shape as the user sees it, with variables mirrored or fixed ones put in. It is only read, never adapted.</summary>
/// <param name="Source">The shape that the strategy works with.</param>
/// <param name="Origins">For each variable its index in the source, or −1 if it is fixed.</param>
/// <param name="Signs">For each variable 1, or −1 if it is mirrored.</param>
internal sealed record ShapeView(Shape Source, ValueList<int> Origins, Vec Signs) : Shape(Origins.Count)
{
    public override double ShortestAxis => Source.ShortestAxis;

    public override double LongestAxis => Source.LongestAxis;

    public override double AxisCost => Source.AxisCost;

    public static ShapeView Mirrored(Shape source, Vec slopes) => new(source, [.. Enumerable.Range(0, slopes.Count)], slopes.Map(slope => slope < 0 ? -1 : 1));

    public override double Variance(int variable) => Origins[variable] < 0 ? 0 : Source.Variance(Origins[variable]);

    public override Vec Variances() => Embedded(Source.Variances());

    public override Vec AxisLengths() => Source.AxisLengths();

    public override Vec Dense()
    {
        var (c, n) = (Source.Dense(), Dimension);
        double At(int i, int j) => Origins[i] < 0 || Origins[j] < 0 ? 0 : Signs[i] * Signs[j] * c[Origins[i] * Source.Dimension + Origins[j]];
        return Vec.Generate(n * n, at => At(at / n, at % n));
    }

    public override Vec Whiten(Vec step) => Embedded(Source.Whiten(Vec.From(step.Times(Signs).Where((_, i) => Origins[i] >= 0))));

    public override Draw Draw(Distribution distribution, Variates variates, int threads) => new ViewDraw(this, distribution, variates, threads);

    public override Shape Adapt(Adaptation adaptation) => throw new System.Diagnostics.UnreachableException();

    public override Snapshot Save() => Source.Save();

    public override Shape Restore(Snapshot saved) => this with { Source = Source.Restore(saved) };

    private Vec Embedded(Vec source) => Vec.Generate(Dimension, i => Origins[i] < 0 ? 0 : source[Origins[i]]);

    private sealed class ViewDraw(ShapeView view, Distribution distribution, Variates variates, int threads) : Draw(distribution, variates)
    {
        private readonly Draw steps = view.Source.Draw(
            new(Vec.Filled(view.Source.Dimension, 0), 1, default, view.Source), variates with { Dimension = view.Source.Dimension }, threads);

        public override void Fill(int first, int count, Span<double> points)
        {
            using var step = new Workspace(steps.Dimension);
            for (var k = 0; k < count; k++)
            {
                steps.Fill(first + k, 1, step.Span);
                for (var i = 0; i < Dimension; i++)
                {
                    points[k * Dimension + i] = view.Origins[i] < 0 ? 0 : view.Signs[i] * step.Span[view.Origins[i]];
                }
            }

            Place(points, count, points);
        }

        public override Selection Select(Vec weights, IActiveWeights rule, bool wantsWhitened) => throw new System.Diagnostics.UnreachableException();
    }
}
