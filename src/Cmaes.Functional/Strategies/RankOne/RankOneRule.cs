namespace Cmaes.Functional;

/// <summary>
/// C ← (1 − c₁) C + c₁ p pᵀ in terms of a factor (Loshchilov 2014, eq. 5-7). With v = A⁻¹ p, it is A ← a A + b p vᵀ and A⁻¹ ← A⁻¹/a − d v vᵀ A⁻¹.
/// </summary>
internal readonly record struct RankOneRule(double C1)
{
    public double A => Math.Sqrt(1 - C1);

    // The paper divides both by ‖v‖². Multiplied out, they hold at v = 0 too.
    public double B(double squaredLength) => A * Odds / (Root(squaredLength) + 1);

    public double D(double squaredLength) => Odds / (A * Root(squaredLength) * (Root(squaredLength) + 1));

    private double Odds => C1 / (1 - C1);

    private double Root(double squaredLength) => Math.Sqrt(1 + Odds * Math.Max(squaredLength, 0));
}
