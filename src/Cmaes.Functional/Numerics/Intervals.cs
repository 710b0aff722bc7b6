using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Intervals{TV}"/> on the widest registers this processor has.</summary>
internal static class Intervals
{
    /// <summary>The elements that are taken at a time.</summary>
    public const int Block = 8;

    /// <inheritdoc cref="Intervals{TV}.Fold"/>
    public static int Fold(Span<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> margins, int start) =>
        Simd.Has512 ? Intervals<Lanes512>.Fold(x, lower, upper, margins, start)
        : Simd.Has256 ? Intervals<Lanes256>.Fold(x, lower, upper, margins, start)
        : Intervals<Lanes128>.Fold(x, lower, upper, margins, start);
}

internal static unsafe class Intervals<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>
    /// Folds each element into its interval: it is mirrored at one margin beyond an end, and within a margin of an end it is moved onto the parabola
    /// that touches the end there. It stops at a block with an element half an interval further out, or at the last partial one, and returns where.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static int Fold(Span<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> margins, int start)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        fixed (double* px = x, pl = lower[..x.Length], pu = upper[..x.Length], pm = margins[..x.Length])
        {
            var (one, i) = (TV.All(1), start);
            for (; i <= x.Length - Intervals.Block; i += Intervals.Block)
            {
                TV y = TV.Load(px + i), low = TV.Load(pl + i), high = TV.Load(pu + i), margin = TV.Load(pm + i);
                TV left = low - margin, right = high + margin;
                TV beforeLeft = left - y, afterRight = y - right;
                var half = TV.All(0.5) * (right - left);
                if (TV.Greatest((TV.Less(half, beforeLeft) | TV.Less(half, afterRight)) & one) > 0)
                {
                    break;
                }

                var t = TV.Select(TV.Less(y, left), left + beforeLeft, TV.Select(TV.Less(right, y), right - afterRight, y));
                TV below = TV.Less(t, low + margin), above = TV.Less(high - margin, t);
                var distance = TV.Select(below, t - left, right - t);
                var height = distance * (distance / (TV.All(4) * margin));
                TV.Store(px + i, TV.Select(below, low + height, TV.Select(above, high - height, t)));
            }

            return i;
        }
    }
}
