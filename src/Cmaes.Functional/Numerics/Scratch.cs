using System.Buffers;
using System.Runtime.InteropServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Uninitialised working memory on a cache-line boundary, borrowed from the shared pool.</summary>
internal unsafe ref struct Scratch
{
    private readonly double[] _array;
    private GCHandle _pin;

    public Scratch(long length)
    {
        _array = ArrayPool<double>.Shared.Rent(checked((int)(length + 8)));
        _pin = GCHandle.Alloc(_array, GCHandleType.Pinned);
        Start = Simd.Aligned((double*)_pin.AddrOfPinnedObject());
    }

    public double* Start { get; }

    public void Dispose()
    {
        _pin.Free();
        ArrayPool<double>.Shared.Return(_array);
    }
}
