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

    // A side that is this many times further away than the start's size and spread stands for "no bound".
    private const double Remote = 1e3;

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
    public int Dimension { get; private init; }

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
            field = CheckedSize(value);
            SizeIsChosen = true;
        }
    }

    /// <summary>Where restarts draw their start points. Without a region they start from <see cref="LaterStart"/>.</summary>
    public Option<Region> StartRegion
    {
        get => Region.AsOption();
        init
        {
            Region = value.OrNull();
            if (Region is not null)
            {
                Require.Length(Region.Lower, Dimension, "lower");
            }
        }
    }

    /// <summary>A pure function that gives a later run's start, in the variables that <see cref="StartRegion"/> leaves open; by default the mean.</summary>
    public Func<Setup, RandomKey, Vec> LaterStart { get; init => field = Require.NotNull(value, nameof(LaterStart)); } = static (setup, _) => setup.Mean;

    /// <summary>When a run has <see cref="State.Ended"/>; <see cref="Stop.Default"/> by default.</summary>
    public Stop Criteria { get; init => field = Require.NotNull(value, "criteria"); } = Stop.Default;

    /// <summary>How many threads the strategy's own arithmetic may use on large problems; 1 by default. It never changes a result.</summary>
    public int Threads
    {
        get => threads.Value;
        init => threads = new(Require.That(value, value >= 1, "at least 1", "threads"));
    }

    /// <summary>Whether <see cref="PopulationSize"/> was asked for, and is not some default.</summary>
    internal bool SizeIsChosen { get => sizeIsChosen.Value; private init => sizeIsChosen = new(value); }

    /// <summary>The tutorial's λ for this dimension (eq. 48).</summary>
    internal int UsualPopulationSize => 4 + (int)(3 * PortableMath.Log(Dimension));

    internal Scaling Scaling { get; private init; }

    internal Region? Region { get; private init; }

    /// <summary>The setup with another default for the population size. One that was chosen stays.</summary>
    public Setup WithDefaultSize(int size) => SizeIsChosen ? this : this with { PopulationSize = size, SizeIsChosen = false };

    /// <summary>The setup of some of the variables, for <see cref="Strategy.Over"/>. It has no start region.</summary>
    /// <exception cref="ArgumentException">There is no variable, or one is out of range.</exception>
    public Setup Over(IReadOnlyList<int> variables)
    {
        Require.That(variables, Require.NotNull(variables).All(i => i >= 0 && i < Dimension), "zero-based indices of variables");
        Vec Picked(Vec all) => Vec.Generate(variables.Count, k => all[variables[k]]);
        return this with { Dimension = variables.Count, Mean = Picked(Mean), Scales = Picked(Scales), Region = null };
    }

    /// <summary>Where a run after the first starts: a point drawn from <see cref="StartRegion"/>, or else from <see cref="LaterStart"/>.</summary>
    public Vec DrawStart(RandomKey random)
    {
        var unconfined = LaterStart(this, random);
        if (Region is not { } region)
        {
            return unconfined;
        }

        // Distance in deviations is not enough, as σ may merely be small. The number must be huge in itself, and beside the start.
        bool IsRemote(int i, double side) => Math.Abs(side - Mean[i]) > Remote * Math.Max(Sigma * Scaling[i], Math.Max(Math.Abs(Mean[i]), 1));
        bool IsOpen(int i) => region.MayBeOpen && (IsRemote(i, region.Lower[i]) || IsRemote(i, region.Upper[i]));
        var (drawn, kept) = (region.Draw(random, unconfined), region.Clip(unconfined));
        return Vec.Generate(Dimension, i => IsOpen(i) ? kept[i] : drawn[i]);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Setup {{ Mean = {Mean}, Sigma = {Sigma}, PopulationSize = {PopulationSize} }}");

    internal static int CheckedSize(int populationSize) =>
        Require.That(populationSize, populationSize is >= 2 and <= 100_000_000, "from 2 to 100,000,000, as selection needs samples to compare");

    internal static double CheckedSigma(double sigma) =>
        Require.That(sigma, sigma is >= LeastSigma and <= MostSigma, "positive (1e-200 to 1e200); try a quarter of the range in which you expect the optimum");

    /// <summary>Everything that shapes a run. The criteria are left out, so that a saved run can go on under others.</summary>
    internal Snapshot Save() => Snapshot.Empty
        .With("mean", Mean)
        .With("sigma", Sigma)
        .With("scales", Scaling.Stored)
        .With("populationSize", PopulationSize)
        .With("regionLower", Region?.Lower ?? default)
        .With("regionUpper", Region?.Upper ?? default);
}
