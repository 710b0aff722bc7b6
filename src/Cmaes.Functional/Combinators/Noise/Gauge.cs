using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Running averages of how the noise compares with the differences between samples.</summary>
/// <param name="Upset">How often two measurements of one point differ by enough to upset ranks.</param>
/// <param name="Contrast">The lead of the mean's values over the samples', from −½ to ½. It vanishes as σ sinks beneath the noise.</param>
/// <param name="Skew">The deviation of ln f that would give the values their lopsided quartiles, if noise were a factor.</param>
/// <param name="Successes">Where values tie, the share of the samples that beat the worst. The ranks of the others are random.</param>
internal readonly record struct Gauge(double Upset, double Contrast, double Skew, double Successes)
{
    /// <summary>The part of the samples' interquartile range from which a difference upsets ranks.</summary>
    private const double Visible = 0.15;

    /// <summary>Noise that upsets fewer pairs is cheaper to ignore.</summary>
    private const double LeastUpset = 0.1;

    private const double UpsetRate = 0.15;
    private const double FastestRate = 0.3;

    // How many values each average spans.
    private const double ContrastValues = 60;
    private const double SkewValues = 1000;

    /// <summary>The third quartile of the standard normal distribution.</summary>
    private const double Quartile = 0.67;

    /// <summary>More comes from a huge value that stands for a failure.</summary>
    private const double MostSkew = 8;

    // The wanted contrast is this, over the effort to a small power. For normal noise, the samples are then about half a deviation worse than the mean.
    private const double UsualContrast = 0.22;
    private const double Narrowing = 0.1;

    // It is divided by this line in the skew, where that is above 1. The skew of symmetric noise wanders by less than the 1/6 that takes.
    private const double SkewOffset = 0.8;
    private const double SkewSlope = 1.2;

    /// <summary>It keeps the effort finite where nothing succeeds.</summary>
    private const double LeastSuccesses = 1.0 / 32;

    public static Gauge Start { get; } = new(0, 0.5, 0, 1);

    /// <summary>Whether the noise is worth treating.</summary>
    public bool Matters => Upset > LeastUpset;

    /// <summary>Whether most samples tie for the worst value. Wider ones would then succeed still less.</summary>
    public bool SuccessIsRare => Successes < 0.5;

    /// <summary>The effort at which a generation holds as many successes as a usual one has samples.</summary>
    public double EffortForSuccesses => SuccessIsRare ? 1 / Math.Max(Successes, LeastSuccesses) : 1;

    public static Gauge Restore(Snapshot saved) => new(
        Require.That(saved.GetNumber("upset"), saved.GetNumber("upset") is >= 0 and <= 1, "from 0 to 1", "upset"),
        saved.GetNumber("contrast"),
        saved.GetNumber("skew"),
        saved.GetNumber("successes"));

    public Snapshot Save() =>
        Snapshot.Empty.With("upset", Upset).With("contrast", Contrast).With("skew", Skew).With("successes", Successes);

    /// <param name="difference">Between two measurements of one point; NaN if one failed.</param>
    /// <param name="ascending">The samples' values.</param>
    public Gauge AfterPair(double difference, ReadOnlySpan<double> ascending)
    {
        var upsets = Math.Abs(difference) > Visible * Spread.Of(ascending.TrimEnd(double.PositiveInfinity));
        return double.IsFinite(difference) ? this with { Upset = Upset + UpsetRate * ((upsets ? 1 : 0) - Upset) } : this;
    }

    public Gauge AfterMean(ReadOnlySpan<double> atMean, ReadOnlySpan<double> ascending) =>
        this with { Contrast = Contrast + Rate(atMean.Length) * (Stall.Lead(atMean, ascending) - Contrast) };

    public Gauge AfterTies(ReadOnlySpan<double> ascending)
    {
        var share = (double)ascending.TrimEnd(ascending[^1]).Length / ascending.Length;
        return this with { Skew = 0, Successes = Successes + FastestRate * (share - Successes) };
    }

    public Gauge AfterSamples(ReadOnlySpan<double> ascending)
    {
        var (quarter, half) = (ascending.Length / 4, ascending.Length / 2);
        var ratio = (ascending[^(1 + quarter)] - ascending[^half]) / (ascending[half - 1] - ascending[quarter]);
        var rate = Math.Min(FastestRate, ascending.Length / SkewValues);
        return ratio > 0 && double.IsFinite(ratio)
            ? this with { Skew = Skew + rate * (Math.Clamp(PortableMath.Log(ratio) / Quartile, -MostSkew, MostSkew) - Skew) }
            : this;
    }

    /// <summary>How far the contrast is above the wanted one, as a part of that, from −1 to 1.</summary>
    /// <remarks>
    /// The wanted one falls with the effort, so that the search closes in on the optimum and not on that of the blurred objective.
    /// Noise that is a large factor hides even samples that are several times worse than the mean.
    /// </remarks>
    public double Surplus(double effort)
    {
        var wanted = UsualContrast / PortableMath.Pow(effort, Narrowing) / Math.Max(1, SkewOffset + SkewSlope * Math.Abs(Skew));
        return Math.Clamp(Contrast / wanted - 1, -1, 1);
    }

    /// <summary>The weight of a round's probes in the contrast.</summary>
    public static double Rate(int probes) => Math.Min(FastestRate, probes / ContrastValues);
}
