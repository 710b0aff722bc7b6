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
    // Margins are at most a twentieth of the interval, so a mirror image from this far out stays clear of the other end's.
    private const double MostMirrored = 0.9;

    /// <summary>
    /// Folds each element into its interval: it is mirrored at one margin beyond an end, and within a margin of an end it is moved onto the parabola
    /// that touches the end there. It stops at a block with an element most of an interval further out, or at the last partial one, and returns where.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static int Fold(Span<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> margins, int start)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        fixed (double* px = x, pl = lower[..x.Length], pu = upper[..x.Length], pm = margins[..x.Length])
        {
            nint i = start;
            for (nint last = x.Length - Intervals.Block; i <= last; i += Intervals.Block)
            {
                TV y = TV.Load(px + i), low = TV.Load(pl + i), high = TV.Load(pu + i), margin = TV.Load(pm + i);
                TV innerLow = low + margin, innerHigh = high - margin, lowSide = TV.Less(y, innerLow);
                if (!TV.Any(lowSide | TV.Less(innerHigh, y))) continue;

                // With the margin signed towards the inside, one formula serves both ends.
                TV end = TV.Select(lowSide, low, high), inward = TV.Select(lowSide, margin, margin ^ TV.All(-0.0));
                TV mirror = end - inward, beyond = mirror - y;
                TV crossed = TV.Less(default, TV.Select(lowSide, beyond, beyond ^ TV.All(-0.0)));
                if (TV.Any(crossed & TV.Less(TV.All(MostMirrored) * (high - low), TV.Abs(beyond)))) break;

                TV t = TV.Select(crossed, mirror + beyond, y), distance = t - mirror;
                TV curved = end + distance * (distance / (TV.All(4) * inward));
                TV.Store(px + i, TV.Select(TV.Less(t, innerLow) | TV.Less(innerHigh, t), curved, t));
            }

            return (int)i;
        }
    }
}
