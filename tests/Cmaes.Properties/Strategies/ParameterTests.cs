using Cmaes.Properties.Support;
using FsCheck;

namespace Cmaes.Properties.Strategies;

public class ParameterTests
{
    private static readonly CmaStrategy Ten = Cma.Full(Vec.Filled(10, 3), 1);

    [Theory]
    [InlineData(2, 6, 2.028611465, 0.4462049874, 0.624554539, 0.1548153999, 0.08559277943, 0.6370425712, -1.155981778)]
    [InlineData(10, 10, 3.167299281, 0.2844285879, 0.294990383, 0.01528382452, 0.02355177665, 0.4562726469, -0.5497499177)]
    [InlineData(100, 17, 5.096188879, 0.06445444616, 0.03891342006, 0.000194802927, 0.000680638142, 0.3150958753, -0.2617264492)]
    public void The_defaults_are_the_tutorials(int n, int lambda, double muEff, double cSigma, double cc, double c1, double cMu, double first, double last)
    {
        var p = Cma.Full(Vec.Filled(n, 0), 1).Parameters;

        Assert.Equal((lambda, lambda / 2), (p.PopulationSize, p.Mu));
        Assert.All(
            new[] { (muEff, p.MuEff), (cSigma, p.CSigma), (cc, p.Cc), (c1, p.C1), (cMu, p.CMu), (first, p.Weights[0]), (last, p.Weights[^1]) },
            pair => Near.Equal(pair.Item1, pair.Item2, 2e-9));
    }

    [SeededProperty]
    public void Derived_parameters_are_valid_for_every_dimension_and_population(PositiveInt dimension, PositiveInt size)
    {
        var (n, lambda) = (1 + (dimension.Get - 1) * (dimension.Get % 3), 1 + size.Get * (size.Get % 2 == 0 ? size.Get : 1));
        foreach (var strategy in Cases.PlainNames.Select(name => Cases.Plain(name, Vec.Filled(n, 0), 1).WithPopulationSize(lambda)))
        {
            // Diagonal decoding keeps C positive definite by shortening the update, and low rank by a factor, and not by bounding the negative weights.
            var p = strategy.Parameters;
            var negative = strategy.Model is DecodingModel or LowRankModel ? 0 : -p.Weights.Where(w => w < 0).Sum();
            Assert.Equal(1, p.Weights.Where(w => w > 0).Sum(), 1e-12);
            Assert.InRange(p.MuEff, 1, lambda);
            Assert.All(new[] { p.Cc, p.CSigma }, rate => Assert.InRange(rate, 1e-9, 1));
            Assert.InRange(p.C1 + p.CMu + n * p.CMu * negative, 0, 1 + 1e-12);
            Assert.True(p.C1 >= 0 && p.CMu >= 0 && p.DSigma >= 1 && p.DecompositionLag >= 1);
        }
    }

    [Fact]
    public void Parameters_that_were_not_set_follow_those_that_were()
    {
        var equal = Ten.WithParameters(p => p with { Weights = [1, 1, 1, 1, 1, 0, 0, 0, 0, 0], C1 = 0 }).Parameters;

        Assert.Equal([0.2, 0.2, 0.2, 0.2, 0.2, 0, 0, 0, 0, 0], equal.Weights.ToArray());
        Assert.Equal((5, 0, 7.0 / 20), (equal.MuEff, equal.C1, equal.CSigma));
        Assert.Equal(1.5, Ten.WithParameters(p => p with { CSigma = 0.5 }).Parameters.DSigma);
        Assert.Equal(-1, Ten.WithParameters(p => p with { C1 = 0 }).Parameters.Weights.Where(w => w < 0).Sum(), 1e-12);
        Assert.Equal(1, Ten.WithParameters(p => p with { CMu = 0.2 }).Parameters.DecompositionLag);
    }

    [Fact]
    public void Changes_survive_a_new_population_size()
    {
        var halved = Ten.WithParameters(p => p with { C1 = p.C1 / 2 }).WithoutNegativeWeights().WithPopulationSize(40).Parameters;
        var stretched = Ten.WithParameters(p => p with { Weights = [3, 1, 0, 0, 0, 0, 0, 0, 0, 0] }).WithPopulationSize(20).WithParameters(p => p with { C1 = 0 });

        Assert.Equal(Ten.WithPopulationSize(40).Parameters.C1 / 2, halved.C1);
        Assert.True(!halved.Active && halved.Weights.All(w => w >= 0));
        Near.Equal([0.375, 0.375, 0.125, 0.125, 0], Vec.From(stretched.Parameters.Weights.Take(5)), 1e-15);
    }

    [Fact]
    public void The_initial_covariance_and_the_scales_make_the_first_distribution()
    {
        var given = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(new double[,] { { 4, 1 }, { 1, 2 } });
        foreach (var name in new[] { "Full", "Cholesky", "CholeskyRankOne" })
        {
            var copy = given.Clone();
            var strategy = Cases.Plain(name, [0, 0], 3).WithCovariance(copy).WithScales([1, 10]);
            copy.Clear();

            Near.Equal([36, 90, 90, 1800], strategy.Start().Distribution.Spread().ToRowMajorArray(), 1e-12);
        }
    }
}
