using System.Buffers;

namespace Cmaes.Functional;

/// <summary>Working memory for one <c>using</c> block: the given space, on the stack or elsewhere, if it is enough, else a pooled array.</summary>
internal readonly ref struct Workspace
{
    /// <summary>How many doubles are worth putting on the stack.</summary>
    public const int StackLength = 1024;

    /// <summary>With so many doubles to spare, the memory starts at a cache line. Stores across two lines take twice as long.</summary>
    public const int Slack = 7;

    private readonly double[]? rented;

    public Workspace(int length, Span<double> stack = default)
    {
        rented = length > stack.Length ? ArrayPool<double>.Shared.Rent(Math.Min(length, Array.MaxLength - Slack) + Slack) : null;
        Span = Numerics.Simd.Aligned(rented is null ? stack : rented, length);
    }

    public Span<double> Span { get; }

    public void Dispose()
    {
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }
}
