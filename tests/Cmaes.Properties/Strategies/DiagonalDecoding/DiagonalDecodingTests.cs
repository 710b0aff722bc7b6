using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Strategies.DiagonalDecoding;

public class DiagonalDecodingTests
{
    [Theory]
    [InlineData(6, 9, false)]
    [InlineData(3, 200, true)]
    public void Each_generation_is_the_update_of_the_paper(int n, int lambda, bool needsGuard)
    {
        var f = Problems.Ellipsoid(n, 1e4).After(Problems.Rotation(n, 1));
        var state = Cma.DiagonalDecoding(Vec.Filled(n, 3), 1).WithPopulationSize(lambda).WithParameters(p => p with { DecompositionLag = 1 }).Start(2);
        var paper = new Paper(CreateMatrix.DenseIdentity<double>(n), CreateVector.Dense(n, 1.0), CreateVector.Dense<double>(n), 0, Guarded: false);
        for (var g = 0; g < 25; g++)
        {
            var told = state.Ask().Evaluate(f);
            var next = state.Tell(told);
            (paper, state) = (paper.After(state, told, next), next);
            Near.Equal(paper.Covariance, state.Distribution.Covariance(), 1e-8);
        }

        Assert.True(paper.Guarded || !needsGuard);
    }

    [Fact]
    public void It_is_about_as_fast_as_Separable_on_the_plain_ellipsoid_and_as_Full_on_the_rotated_one()
    {
        var (start, plain) = (Vec.Filled(20, 3), Problems.Ellipsoid(20));
        var rotated = plain.After(Problems.Rotation(20, 0));

        Assert.InRange(Cma.DiagonalDecoding(start, 1).MedianCost(plain) / Cma.Separable(start, 1).MedianCost(plain), 0.7, 1.3);
        Assert.InRange(Cma.DiagonalDecoding(start, 1).MedianCost(rotated) / Cma.Full(start, 1).MedianCost(rotated), 0.7, 1.15);
    }

    [Fact]
    public void Scales_that_would_end_Full_go_into_the_diagonal()
    {
        var (start, f) = (Vec.Filled(6, 3), Problems.Ellipsoid(6, 1e20));
        var stop = Stop.Target(1e-4);

        Assert.Equal(StopKind.ConditionCov, Cma.Full(start, 1).Minimize(f, stop).Reason.Kind);
        Assert.Equal(StopKind.Target, Cma.DiagonalDecoding(start, 1).EndingWhen(Stop.ConditionCov() | Stop.Generations(5000)).Minimize(f, stop).Reason.Kind);
    }

    [Fact]
    public void A_variable_without_effect_still_ends_the_run()
    {
        var result = Cma.DiagonalDecoding(Vec.Filled(3, 3), 1).Minimize(x => Problems.Sphere(x[..2]), Stop.Evaluations(20_000));

        Assert.Equal(StopKind.ConditionCov, result.Reason.Kind);
        Assert.InRange(result.Best.Value, 0, 1e-15);
    }

    [Fact]
    public void An_initial_covariance_is_kept()
    {
        var covariance = CreateMatrix.DenseOfArray(new[,] { { 400, -3 }, { -3, 0.04 } });
        Near.Equal(covariance, Cma.DiagonalDecoding([0, 0], 1).WithCovariance(covariance).Start().Distribution.Covariance(), 1e-14);
    }

    /// <summary>The paper's C and D in Math.NET. The samples, the weights and p_c are the run's.</summary>
    private sealed record Paper(Matrix<double> C, Vector<double> D, Vector<double> Path, double Gamma, bool Guarded)
    {
        public Matrix<double> Covariance => C.PointwiseMultiply(D.OuterProduct(D));

        public Paper After(CmaState before, Population told, CmaState after)
        {
            var (p, n, h) = (before.Parameters, D.Count, after.Paths.Stalled ? 0 : 1);
            var (eigen, identity) = (C.Evd(Symmetricity.Symmetric), CreateMatrix.DenseIdentity<double>(n));
            var root = eigen.EigenVectors * eigen.D.PointwiseSqrt() * eigen.EigenVectors.Transpose();
            Vector<double> Whitened(Vector<double> step) => root.Solve(step.PointwiseDivide(D));
            var steps = told.Ranked().Select(candidate => (candidate.Point - before.Distribution.Mean).ToVector() / before.Distribution.Sigma).ToList();

            var rankMu = steps.Select(Whitened)
                .Select((z, i) => p.Weights[i] * (z.OuterProduct(z) * (p.Weights[i] < 0 ? n / z.DotProduct(z) : 1) - identity))
                .Aggregate((sum, term) => sum + term);
            var pc = Whitened(after.Paths.Covariance.ToVector());
            var change = p.C1 * (pc.OuterProduct(pc) - (1 - (1 - h) * p.Cc * (2 - p.Cc)) * identity) + p.CMu * rankMu;
            var loss = -change.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
            var c = root * (identity + 0.75 / Math.Max(loss, 0.75) * change) * root;

            var c1 = 1 / (4 * Math.Pow(n + 1, 0.75) + p.MuEff / 2);
            var cMu = Math.Min(1 - c1, c1 * (p.MuEff + 1 / p.MuEff - 2 + p.PopulationSize / (2.0 * p.PopulationSize + 10)));
            var cc = Math.Sqrt(p.MuEff * c1) / 2;
            var shift = steps.Take(p.Mu).Select((y, i) => p.Weights[i] * y).Aggregate((sum, y) => sum + y);
            var path = (1 - cc) * Path + h * Math.Sqrt(cc * (2 - cc) * p.MuEff) * shift;
            var gamma = (1 - cc) * (1 - cc) * Gamma + h * cc * (2 - cc);
            var beta = Math.Max(1, Math.Sqrt(C.ConditionNumber()) - 1);
            var d = D.PointwiseMultiply(((c1 * (Whitened(path).PointwisePower(2) - gamma) + cMu * rankMu.Diagonal()) / (2 * beta)).PointwiseExp());

            var deviations = c.Diagonal().PointwiseSqrt();
            return new(c.PointwiseDivide(deviations.OuterProduct(deviations)), d.PointwiseMultiply(deviations), path, gamma, Guarded || loss > 0.75);
        }
    }
}
