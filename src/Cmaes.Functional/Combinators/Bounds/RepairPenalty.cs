namespace Cmaes.Functional;

/// <summary>The term α ‖x − repaired‖² of eq. 65, with distances in units of the initial σ and the variables' scales.</summary>
/// <param name="Alpha">α; 0 until a sample has been outside.</param>
internal readonly record struct RepairPenalty(double Alpha)
{
    private const double Pace = 1.1;

    /// <summary>
    /// α starts where the differences in f and in the penalty are alike, and changes only when they have become far from that. An α that followed σ
    /// would make every smaller step look like a failure to the step-size rules that compare generations.
    /// </summary>
    /// <param name="values">The values of the repaired samples.</param>
    /// <param name="excesses">The samples' squared distances from the box.</param>
    /// <param name="astray">Whether the mean is several standard deviations outside.</param>
    /// <param name="first">The α that a first excess would get, for a spread of 1 in the values.</param>
    public RepairPenalty After(Vec values, Vec excesses, bool astray, double first)
    {
        var (finite, spread) = (Spread.Finite(values), Moments.Of(excesses).Deviation);
        var typical = Spread.Typical(finite);
        var (unit, varies) = (Spread.TypicalUnit(finite), Spread.Of(typical) > 0);
        var share = Alpha * spread / unit;

        // An α that dwarfs the values themselves was set by a generation of nothing but huge ones.
        var stale = varies && Alpha * spread / Spread.Gulf > Math.Max(-typical[0], typical[^1]);
        var alpha = spread == 0 ? Alpha
            : Alpha == 0 || stale ? first * unit
            : astray && share < 0.3 ? Alpha * Pace
            : share > 10 && varies ? Alpha / Pace
            : Alpha;
        return double.IsFinite(alpha) ? new(alpha) : this;
    }
}
