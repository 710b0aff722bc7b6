using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Functional;

/// <summary>The laws of an evolution strategy. <c>Laws.Check(Cma.Full).ThrowIfRefuted()</c> is a whole test.</summary>
public static class Laws
{
    /// <summary>A strictly increasing map of the objective's values changes no bit of any sample or distribution.</summary>
    public static Law RankInvariance { get; } = new("Rank invariance", RankLaw.Objection);

    /// <summary>A rotated or reflected problem gives the rotated or reflected search, in the sense of <see cref="InvarianceUnder"/>.</summary>
    public static Law RotationInvariance { get; } = new("Rotation invariance", (strategy, scenario) =>
    {
        var reflection = scenario.Rotation;
        reflection.SetRow(0, -reflection.Row(0));
        return MapLaw.Objection(strategy, strategy, scenario, scenario.Rotation) ?? MapLaw.Objection(strategy, strategy, scenario, reflection);
    });

    /// <summary>When the values know nothing of the points, neither the mean, nor ln σ, nor the size of C drifts. See <see cref="UnbiasedIn"/>.</summary>
    public static Law Unbiasedness { get; } = UnbiasedIn(Drift.Mean, Drift.LogSigma, Drift.Covariance);

    /// <summary>
    /// States are values: a seed gives one search, an old state can be stepped again and from several threads, and neither looking at
    /// a state nor writing into what it hands out changes anything.
    /// </summary>
    public static Law Purity { get; } = new("Purity", PurityLaw.Objection) { Count = 10 };

    /// <summary>A search that is saved to a checkpoint and loaded again after every round is the unbroken search.</summary>
    public static Law Resuming { get; } = new("Resuming", ResumingLaw.Objection) { Count = 10 };

    /// <summary>The five laws above.</summary>
    public static IReadOnlyList<Law> All { get; } = [RankInvariance, RotationInvariance, Unbiasedness, Purity, Resuming];

    /// <summary>Checks a strategy against several laws.</summary>
    /// <param name="strategy">Makes the strategy from a start point and σ, as <see cref="Cma.Full"/> does.</param>
    /// <param name="laws"><see cref="All"/> unless given.</param>
    /// <param name="seed">The same seed gives the same scenarios.</param>
    /// <exception cref="ArgumentException">The list of laws is empty.</exception>
    public static LawReport Check(Func<Vec, double, Strategy> strategy, IEnumerable<Law>? laws = null, long seed = 0) =>
        new([.. AtLeastOne(laws ?? All, nameof(laws)).Select(law => law.Check(strategy, seed))]);

    /// <summary>
    /// Invariance under a linear map M. One search is told points and a second their images, and the second's mean and σ² C must stay the images
    /// of the first's to a relative 10⁻⁷. The second's first samples must also be distributed as the images of the first's.
    /// </summary>
    /// <param name="name">For the verdict.</param>
    /// <param name="map">Gives a scenario's M, an invertible n × n matrix.</param>
    /// <param name="adapt">Fits the second search's strategy to M, for example by the covariance M Mᵀ. An orthogonal M needs none.</param>
    public static Law InvarianceUnder(string name, Func<Scenario, Matrix<double>> map, Func<Strategy, Matrix<double>, Strategy>? adapt = null)
    {
        ArgumentNullException.ThrowIfNull(map);
        return new(name, (strategy, scenario) =>
        {
            var matrix = map(scenario);
            return MapLaw.Objection(strategy, adapt is null ? strategy : (mean, sigma) => adapt(strategy(mean, sigma), matrix), scenario, matrix);
        });
    }

    /// <summary>
    /// Unbiasedness in quantities of your choice. A scenario is run 4,000 times on random values, and over those runs each quantity must average 0
    /// to within five standard errors and its allowance. By default there is one scenario, with 5 variables and 20 rounds.
    /// </summary>
    /// <exception cref="ArgumentException">There is no quantity.</exception>
    public static Law UnbiasedIn(params IEnumerable<Drift> drifts)
    {
        var listed = AtLeastOne(drifts, nameof(drifts));
        return new("Unbiasedness", (strategy, scenario) => DriftLaw.Objection(strategy, scenario, listed))
        {
            // The paths start at 0, which biases the first rounds of any CMA-ES. So there is no shrinking to fewer.
            Generator = Scenarios.In(5).Generator.Select(scenario => scenario with { Rounds = 20 }).ToArbitrary(),
            Count = 1,
        };
    }

    private static T[] AtLeastOne<T>(IEnumerable<T> items, string name) =>
        (items ?? throw new ArgumentNullException(name)).ToArray() is [_, ..] listed
            ? listed
            : throw new ArgumentException($"{name} is empty, so nothing would be checked. Give at least one.", name);
}
