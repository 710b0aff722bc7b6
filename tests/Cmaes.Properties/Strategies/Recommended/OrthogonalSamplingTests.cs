using Cmaes.Properties.Support;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies.Recommended;

[Properties(Arbitrary = [typeof(Cases)])]
public class OrthogonalSamplingTests
{
    [SeededProperty(MaxTest = 25)]
    public void Samples_are_mirrored_pairs_along_conjugate_directions(Case c)
    {
        var state = Cma.Recommended(c.Start, 1).WithPopulationSize(Math.Max(2, 2 * c.N - c.Seed % 2)).Start(c.Seed).Step(c.Objective, 10);
        var z = state.Ask().Select(state.Distribution.Whiten).ToList();
        var directions = CreateMatrix.DenseOfRowVectors(z.Where((_, k) => k % 2 == 0).Select(v => v.ToVector())).NormalizeRows(2);

        Assert.All(Enumerable.Range(0, z.Count / 2), pair => Near.Equal(z[2 * pair], -z[2 * pair + 1], 1e-8));
        Near.Equal(CreateMatrix.DenseIdentity<double>(c.N), directions * directions.Transpose(), 1e-8);
    }

    [Theory]
    [InlineData(5, 12)]
    [InlineData(3, 41)]
    public void Every_sample_is_isotropic_with_nearly_the_distributions_variance(int n, int lambda)
    {
        var strategy = Cma.Recommended(Vec.Filled(n, 0), 1).WithPopulationSize(lambda);
        var generations = Enumerable.Range(0, 4000).Select(seed => strategy.Start(seed).Ask()).ToList();
        foreach (var k in new[] { 0, 5, lambda - 1 })
        {
            // The expected error is about 0.03.
            var rows = CreateMatrix.DenseOfRowVectors(generations.Select(samples => samples[k].ToVector()));
            Near.Equal(CreateMatrix.DenseIdentity<double>(n), rows.TransposeThisAndMultiply(rows) / generations.Count, 0.1);
        }
    }

    [Fact]
    public void A_foreign_point_takes_one_samples_place_and_leaves_the_others_as_they_were()
    {
        var state = Cma.Recommended([1, 2, 3], 1).Start(4);
        var points = state.Ask().Select((x, k) => k == 2 ? [0.5, 1.5, 2] : x).ToList();
        var told = Population.From(points, points.Select(x => Problems.Sphere(x)));
        var weights = ((CmaState)state).Parameters.Weights;
        var recombined = told.Ranked().Select((c, rank) => Math.Max(weights[rank], 0) * c.Point).Aggregate((sum, x) => sum + x);

        Near.Equal(recombined, state.Tell(told).Distribution.Mean, 1e-12);
    }
}
