using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>
/// Philox4x32 (Salmon, Moraes, Dror and Shaw, 2011): 128 random bits from a 64-bit key and a 128-bit counter.
/// The counter is a position and a stream; the position's top two bits keep the four uses apart.
/// </summary>
internal static class Philox
{
    public const ulong SignPositions = 1UL << 62;

    /// <summary>The fewest with which its authors found it to pass BigCrush. Keys, which cost nothing, get their ten.</summary>
    public const int Rounds = 7;

    public const uint Multiplier0 = 0xD2511F53, Multiplier1 = 0xCD9E8D57, KeyStep0 = 0x9E3779B9, KeyStep1 = 0xBB67AE85;

    private const ulong UniformPositions = 2UL << 62, KeyPosition = 3UL << 62;

    /// <summary>A child key, independent of its parent and of the children with other labels.</summary>
    public static ulong Derive(ulong key, ulong label) => Block(key, KeyPosition, label, rounds: 10).Low;

    /// <summary>Element index of a stream of uniform deviates in (0, 1).</summary>
    public static double Uniform(ulong key, ulong stream, long index) =>
        ((long)(Block(key, UniformPositions | ((ulong)index & (SignPositions - 1)), stream).Low >> 12) + 0.5) / (1L << 52);

    [MethodImpl(Compile.Hot)]
    public static (ulong Low, ulong High) Block(ulong key, ulong position, ulong stream, int rounds = Rounds)
    {
        uint x0 = (uint)position, x1 = (uint)(position >> 32), x2 = (uint)stream, x3 = (uint)(stream >> 32);
        uint k0 = (uint)key, k1 = (uint)(key >> 32);
        for (int round = 0; round < rounds; round++, k0 += KeyStep0, k1 += KeyStep1)
        {
            ulong p = (ulong)Multiplier0 * x0, q = (ulong)Multiplier1 * x2;
            (x0, x1, x2, x3) = ((uint)(q >> 32) ^ x1 ^ k0, (uint)q, (uint)(p >> 32) ^ x3 ^ k1, (uint)p);
        }
        return (x0 | ((ulong)x1 << 32), x2 | ((ulong)x3 << 32));
    }
}
