namespace Cmaes.Functional;

/// <summary>
/// The test for a sum of functions of one variable each. Split a step into two parts a and b, over different variables: then
/// f(x + a) + f(x + b) = f(x) + f(x + a + b). Split k divides the variables by bit k of their number, so ⌈log₂ n⌉ splits part every pair.
/// </summary>
internal static class Separability
{
    // An interaction may be this part of the changes, beside the rounding of the values themselves.
    private const double PartOfChange = 1e-9;
    private const double PartOfValue = 1e-13;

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

    /// <summary>Whether the four values add up. Equal ones, as on a plateau, show nothing.</summary>
    public static bool Holds(double near, double far, double first, double second)
    {
        var change = Math.Abs(first - near) + Math.Abs(second - near);
        return change > 0 && AreClose(far - first, second - near, change, near);
    }

    public static bool AreClose(double left, double right, double change, double value) =>
        double.IsFinite(left - right) && Math.Abs(left - right) <= PartOfChange * change + PartOfValue * Math.Abs(value);
}
