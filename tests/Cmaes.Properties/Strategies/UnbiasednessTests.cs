using Cmaes.Properties.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Cmaes.Properties.Strategies;

/// <summary>
/// Under random selection nothing may drift. Each check is a z-test over independent runs at 5 standard errors, a false-alarm rate of 6e-7.
/// There are fewer than 400, so a correct library fails this class for about one seed in 4,000.
/// </summary>
public class UnbiasednessTests
{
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
        ["DiagonalDecoding"] = Cma.DiagonalDecoding(Vec.Filled(N, 0), 1),
        ["Isotropic"] = Cma.Isotropic(Vec.Filled(N, 0), 1),
    };

    public static TheoryData<string> Names => [.. Subjects.Keys];

    // Diagonal decoding multiplies its scales, so it keeps the expectation of their logarithms instead.
    public static TheoryData<string> Additive => [.. Subjects.Keys.Except(["DiagonalDecoding"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_sigma_path_is_standard_normal_and_neither_the_mean_nor_ln_sigma_drifts(string name)
    {
        static Drift OfPath(string what, Func<Vec, Vec> measure) => new(what, (_, after) => measure(((CmaState)after).Paths.Sigma));

        // After 20 generations the path has forgotten its start to within 1e-7.
        AssertNoDrift(
            Subjects[name],
            rounds: 20,
            Drift.Mean,
            Drift.LogSigma,
            Drift.Covariance,
            OfPath("p_σ", p => p),
            OfPath("p_σ² − 1", p => p.Map(x => x * x - 1)),
            OfPath("the product of neighbours in p_σ", p => Vec.Generate(N, i => p[i] * p[(i + 1) % N])),
            OfPath("p_σ⁴ − 3", p => [p.Average(x => Math.Pow(x, 4)) - 3]),

            // The standard error is 1%, so a constant in eq. 43 that is 4% off fails here.
            OfPath("‖p_σ‖²/n − 1", p => [p.Dot(p) / N - 1]));
    }

    [Theory]
    [MemberData(nameof(Additive))]
    public void The_covariance_matrix_keeps_its_expectation(string name)
    {
        static Vec Excess(Matrix<double> c) => [c[0, 0] - 1, c[N - 1, N - 1] - 1, c[0, 1], c[1, N - 1], c.Trace() / N - 1];

        // The stall h cuts off the tail of p_c on purpose, so the rank-one term is tested where there is no stall, and the path itself below.
        var rankMu = Subjects[name].WithParameters(p => p with { C1 = name == "CholeskyRankOne" ? p.C1 : 0, Cc = 1 });
        AssertNoDrift(rankMu, rounds: 2, new Drift("C − I", (_, after) => Excess(after.Distribution.Covariance())));
    }

    [Fact]
    public void Diagonal_decoding_keeps_the_logarithms_of_its_scales()
    {
        static Vec LogScales(State state) => (state.Distribution.StandardDeviations() / state.Distribution.Sigma).Map(Math.Log);

        // With the correlations all but frozen, what changes is D. Its path starts at 0, which the first round must allow for.
        var scalesAlone = Subjects["DiagonalDecoding"].WithParameters(p => p with { C1 = 1e-9, CMu = 1e-9 });
        var change = new Drift("the change of ln D", (before, after) => LogScales(after) - LogScales(before));
        Assert.All([1, 10], rounds => AssertNoDrift(scalesAlone, rounds, change));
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
    public void The_two_point_rule_does_not_drift() => AssertNoDrift(
        Subjects["Full"].WithStepSizeRule(StepSizeRule.TwoPoint), rounds: 10, new Drift("ln σ", (_, after) => [Math.Log(after.Distribution.Sigma)]));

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

    private static void AssertNoDrift(Strategy strategy, int rounds, params Drift[] drifts) =>
        Laws.UnbiasedIn(drifts).Require((_, _) => strategy, new Scenario(N, Seed: 0, ScenarioFunction.Sphere, rounds));

    private static void AssertMean(double expected, IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        var (mean, deviation) = values.MeanStandardDeviation();
        var margin = 5 * deviation / Math.Sqrt(values.Length) + 1e-12;
        Assert.InRange(mean, expected - margin, expected + margin);
    }
}
