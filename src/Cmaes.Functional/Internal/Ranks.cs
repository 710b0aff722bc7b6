using Cmaes.Functional.Numerics;

namespace Cmaes.Functional;

/// <summary>The one order of values: lowest first, NaN and +∞ tied last, ties by index.</summary>
internal static class Ranks
{
    private const int MostCounted = 48;

    public static double Cost(double value) => double.IsNaN(value) ? double.PositiveInfinity : value;

    /// <summary>The indices of the values, best first.</summary>
    public static int[] Order(ReadOnlySpan<double> values) => values.Length <= MostCounted ? ByCounting(values) : BySorting(values);

    /// <summary>The first of <see cref="Order"/>.</summary>
    public static int First(ReadOnlySpan<double> values)
    {
        var first = 0;
        for (var k = 1; k < values.Length; k++)
        {
            first = values[k] < Cost(values[first]) ? k : first;
        }

        return first;
    }

    /// <summary>Over all pairs of a value and a rival: wins less losses. Ties count for neither side.</summary>
    public static long Lead(ReadOnlySpan<double> ascending, ReadOnlySpan<double> ascendingRivals)
    {
        var (below, notAbove, lead) = (0, 0, 0L);
        foreach (var rival in ascendingRivals)
        {
            while (below < ascending.Length && ascending[below] < rival)
            {
                below++;
            }

            while (notAbove < ascending.Length && ascending[notAbove] <= rival)
            {
                notAbove++;
            }

            lead += below - (ascending.Length - notAbove);
        }

        return lead;
    }

    // Fresh values come in random order, so a comparison sort mispredicts half its branches. Counting has none.
    private static int[] ByCounting(ReadOnlySpan<double> values)
    {
        Span<long> keys = stackalloc long[values.Length];
        WriteKeys(values, keys);
        var order = new int[keys.Length];
        Counting.Order(keys, order);
        return order;
    }

    private static int[] BySorting(ReadOnlySpan<double> values)
    {
        var (keys, order) = (new long[values.Length], Enumerable.Range(0, values.Length).ToArray());
        WriteKeys(values, keys);
        Array.Sort(keys, order);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                order.AsSpan(start..end).Sort();
                start = end;
            }
        }

        return order;
    }

    // Whole numbers in the order of the values, with −0 and 0 equal.
    private static void WriteKeys(ReadOnlySpan<double> values, Span<long> keys)
    {
        for (var k = 0; k < values.Length; k++)
        {
            var bits = BitConverter.DoubleToInt64Bits(Cost(values[k]));
            keys[k] = bits < 0 ? long.MinValue - bits : bits;
        }
    }
}
