using Cmaes.Properties.Support;
using MathNet.Numerics.Statistics;

namespace Cmaes.Properties.Strategies;

/// <summary>
/// Under random selection nothing may drift. Each check is a z-test over independent runs at 5 standard errors, a false-alarm rate of 6e-7.
/// There are fewer than 400, so a correct library fails this class for about one seed in 4,000.
/// </summary>
public class UnbiasednessTests
{
    private const int Runs = 4000;
    private const int N = 5;

    private static readonly Dictionary<string, CmaStrategy> Subjects = new()
    {
        ["Full"] = Cma.Full(Vec.Filled(N, 0), 1),
        ["Full, classic"] = Cma.Full(Vec.Filled(N, 0), 1).WithoutNegativeWeights(),
        ["Full, mirrored"] = Cma.Full(Vec.Filled(N, 0), 1).WithMirroredSampling(),
        ["Full, mirrored, odd"] = Cma.Full(Vec.Filled(N, 0), 1).WithMirroredSampling().WithPopulationSize(7),
        ["Cholesky"] = Cma.Cholesky(Vec.Filled(N, 0), 1),
        ["CholeskyRankOne"] = Cma.CholeskyRankOne(Vec.Filled(N, 0), 1),
        ["Separable"] = Cma.Separable(Vec.Filled(N, 0), 1),
    };

    public static TheoryData<string> Names => [.. Subjects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_sigma_path_is_standard_normal_and_neither_the_mean_nor_ln_sigma_drifts(string name)
    {
        // After 20 generations the path has forgotten its start to within 1e-7.
        var pairs = RandomRuns(Subjects[name], 20);
        foreach (var i in Enumerable.Range(0, N))
        {
            AssertMean(0, pairs.Select(run => run.After.Paths.Sigma[i]));
            AssertMean(1, pairs.Select(run => Math.Pow(run.After.Paths.Sigma[i], 2)));
            AssertMean(0, pairs.Select(run => run.After.Paths.Sigma[i] * run.After.Paths.Sigma[(i + 1) % N]));
            AssertMean(0, pairs.Select(run => (run.After.Distribution.Mean[i] - run.Before.Distribution.Mean[i]) / run.Before.Distribution.StandardDeviations()[i]));
        }

        // The standard error is 1%, so a constant in eq. 43 that is 4% off fails here.
        AssertMean(1, pairs.Select(run => Math.Pow(run.After.Paths.Sigma.Norm(), 2) / N));
        AssertMean(3, pairs.SelectMany(run => run.After.Paths.Sigma).Select(p => Math.Pow(p, 4)));
        AssertMean(0, pairs.Select(run => Math.Log(run.After.Distribution.Sigma / run.Before.Distribution.Sigma)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_covariance_matrix_keeps_its_expectation(string name)
    {
        // The stall h cuts off the tail of p_c on purpose, so the rank-one term is tested where there is no stall, and the path itself below.
        var rankMu = RandomRuns(Subjects[name].WithParameters(p => p with { C1 = name == "CholeskyRankOne" ? p.C1 : 0, Cc = 1 }), 2);
        foreach (var (i, j) in new[] { (0, 0), (N - 1, N - 1), (0, 1), (1, N - 1) })
        {
            AssertMean(i == j ? 1 : 0, rankMu.Select(run => run.After.Distribution.Covariance()[i, j]));
        }

        AssertMean(1, rankMu.Select(run => run.After.Distribution.Covariance().Trace() / N));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Until_a_stall_the_covariance_path_is_normalised_exactly_like_the_sigma_path(string name)
    {
        var strategy = Subjects[name].WithParameters(p => p with { C1 = 0, CMu = 0, Cc = p.CSigma });
        var unstalled = Enumerable.Range(0, 20).SelectMany(seed => strategy.Start(seed).Evolve(Problems.Rugged).Take(10).TakeWhile(s => !s.Paths.Stalled)).ToList();

        Assert.NotEmpty(unstalled);
        Assert.All(unstalled, s => Near.Equal(s.Paths.Sigma, s.Paths.Covariance, 1e-12));
    }

    [Fact]
    public void The_two_point_rule_does_not_drift()
    {
        var runs = RandomRuns(Subjects["Full"].WithStepSizeRule(StepSizeRule.TwoPoint), 10);
        AssertMean(0, runs.Select(run => Math.Log(run.After.Distribution.Sigma)));
    }

    [Fact]
    public void Normal_deviates_are_uncorrelated_across_samples_generations_and_adjacent_seeds()
    {
        static Vec Deviates(CmaState state, int k) => state.Distribution.Whiten(state.Ask()[k]);
        var strategy = Cma.Isotropic(Vec.Filled(20_000, 0), 1);
        var (first, neighbour) = (strategy.Start(0), strategy.Start(1));
        var z = Deviates(first, 0);
        foreach (var other in new[] { Deviates(first, 1), Deviates(neighbour, 0), Deviates(neighbour, 1), Deviates(first.Tell(first.RandomValues(0)), 0) })
        {
            AssertMean(0, z.Times(other));
            AssertMean(1, z.Times(z).Times(other).Times(other));
        }
    }

    private static List<(CmaState Before, CmaState After)> RandomRuns(CmaStrategy strategy, int generations) =>
        [.. from seed in Enumerable.Range(0, Runs)
            let before = strategy.Start(seed).Step(s => s.RandomValues(seed), generations - 1)
            select (before, before.Tell(before.RandomValues(seed)))];

    private static void AssertMean(double expected, IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        var (mean, deviation) = values.MeanStandardDeviation();
        var margin = 5 * deviation / Math.Sqrt(values.Length) + 1e-12;
        Assert.InRange(mean, expected - margin, expected + margin);
    }
}
