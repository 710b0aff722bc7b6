namespace Cmaes.Functional;

/// <summary>A quantity whose expectation is 0 under random selection, for <see cref="Laws.UnbiasedIn"/>.</summary>
/// <param name="Name">For the verdict, such as "the change of ln σ".</param>
/// <param name="Measure">From the states before and after a run's last round: one or more numbers, each of which is tested by itself.</param>
public sealed record Drift(string Name, Func<State, State, Vec> Measure)
{
    /// <summary>The step of the mean in each variable, in standard deviations.</summary>
    public static Drift Mean { get; } = new("the step of the mean", (before, after) =>
    {
        var deviations = before.Distribution.StandardDeviations();
        var step = after.Distribution.Mean - before.Distribution.Mean;
        return Vec.Generate(step.Count, i => step[i] == 0 ? 0 : step[i] / deviations[i]);
    });

    /// <summary>The change of ln σ.</summary>
    public static Drift LogSigma { get; } =
        new("the change of ln σ", (before, after) => [Math.Log(after.Distribution.Sigma / before.Distribution.Sigma)]);

    /// <summary>
    /// The relative change of the trace of C. Its allowance is 0.01, as p_c holds steps from older matrices and has its tail cut off,
    /// so that even the standard update is not exactly neutral.
    /// </summary>
    public static Drift Covariance { get; } =
        new("the relative change of C's trace", (before, after) => [Trace(after.Distribution) / Trace(before.Distribution) - 1]) { Allowance = 0.01 };

    /// <summary>How large a bias is no fault; 0 unless set.</summary>
    /// <exception cref="ArgumentException">The value is negative or not finite.</exception>
    public double Allowance
    {
        get;
        init => field = value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Allowance), Invariant($"Allowance is {value}, but must be finite and at least 0."));
    }

    private static double Trace(Distribution distribution) => (distribution.StandardDeviations() / distribution.Sigma).Sum(root => root * root);
}
