using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>A learning rate η, with the moving averages of the updates that it is applied to.</summary>
/// <param name="Smoothing">β, the weight of the latest update in the averages.</param>
/// <param name="Value">η, above 0 and at most 1.</param>
/// <param name="Average">The average update.</param>
/// <param name="AverageSquare">The average of its squared length.</param>
internal sealed record AdaptiveRate(double Smoothing, double Value, Vec Average, double AverageSquare)
{
    // α: η is steered to where the signal-to-noise ratio of one update is α η.
    private const double TargetRatio = 1.4;

    // γ: the lower η is, the slower it changes.
    private const double Agility = 0.1;

    public static AdaptiveRate Start(double smoothing, int length) => new(smoothing, 1, Vec.Filled(length, 0), 0);

    /// <param name="update">The full update, in coordinates where the Fisher metric is the identity.</param>
    public AdaptiveRate After(Vec update)
    {
        var average = VecAlgebra.Blend(1 - Smoothing, Average, Smoothing, update);
        var square = (1 - Smoothing) * AverageSquare + Smoothing * Vectors.SquaredNorm(update);
        var drift = Vectors.SquaredNorm(average);
        var ratio = (drift - Smoothing / (2 - Smoothing) * square) / (square - drift);

        // There is no noise to measure once the updates vanish in rounding, and no use for one that overflows.
        var excess = square > drift ? Math.Clamp(ratio / (TargetRatio * Value) - 1, -1, 1) : 0;
        var rate = Math.Min(1, Value * PortableMath.Exp(Math.Min(Agility * Value, Smoothing) * excess));
        return double.IsFinite(square) ? new(Smoothing, rate, average, square) : this;
    }

    public Snapshot Save() => Snapshot.Empty.With("value", Value).With("average", Average).With("averageSquare", AverageSquare);

    public AdaptiveRate Restore(Snapshot saved) => new(
        Smoothing,
        Checked(saved.GetNumber("value")),
        saved.GetVec("average", Average.Count),
        saved.GetNumber("averageSquare"));

    private static double Checked(double rate) => Require.That(rate, rate is > 0 and <= 1, "above 0 and at most 1");
}
