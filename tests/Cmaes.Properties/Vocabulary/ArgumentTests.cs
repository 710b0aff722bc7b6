using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Vocabulary;

public class ArgumentTests
{
    private static readonly CmaStrategy Two = Cma.Full([1, 2], 1);

    private static readonly Dictionary<string, Func<object>> Mistakes = new()
    {
        ["mean is empty"] = () => Cma.Full([], 1),
        ["mean[1] is NaN"] = () => Cma.Separable([0, double.NaN], 1),
        ["start[0] is Infinity"] = () => Cma.Minimize(Problems.Sphere, [double.PositiveInfinity], 1),
        ["sigma is 0, but must be positive"] = () => Cma.Full([1], 0),
        ["sigma is -1"] = () => Cma.LimitedMemory([1], -1),
        ["sigma is NaN"] = () => Cma.Cholesky([1], double.NaN),
        ["scales has 3 elements, but the dimension is 2"] = () => Two.WithScales([1, 2, 3]),
        ["scales[0] is 0"] = () => Two.Ipop().WithScales([0, 1]),
        ["populationSize is 1"] = () => Two.WithPopulationSize(1),
        ["lower[1] is 3, above upper[1]"] = () => Two.WithStartRegion([0, 3], [1, 2]),
        ["lower has 1 elements"] = () => Two.WithStartRegion([0], [1]),
        ["not positive definite"] = () => Two.WithCovariance(Matrix(1, 2, 2, 1)),
        ["not symmetric"] = () => Two.WithCovariance(Matrix(1, 0.5, 0, 1)),
        ["covariance[1] is NaN"] = () => Two.WithCovariance(Matrix(1, double.NaN, double.NaN, 1)),
        ["condition number above 1e14"] = () => Two.WithCovariance(Matrix(1, 0, 0, 1e-20)),
        ["must be 2 × 2"] = () => Two.WithCovariance(CreateMatrix.DenseIdentity<double>(3)),
        ["keeps no full covariance matrix"] = () => Cma.Separable([1, 2], 1).WithCovariance(Matrix(1, 0, 0, 1)),
        ["C1 is -1"] = () => Two.WithParameters(p => p with { C1 = -1 }),
        ["C1 + CMu is 1.2"] = () => Two.WithParameters(p => p with { C1 = 0.6, CMu = 0.6 }),
        ["never rise"] = () => Two.WithParameters(p => p with { Weights = [1, 2, 0, 0, 0, 0] }),
        ["3 Weights for a population of 6"] = () => Two.WithParameters(p => p with { Weights = [3, 2, 1] }),
        ["no rank-μ update"] = () => Cma.LimitedMemory([1, 2], 1).WithParameters(p => p with { CMu = 0.1 }),
        ["stores no direction vectors"] = () => Two.WithParameters(p => p with { StoredVectors = 5 }),
        ["cannot fit in memory. Use Cma.LimitedMemory"] = () => Cma.Full(Vec.Filled(100_000, 0), 1),
        ["budget of 5 evaluations is below one generation of 6"] = () => Two.Minimize(Problems.Sphere, Stop.Evaluations(5)),
        ["budget of 3 evaluations"] = () => Two.Start().Evolve(Problems.Sphere).Until(Stop.Target(0) | Stop.Evaluations(3)),
        ["2 points of dimension 2, but this state takes 6"] = () => Two.Start().Tell(Population.From([[1, 2], [3, 4]], [1, 2])),
        ["points[1] has 1 elements"] = () => Population.From([[1, 2], [3]], [1, 2]),
        ["points[0][0] is NaN"] = () => Population.From([[double.NaN]], [1]),
        ["another state of that generation"] = () => Two.Start(1).Tell(Two.Start(2).Ask().Evaluate(Problems.Sphere)),
        ["Maximizing() last"] = () => new Docs.WeightDecay(Two.Maximizing(), 1),
        [".Maximizing().WithWarmStart"] = () => Two.WithWarmStart([new([0, 0], 1)]).Ipop().Maximize(Problems.Sphere),
        ["Call Maximize"] = () => Two.Maximizing().Minimize(Problems.Sphere),
    };

    public static TheoryData<string> Causes => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_mistake_is_refused_at_once_with_its_cause(string cause) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(Mistakes[cause]).Message);

    private static Matrix<double> Matrix(params double[] rows) => CreateMatrix.Dense(2, 2, rows).Transpose();
}
