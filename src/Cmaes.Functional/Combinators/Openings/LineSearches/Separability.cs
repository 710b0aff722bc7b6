namespace Cmaes.Functional;

/// <summary>
/// The test for a sum of functions of one variable each. Split a step into two parts a and b, over different variables: then f(x +
/// a) + f(x + b) = f(x) + f(x + a + b). Split k divides the variables by bit k of their number, so ⌈log₂ n⌉ splits part every pair.
/// </summary>
internal static class Separability
{
    // An interaction may be this part of the changes, beside the rounding of the values themselves.
    private const double PartOfChange = 1e-9;
    private const double PartOfValue = 1e-13;
    private const double PartOfSum = 0.01;

    public static int Splits(Terrain ground) => ground.Free.Count == 1 ? 0 : int.Log2(ground.Free.Count - 1) + 1;

    /// <summary>x + a and x + b for one split, where <paramref name="far"/> is x + a + b.</summary>
    public static IEnumerable<Vec> Halves(Terrain ground, Vec near, Vec far, int split)
    {
        var (first, second) = (near.ToArray(), far.ToArray());
        for (var k = 0; k < ground.Free.Count; k++)
        {
            if (((k >> split) & 1) == 0)
            {
                var i = ground.Free[k];
                (first[i], second[i]) = (far[i], near[i]);
            }
        }

        return [Vec.Own(first), Vec.Own(second)];
    }

    /// <summary>
    /// Whether the four values add up. They must all differ, as a part without effect, such as the lesser in a maximum, shows
    /// nothing.
    /// </summary>
    public static bool Holds(double near, double far, double first, double second)
    {
        var change = Math.Abs(first - near) + Math.Abs(second - near);
        var interaction = Math.Abs(far - first - (second - near));
        return first != near && second != near && double.IsFinite(change) && interaction <= PartOfChange * change + Rounding(near);
    }

    /// <summary>Whether a step in several variables gained about the sum of what each gained alone.</summary>
    /// <param name="shortfall">How much less it gained.</param>
    /// <param name="sum">That sum.</param>
    /// <param name="size">The size of the values that it was taken from.</param>
    public static bool AddsUp(double shortfall, double sum, double size) => Math.Abs(shortfall) <= PartOfSum * sum + Rounding(size);

    private static double Rounding(double value) => PartOfValue * Math.Abs(value);
}
