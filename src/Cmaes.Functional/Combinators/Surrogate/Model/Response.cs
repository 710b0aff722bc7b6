using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>Values as heights above the lowest, in units of a typical height, so that nothing depends on the units or the offset of f.</summary>
internal readonly record struct Heights(double Lowest, double HalfUnit)
{
    // Squares of it stay finite. Values are halved before they are subtracted for the same reason.
    private const double Highest = 1e100;

    public bool IsFlat => HalfUnit == 0;

    /// <summary>The unit is the height of the value three tenths up the ranking, or of the next that is above the lowest.</summary>
    public static Heights Of(Vec values)
    {
        var ascending = values.ToArray();
        Array.Sort(ascending);
        var typical = ascending.Skip(3 * ascending.Length / 10).FirstOrDefault(value => value > ascending[0], ascending[0]);
        return new(ascending[0], typical / 2 - ascending[0] / 2);
    }

    public double From(double value) => IsFlat ? 0 : Math.Min((value / 2 - Lowest / 2) / HalfUnit, Highest);

    public double ToValue(double height) => 2 * (Lowest / 2 + HalfUnit * height);
}

/// <summary>An increasing map of the heights that may make them more nearly quadratic: squaring rounds off a cone, and a root tames a quartic.</summary>
internal enum Warp
{
    None,
    Square,
    Root,
}

/// <summary>The model of one column of values: the objective's, or a constraint's.</summary>
/// <param name="Heights">The scale of the values.</param>
/// <param name="Warp">What was done to the heights before the fit.</param>
/// <param name="Coefficients">One for each term of the basis.</param>
/// <param name="Observed">The values in the archive.</param>
/// <param name="Fitted">The model's heights for them.</param>
/// <param name="Error">The weighted sum of the squared errors in height.</param>
internal sealed record Response(Heights Heights, Warp Warp, Vec Coefficients, Vec Observed, Vec Fitted, double Error)
{
    // How far below the lowest value the zero of each warp is put.
    private const double SquareOffset = 1;
    private const double RootOffset = 0.3;

    /// <summary>The best fit under any of the warps.</summary>
    public static Response Fit(Regression regression, Vec values, Heights scale, params IEnumerable<Warp> warps)
    {
        var heights = values.Map(scale.From);
        Response Under(Warp warp)
        {
            var (coefficients, warped) = regression.Solve(heights.Map(height => Warped(warp, height)));
            var fitted = warped.Map(value => Unwarped(warp, value));
            var errors = fitted - heights;
            return new(scale, warp, coefficients, values, fitted, Ranks.Cost(regression.Weights.Times(errors).Dot(errors)));
        }

        return warps.Select(Under).MinBy(response => response.Error)!;
    }

    public double At(ReadOnlySpan<double> terms) => Heights.ToValue(Unwarped(Warp, Vectors.Dot(Coefficients, terms)));

    /// <summary>Kendall's τ between the latest values and the model's.</summary>
    public double Agreement(int latest)
    {
        var count = Math.Min(latest, Observed.Count);
        return Tau(Observed.AsSpan()[^count..], Fitted.AsSpan()[^count..]);
    }

    /// <summary>Kendall's τ: 1 if every pair is in the same order, with a tie counting as 0.</summary>
    public static double Tau(ReadOnlySpan<double> observed, ReadOnlySpan<double> fitted)
    {
        var count = observed.Length;
        var sum = 0L;
        for (var i = 1; i < count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                sum += Order(observed[i], observed[j]) * Order(fitted[i], fitted[j]);
            }
        }

        return count < 3 ? 0 : 2.0 * sum / (count * (count - 1.0));
    }

    private static int Order(double a, double b) => (a > b ? 1 : 0) - (a < b ? 1 : 0);

    private static double Warped(Warp warp, double height) => warp switch
    {
        Warp.Square => height * (height + 2 * SquareOffset),
        Warp.Root => Math.Sqrt(height + RootOffset),
        _ => height,
    };

    // Odd continuations keep both inverses increasing where a model predicts less than any warped height.
    private static double Unwarped(Warp warp, double value) => warp switch
    {
        Warp.Square => SignedRoot(value + SquareOffset * SquareOffset) - SquareOffset,
        Warp.Root => value * Math.Abs(value) - RootOffset,
        _ => value,
    };

    private static double SignedRoot(double value) => Math.CopySign(Math.Sqrt(Math.Abs(value)), value);
}
