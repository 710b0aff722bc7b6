using Cmaes.Functional.Numerics;
using LanguageExt;

namespace Cmaes.Functional;

/// <summary>
/// What every strategy starts from. A combinator changes it without knowing the strategy, which is how a restart sets a new
/// population size. Each property refuses a wrong value with an <see cref="ArgumentException"/>.
/// </summary>
public sealed record Setup
{
    // With these limits and a covariance kept near 1, no sample overflows.
    internal const double LeastSigma = 1e-200;
    internal const double MostSigma = 1e200;
    internal const double LeastScale = 1e-60;
    internal const double MostScale = 1e60;

    private readonly Uncompared<int> threads = new(1);

    // It only guides combinators that are yet to be applied. A run is the same either way, so equality leaves it out.
    private readonly Uncompared<bool> sizeIsChosen;

    /// <summary>The defaults for a search around <paramref name="mean"/>.</summary>
    /// <param name="mean">The start point: one finite number for each variable.</param>
    /// <param name="sigma">The initial step size, about a quarter of the range in which the optimum is expected.</param>
    /// <exception cref="ArgumentException">The mean is empty or not finite, or sigma is not between 1e-200 and 1e200.</exception>
    public Setup(Vec mean, double sigma)
    {
        Dimension = mean.Count;
        Mean = mean;
        Sigma = sigma;
        PopulationSize = UsualPopulationSize;
        SizeIsChosen = false;
    }

    /// <summary>The number of variables, n.</summary>
    public int Dimension { get; }

    /// <summary>The start point.</summary>
    public Vec Mean { get; init => field = Require.Point(value, Dimension, "mean"); }

    /// <summary>The initial step size σ.</summary>
    public double Sigma { get; init => field = CheckedSigma(value); }

    /// <summary>Variable i starts with the standard deviation <c>Sigma * Scales[i]</c>. Each is from 1e-60 to 1e60, and 1 by default.</summary>
    public Vec Scales
    {
        get => Scaling.Factors(Dimension);
        init => Scaling = Scaling.Of(value, Dimension);
    }

    /// <summary>The number of samples in a generation, λ: at least 2, and 4 + ⌊3 ln n⌋ by default.</summary>
    public int PopulationSize
    {
        get;
        init
        {
            field = Require.That(value, value is >= 2 and <= 100_000_000, "from 2 to 100,000,000, as selection needs samples to compare", "populationSize");
            SizeIsChosen = true;
        }
    }

    /// <summary>Where restarts draw their start points. Without a region they start from <see cref="Mean"/>.</summary>
    public Option<Region> StartRegion
    {
        get => Region.AsOption();
        init
        {
            (Region, RegionIsBounds) = (value.OrNull(), false);
            if (Region is not null)
            {
                Require.Length(Region.Lower, Dimension, "lower");
            }
        }
    }

    /// <summary>When a run has <see cref="State.Ended"/>; <see cref="Stop.Default"/> by default.</summary>
    public Stop Criteria { get; init => field = Require.NotNull(value, "criteria"); } = Stop.Default;

    /// <summary>How many threads the strategy's own arithmetic may use on large problems; 1 by default. It never changes a result.</summary>
    public int Threads
    {
        get => threads.Value;
        init => threads = new(Require.That(value, value >= 1, "at least 1", "threads"));
    }

    /// <summary>Whether restarts without a region start from a sample of the initial distribution, instead of from its mean.</summary>
    internal bool ScattersRestarts { get; init; }

    /// <summary>Whether the search maximizes, so that every layer but the outermost is told negated values.</summary>
    internal bool Negated { get; init; }

    /// <summary>Whether the mean was chosen from earlier evaluations for their low values.</summary>
    internal bool WarmedForLowValues { get; init; }

    /// <summary>Whether <see cref="PopulationSize"/> was asked for, and is not some default.</summary>
    internal bool SizeIsChosen { get => sizeIsChosen.Value; private init => sizeIsChosen = new(value); }

    /// <summary>Whether the start region is only the bounds, whose sides may be mere safeguards. Set it after <see cref="StartRegion"/>.</summary>
    internal bool RegionIsBounds { get; init; }

    /// <summary>The tutorial's λ for this dimension.</summary>
    internal int UsualPopulationSize => 4 + (int)(3 * PortableMath.Log(Dimension));

    internal Scaling Scaling { get; private init; }

    internal Region? Region { get; private init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Setup {{ Mean = {Mean}, Sigma = {Sigma}, PopulationSize = {PopulationSize} }}");

    internal static double CheckedSigma(double sigma) =>
        Require.That(sigma, sigma is >= LeastSigma and <= MostSigma, "positive (1e-200 to 1e200); try a quarter of the range in which you expect the optimum");

    /// <summary>The setup with another default for the population size. One that was chosen stays.</summary>
    internal Setup WithDefaultSize(int size) => SizeIsChosen ? this : this with { PopulationSize = size, SizeIsChosen = false };

    /// <summary>Everything that shapes a run. The criteria are left out, so that a saved run can go on under others.</summary>
    internal Snapshot Save() => Snapshot.Empty
        .With("mean", Mean)
        .With("sigma", Sigma)
        .With("scales", Scaling.Stored)
        .With("populationSize", PopulationSize)
        .With("regionLower", Region?.Lower ?? default)
        .With("regionUpper", Region?.Upper ?? default);
}
