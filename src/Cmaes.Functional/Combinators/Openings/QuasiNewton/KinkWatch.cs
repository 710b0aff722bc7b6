namespace Cmaes.Functional;

/// <summary>
/// Watches the steps of BFGS for a kink, and then for creeping. Over a step on smooth ground the value falls by the mean of the
/// slopes at its two ends, but for terms of third order. Over a kink it does not.
/// </summary>
/// <param name="Mismatch">The running mean of that error, as a part of what the first slope foretold.</param>
/// <param name="Found">Whether that has ever been too much.</param>
/// <param name="Gain">What the steps of the current window have gained.</param>
/// <param name="EarlierGain">What those of the window before did.</param>
/// <param name="Creeps">Whether it converges more slowly at the kink than CMA-ES would.</param>
internal readonly record struct KinkWatch(double Mismatch, bool Found, double Gain, double EarlierGain, bool Creeps)
{
    private const double Rate = 0.1;
    private const double MostMismatch = 0.15;

    // A window has n steps, or at least this many. CMA-ES shrinks its gains by more than this factor in as many evaluations.
    private const int LeastWindow = 20;
    private const double LeastShrinking = 3;

    public static KinkWatch Start { get; } = new(0, false, 0, double.PositiveInfinity, false);

    public static KinkWatch Restore(Snapshot saved) => new(
        saved.GetNumber("mismatch"),
        saved.GetFlag("found"),
        saved.GetNumber("gain"),
        saved.GetNumber("earlierGain"),
        saved.GetFlag("creeps"));

    /// <param name="gain">The fall in value over a step.</param>
    /// <param name="before">The fall that the slope at its start foretells.</param>
    /// <param name="after">The fall that the slope at its end does.</param>
    /// <param name="steps">How many steps there have been.</param>
    /// <param name="n">The number of variables.</param>
    public KinkWatch After(double gain, double before, double after, long steps, int n)
    {
        var error = Math.Min(1, Math.Abs(gain - (before + after) / 2) / Math.Max(before, gain));
        var mismatch = Mismatch + Rate * (error - Mismatch);
        var next = this with { Mismatch = mismatch, Found = Found || mismatch > MostMismatch, Gain = Gain + gain };
        return steps % Math.Max(LeastWindow, n) != 0
            ? next
            : next with { Gain = 0, EarlierGain = next.Gain, Creeps = next.Found && LeastShrinking * next.Gain > EarlierGain };
    }

    public Snapshot Save() =>
        Snapshot.Empty.With("mismatch", Mismatch).With("found", Found).With("gain", Gain)
            .With("earlierGain", EarlierGain).With("creeps", Creeps);
}
