using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>A stable sort by counting: n²/8 comparisons without a branch, which is little beside a decomposition.</summary>
[SkipLocalsInit]
internal static unsafe class Ranking<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>ranks[i] is the place of x[i] in ascending order. There must be no NaN, and x must be readable in whole groups.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Rank(double* x, int n, int* ranks)
    {
        double* counts = stackalloc double[8];
        TV one = TV.All(1);
        for (int first = 0; first < n; first += 8)
        {
            TV group = TV.Load(x + first), index = TV.Indices() + TV.All(first), place = default;
            int end = Math.Min(n, first + 8);
            for (int j = 0; j < first; j++) place += one ^ (TV.Less(group, TV.All(x[j])) & one);
            for (int j = first; j < end; j++)
            {
                TV other = TV.All(x[j]);
                place += TV.Select(TV.Less(TV.All(j), index), one ^ (TV.Less(group, other) & one), TV.Less(other, group) & one);
            }
            for (int j = end; j < n; j++) place += TV.Less(TV.All(x[j]), group) & one;
            TV.Store(counts, place);
            for (int i = first; i < end; i++) ranks[i] = double.ConvertToIntegerNative<int>(counts[i - first]);
        }
    }
}
