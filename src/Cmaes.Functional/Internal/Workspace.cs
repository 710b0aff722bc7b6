using System.Buffers;

namespace Cmaes.Functional;

/// <summary>Working memory for one <c>using</c> block: the given space, on the stack or elsewhere, if it is enough, else a pooled array.</summary>
internal readonly ref struct Workspace
{
    /// <summary>How many doubles are worth putting on the stack.</summary>
    public const int StackLength = 1024;

    /// <summary>With so many doubles to spare, the memory starts at a cache line. Stores across two lines take twice as long.</summary>
    public const int Slack = 7;

    /// <summary>The pool would keep a longer array than this (16 MB) alive, and the runtime would allow twice as much garbage on top.</summary>
    public const int LongestPooled = (1 << 21) - Slack;

    private readonly double[]? rented;
    private readonly Numerics.NativeRoom native;

    public Workspace(int length, Span<double> stack = default)
    {
        if (length > stack.Length && length > LongestPooled)
        {
            native = new(length);
            Span = native.Span;
            return;
        }

        rented = length > stack.Length ? ArrayPool<double>.Shared.Rent(length + Slack) : null;
        Span = Numerics.Simd.Aligned(rented is null ? stack : rented, length);
    }

    public Span<double> Span { get; }

    public void Dispose()
    {
        native.Dispose();
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }
}
