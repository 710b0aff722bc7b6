using System.Numerics;
using System.Runtime.Intrinsics;

namespace Cmaes.Functional.Numerics;

/// <summary>Sorts a few whole numbers by counting, without a branch that depends on their order.</summary>
internal static class Counting
{
    /// <summary>Writes the indices of at most 64 keys, lowest key first, and equal ones by index.</summary>
    public static void Order(ReadOnlySpan<long> keys, Span<int> order)
    {
        var (width, taken) = (Vector256<long>.Count, 0UL);
        var whole = Vector256.IsHardwareAccelerated ? keys.Length / width * width : 0;
        for (var k = 0; k < keys.Length; k++)
        {
            var (key, below) = (keys[k], 0);
            for (var i = 0; i < whole; i += width)
            {
                below += BitOperations.PopCount(Vector256.LessThan(Vector256.Create(keys.Slice(i, width)), Vector256.Create(key)).ExtractMostSignificantBits());
            }

            foreach (var other in keys[whole..])
            {
                below += other < key ? 1 : 0;
            }

            // An equal key has as many below it, and takes the next free rank.
            var rank = below + BitOperations.TrailingZeroCount(~(taken >> below));
            taken |= 1UL << rank;
            order[rank] = k;
        }
    }
}
