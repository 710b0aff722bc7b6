namespace Cmaes.Functional;

/// <summary>
/// A rule that compares a generation with the one before. The memory is the smoothed success s, then that generation's values in order.
/// Equation numbers are those of Loshchilov 2014.
/// </summary>
internal abstract record SuccessRule : StepSizeRule
{
    private const double Rate = 0.3;

    public sealed override bool ReadsPath => false;

    public sealed override StepSizeChange Adapt(StepSizeEvidence evidence)
    {
        var (population, _, p, before) = evidence;
        var memory = new double[1 + population.Count];
        for (var rank = 0; rank < population.Count; rank++)
        {
            memory[1 + rank] = population.CostAtRank(rank);
        }

        memory[0] = before.Count != memory.Length ? 0 : (1 - Rate) * before[0] + Rate * Compared(memory.AsSpan(1), before.AsSpan()[1..]);
        return new(memory[0] / Damping(p.Dimension), Vec.Own(memory)); // eq. 9
    }

    protected abstract double Success(ReadOnlySpan<double> now, ReadOnlySpan<double> before);

    protected virtual double Damping(double n) => 1;

    // Failures that strike at random would dilute every lead, and shrink σ for good. They count only once they are the majority.
    private double Compared(ReadOnlySpan<double> now, ReadOnlySpan<double> before) =>
        double.IsPositiveInfinity(now[now.Length / 2]) || double.IsPositiveInfinity(before[before.Length / 2])
            ? Success(now, before)
            : Success(now.TrimEnd(double.PositiveInfinity), before.TrimEnd(double.PositiveInfinity));
}

internal sealed record MedianSuccessRule : SuccessRule
{
    public override string Name => "MedianSuccess";

    // Eq. 8, as 2 K − λ is the lead over the comparison value.
    protected override double Success(ReadOnlySpan<double> now, ReadOnlySpan<double> before) =>
        (Ranks.Lead(now, before.Slice((int)(0.3 * before.Length), 1)) - 1.0) / now.Length;

    // The paper's 2 (n − 1)/n is 0 at n = 1.
    protected override double Damping(double n) => Math.Max(1, 2 * (n - 1) / n);
}

internal sealed record PopulationSuccessRule(double Target) : SuccessRule
{
    public override string Name => Invariant($"PopulationSuccess({Target})");

    // Eq. 11, as the difference of the rank sums is the lead summed over all pairs.
    protected override double Success(ReadOnlySpan<double> now, ReadOnlySpan<double> before) => Ranks.Lead(now, before) / ((double)now.Length * before.Length) - Target;
}
