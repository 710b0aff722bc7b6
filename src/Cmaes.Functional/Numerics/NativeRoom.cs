using System.Runtime.InteropServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Uninitialised working memory outside the managed heap, for one <c>using</c> block. <c>default</c> is none.</summary>
internal readonly unsafe ref struct NativeRoom(int length)
{
    private readonly double* _start = (double*)NativeMemory.AlignedAlloc((nuint)length * sizeof(double), 64);

    public Span<double> Span => new(_start, length);

    public void Dispose()
    {
        if (_start != null) NativeMemory.AlignedFree(_start);
    }
}
