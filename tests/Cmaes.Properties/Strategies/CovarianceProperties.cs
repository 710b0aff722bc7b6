using Cmaes.Properties.Support;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies;

[Properties(Arbitrary = [typeof(Cases)])]
public class CovarianceProperties
{
    [SeededProperty(MaxTest = 20)]
    public void C_stays_symmetric_and_positive_definite_and_agrees_with_its_summaries(Case c)
    {
        var f = c.Objective;
        foreach (var name in Cases.PlainNames)
        {
            foreach (var d in Cases.Plain(name, c.Start, 1).Start(c.Seed).Evolve(f).Take(150).Where(s => s.Generation % 13 == 0).Select(s => s.Distribution))
            {
                var covariance = d.Covariance();
                Assert.True(covariance.IsSymmetric());
                Assert.True(covariance.Cholesky().Factor.Diagonal().Minimum() > 0);
                Near.Equal(d.Sigma * covariance.Diagonal().PointwiseSqrt(), d.StandardDeviations(), 1e-9);
            }
        }
    }

    [SeededProperty(MaxTest = 20)]
    public void The_axis_lengths_are_the_roots_of_the_eigenvalues(Case c)
    {
        foreach (var name in Cases.PlainNames)
        {
            // CholeskyRankOne folds its updates in every n/6 generations.
            var generations = 12 * Math.Max(1, c.N / 6);
            var d = Cases.Plain(name, c.Start, 1).WithParameters(p => p with { DecompositionLag = 1 }).Start(c.Seed).Step(c.Objective, generations).Distribution;
            Near.Equal(Vec.From(d.Covariance().Evd(Symmetricity.Symmetric).EigenValues.Select(e => Math.Sqrt(e.Real)).Order()), d.AxisLengths(), 1e-7);
        }
    }

    [SeededProperty(MaxTest = 15)]
    public void On_a_convex_quadratic_C_approaches_the_inverse_Hessian_up_to_a_factor(Case c)
    {
        var n = Math.Clamp(c.N, 2, 10);
        var root = CreateMatrix.DenseDiagonal(n, n, i => Math.Pow(1e3, i / (n - 1.0))) * Problems.Rotation(n, c.Seed);
        foreach (var name in new[] { "Full", "Cholesky" })
        {
            var strategy = Cases.Plain(name, Vec.Filled(n, 3), 1).WithPopulationSize(20);
            var learnt = strategy.Minimize(Problems.After(Problems.Sphere, root), Stop.Target(1e-15), c.Seed).State.Distribution.Covariance();

            // From 1e6 at the start. What remains is the noise of the estimate.
            Assert.InRange((root * learnt * root.Transpose()).ConditionNumber(), 1, 30);
        }
    }

    [SeededProperty(MaxTest = 20)]
    public void Pending_updates_fold_into_the_matrix_that_updating_at_once_gives(Case c)
    {
        var f = c.Objective;
        var state = Cma.Full(c.Start, 1).WithParameters(p => p with { DecompositionLag = 1000, CMu = p.CMu / 50 }).Start(c.Seed);
        var (p, expected) = (state.Parameters, CreateMatrix.DenseIdentity<double>(c.N));
        for (var g = 0; g < 30; g++)
        {
            var (told, before) = (state.Ask().Evaluate(f), state.Distribution);
            state = state.Tell(told);
            var path = state.Paths.Covariance.ToVector();
            expected = (1 + (state.Paths.Stalled ? p.C1 * p.Cc * (2 - p.Cc) : 0) - p.C1 - p.CMu * p.Weights.Sum()) * expected + p.C1 * path.OuterProduct(path);
            foreach (var (rank, candidate) in told.Ranked().Index())
            {
                // The factor is still the identity, so y is its own whitened form.
                var y = ((candidate.Point - before.Mean) / before.Sigma).ToVector();
                expected += p.CMu * p.Weights[rank] * (p.Weights[rank] < 0 ? c.N / y.DotProduct(y) : 1) * y.OuterProduct(y);
            }

            Near.Equal(expected, state.Distribution.Covariance(), 1e-7);
        }
    }

    [SeededProperty(MaxTest = 20)]
    public void Whitening_gives_the_Mahalanobis_distance(Case c)
    {
        foreach (var name in Cases.PlainNames)
        {
            var strategy = Cases.Plain(name, c.Start, 1).WithParameters(p => p with { DecompositionLag = 1 }).WithScales(Vec.Generate(c.N, i => i + 1));
            var d = strategy.Start(c.Seed).Step(c.Objective, 23).Distribution;
            var offset = (c.Start - d.Mean).ToVector();
            Near.Equal(Math.Sqrt(offset.DotProduct(d.Spread().Solve(offset))), d.Whiten(c.Start).Norm(), 1e-7);
        }
    }

    [Fact]
    public void An_injected_point_is_clipped_and_gets_no_negative_weight()
    {
        var state = Cma.Full(Vec.Filled(4, 0), 1).Start(1);
        var samples = state.Ask();
        CmaState Told(Vec point, double value) => state.Tell(samples.Inject(point).With([.. Enumerable.Range(1, samples.Count - 1).Select(k => (double)k), value]));

        // √n + 2n/(n + 2) at n = 4.
        Near.Equal(Told([2 + 8.0 / 6, 0, 0, 0], 0).Distribution.Mean, Told([1e300, 0, 0, 0], 0).Distribution.Mean, 1e-12);
        Assert.Equal(Told([1, 0, 0, 0], 99).Distribution.Covariance(), Told([0, 0, 1, 0], 99).Distribution.Covariance());
    }
}
