using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Intervals{TV}"/> on the widest registers this processor has.</summary>
internal static class Intervals
{
    /// <summary>The elements that are taken at a time.</summary>
    public const int Block = 8;

    /// <inheritdoc cref="Intervals{TV}.Fold(Span{double}, ReadOnlySpan{double}, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static int Fold(Span<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> margins) =>
        Simd.Has512 ? Intervals<Lanes512>.Fold(x, lower, upper, margins)
        : Simd.Has256 ? Intervals<Lanes256>.Fold(x, lower, upper, margins)
        : Intervals<Lanes128>.Fold(x, lower, upper, margins);

    /// <inheritdoc cref="Intervals{TV}.Fold(Span{double}, double, double, double)"/>
    public static int Fold(Span<double> x, double lower, double upper, double margin) =>
        Simd.Has512 ? Intervals<Lanes512>.Fold(x, lower, upper, margin)
        : Simd.Has256 ? Intervals<Lanes256>.Fold(x, lower, upper, margin)
        : Intervals<Lanes128>.Fold(x, lower, upper, margin);
}

internal static unsafe class Intervals<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Positive, so that zeros, whose sign depends on the processor here, are left to the caller too.
    private const double LeastRoom = 1e-300;

    /// <summary>
    /// Folds each element into its interval: it is mirrored at one margin beyond an end, and within a margin of an end it is moved onto the parabola
    /// that touches the end there. It stops at a block that one mirror does not bring inside, or at the last partial one, and returns where.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static int Fold(Span<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> margins)
    {
        fixed (double* px = x, pl = lower[..x.Length], pu = upper[..x.Length], pm = margins[..x.Length])
        {
            nint i = 0, last = x.Length - Intervals.Block;
            while (i <= last && new Ends(TV.Load(pl + i), TV.Load(pu + i), TV.Load(pm + i)).TryFold(px + i)) i += Intervals.Block;
            return (int)i;
        }
    }

    /// <summary>The same for elements that share one interval.</summary>
    [MethodImpl(Compile.Hot)]
    public static int Fold(Span<double> x, double lower, double upper, double margin)
    {
        var ends = new Ends(TV.All(lower), TV.All(upper), TV.All(margin));
        fixed (double* px = x)
        {
            nint i = 0, last = x.Length - Intervals.Block;
            while (i <= last && ends.TryFold(px + i)) i += Intervals.Block;
            return (int)i;
        }
    }

    [method: MethodImpl(Compile.Inline)]
    private readonly struct Ends(TV low, TV high, TV margin)
    {
        private readonly TV _innerLow = low + margin, _innerHigh = high - margin, _left = low - margin, _right = high + margin, _width = TV.All(4) * margin;

        [MethodImpl(Compile.Inline)]
        public bool TryFold(double* block)
        {
            TV y = TV.Load(block);
            if (!TV.Any(TV.MinOfNumbers(y - _innerLow, _innerHigh - y))) return true;

            TV t = TV.MinOfNumbers(TV.MaxOfNumbers(y, _left + (_left - y)), _right - (y - _right));
            TV room = TV.MinOfNumbers(t - _left, _right - t);
            if (TV.Any(room - TV.All(LeastRoom))) return false;

            TV height = room * (room / _width);
            TV.Store(block, TV.Select(TV.Less(t, _innerLow), low + height, TV.Select(TV.Less(_innerHigh, t), high - height, t)));
            return true;
        }
    }
}
