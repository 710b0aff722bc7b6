using System.Diagnostics.CodeAnalysis;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Eight doubles, however many registers that takes. Every operation is exact or correctly rounded,
/// so a kernel written against this interface gives the same bits on every processor.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Whether 32 values fit in registers, rather than 8. It may choose a tile's shape, never the order of a sum.</summary>
    static abstract bool ManyRegisters { get; }

    static abstract T All(double x);

    static abstract T AllBits(ulong x);

    /// <summary>0, 1, …, 7.</summary>
    static abstract T Indices();

    static abstract T Load(double* p);

    static abstract void Store(double* p, T a);

    /// <summary>Reads only the masked lanes; the others are zero.</summary>
    static abstract T Load(double* p, T mask);

    /// <summary>Writes only the masked lanes.</summary>
    static abstract void Store(double* p, T a, T mask);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>c − a·b, rounded once.</summary>
    static abstract T Fnma(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    /// <summary>A mask: all ones where a &lt; b, zero elsewhere.</summary>
    static abstract T Less(T a, T b);

    /// <summary>Whether any lane has its sign bit set, as the true lanes of a mask have.</summary>
    static abstract bool Any(T mask);

    /// <summary>The greater; processors differ for NaN and for zeros of opposite sign.</summary>
    static abstract T MaxOfNumbers(T a, T b);

    /// <summary>The lesser, with the same proviso.</summary>
    static abstract T MinOfNumbers(T a, T b);

    /// <summary>Each bit from a where the mask has a one, otherwise from b.</summary>
    static abstract T Select(T mask, T a, T b);

    static abstract T Xor(T a, T b, T c);

    /// <summary>(a &amp; b) ^ c.</summary>
    static abstract T AndXor(T a, T b, T c);

    /// <summary>The sum of the lanes read as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    static abstract T ShiftLeft(T a, [ConstantExpected] byte count);

    /// <summary>Shifts zeros in.</summary>
    static abstract T ShiftRight(T a, [ConstantExpected] byte count);

    /// <summary>The 64-bit product of the lanes' low 32 bits.</summary>
    static abstract T MultiplyLow32(T a, T b);

    /// <summary>((a₀ + a₄) + (a₂ + a₆)) + ((a₁ + a₅) + (a₃ + a₇)).</summary>
    static abstract double Sum(T a);

    /// <summary>The greatest lane, by <see cref="MaxOfNumbers"/>.</summary>
    static abstract double Greatest(T a);

    /// <summary>a₀ b₀ … a₃ b₃, and a₄ b₄ … a₇ b₇.</summary>
    static abstract void Interleave(T a, T b, out T first, out T second);
}
