using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>
/// The variables' units. They stay outside the covariance matrix, so that its condition number tells of the problem alone.
/// </summary>
/// <param name="Stored">One factor for each variable, or none if all are 1.</param>
internal readonly record struct Scaling(Vec Stored)
{
    public bool IsUnit => Stored.Count == 0;

    public double Least => IsUnit ? 1 : Vectors.Min(Stored);

    public double this[int variable] => IsUnit ? 1 : Stored[variable];

    public static Scaling Of(Vec scales, int dimension)
    {
        Require.Length(scales, dimension);
        if (!AreAllowed(scales))
        {
            const string Allowed = "positive (1e-60 to 1e60); use the size of a typical change in that variable";
            Require.Each(scales, x => x is >= Setup.LeastScale and <= Setup.MostScale, Allowed);
        }

        return OfAllowed(scales);
    }

    public static Scaling OfAllowed(Vec scales) => new(scales.AsSpan().ContainsAnyExcept(1.0) ? scales : default);

    public static bool AreAllowed(Vec scales) => Vectors.Min(scales) >= Setup.LeastScale && Vectors.Max(scales) <= Setup.MostScale;

    public Vec Factors(int dimension) => IsUnit ? Vec.Filled(dimension, 1) : Stored;

    public Vec Apply(Vec step) => IsUnit ? step : step.Times(Stored);

    public Vec Remove(Vec step) => IsUnit ? step : step.Over(Stored);
}
