using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cmaes.Functional.Numerics;

/// <summary>What the processor offers, and helpers common to every register width.</summary>
internal static unsafe class Simd
{
    // Constant data in the assembly's image, which never moves.
    private static ReadOnlySpan<long> Masks
    {
        [MethodImpl(Compile.Inline)]
        get => [-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];
    }

    public static bool Has512 => Vector512.IsHardwareAccelerated;

    public static bool Has256 => Vector256.IsHardwareAccelerated;

    /// <summary>The mask of the first count ≥ 0 lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV First<TV>(int count)
        where TV : unmanaged, ILanes<TV> => TV.Load((double*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Masks)) + 8 - Math.Min((uint)count, 8u));

    /// <summary>n rounded up to whole groups of eight lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Padded(int n) => (n + 7) & ~7;

    /// <summary>The next cache-line boundary, at most seven doubles on.</summary>
    [MethodImpl(Compile.Inline)]
    public static double* Aligned(double* p) => (double*)(((nuint)p + 63) & ~(nuint)63);

    /// <summary>So many elements of the room, from a cache-line boundary if it has enough to spare. An array may move later, which only costs time.</summary>
    [MethodImpl(Compile.Inline)]
    public static Span<double> Aligned(Span<double> room, int length)
    {
        int skipped = (int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(room)) & 63) / sizeof(double);
        return room.Slice(skipped <= room.Length - length ? skipped : 0, length);
    }

    [MethodImpl(Compile.Inline)]
    public static void Prefetch(double* p)
    {
        if (Sse.IsSupported) Sse.Prefetch0(p);
    }

    /// <summary>Prefetches into the second-level cache.</summary>
    [MethodImpl(Compile.Inline)]
    public static void PrefetchLater(double* p)
    {
        if (Sse.IsSupported) Sse.Prefetch1(p);
    }

    public static TV LoadByLane<TV>(double* p, TV mask)
        where TV : unmanaged
    {
        TV result = default;
        for (int i = 0; i < 8; i++)
        {
            if (((long*)&mask)[i] < 0) ((double*)&result)[i] = p[i];
        }
        return result;
    }

    public static void StoreByLane<TV>(double* p, TV value, TV mask)
        where TV : unmanaged
    {
        for (int i = 0; i < 8; i++)
        {
            if (((long*)&mask)[i] < 0) p[i] = ((double*)&value)[i];
        }
    }

    public static (TV First, TV Second) InterleaveByLane<TV>(TV a, TV b)
        where TV : unmanaged
    {
        TV* both = stackalloc TV[2];
        for (int i = 0; i < 8; i++)
        {
            ((double*)both)[2 * i] = ((double*)&a)[i];
            ((double*)both)[2 * i + 1] = ((double*)&b)[i];
        }
        return (both[0], both[1]);
    }
}
