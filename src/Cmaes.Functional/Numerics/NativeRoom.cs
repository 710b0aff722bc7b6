using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Uninitialised working memory outside the managed heap, for one <c>using</c> block. <c>default</c> is none.</summary>
/// <remarks>Inlined, the native calls would make every caller set up a frame for them, also those that never need one.</remarks>
internal readonly unsafe ref struct NativeRoom
{
    private readonly double* _start;
    private readonly int _length;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public NativeRoom(int length)
    {
        _start = (double*)NativeMemory.AlignedAlloc((nuint)length * sizeof(double), 64);
        _length = length;
    }

    public Span<double> Span => new(_start, _length);

    public void Dispose()
    {
        if (_start != null) Free(_start);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Free(double* start) => NativeMemory.AlignedFree(start);
}
