using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Cmaes.Functional;

/// <summary>The CRC-32C of everything added so far. <c>default</c> is that of nothing.</summary>
internal readonly record struct Checksum(uint Value)
{
    public Checksum Add(ReadOnlySpan<byte> bytes)
    {
        var crc = ~Value;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var single in bytes)
        {
            crc = BitOperations.Crc32C(crc, single);
        }

        return new(~crc);
    }

    /// <summary>Adds the eight bytes of a number, lowest first.</summary>
    public Checksum Add(long word) => new(~BitOperations.Crc32C(~Value, (ulong)word));

    /// <summary>Adds what a snapshot holds, so that the sum does not depend on how its text is laid out, ordered or encoded.</summary>
    public Checksum Add(Snapshot snapshot) => snapshot.Fields
        .OrderBy(field => field.Name, StringComparer.Ordinal)
        .Aggregate(Add('o').Add(snapshot.Fields.Count), (sum, field) => sum.AddValue(field.Name).AddValue(field.Value));

    public override string ToString() => Invariant($"{Value:x8}");

    private Checksum AddValue(object value) => value switch
    {
        long whole => Add('i').Add(whole),
        double number => Add('d').Add(BitConverter.DoubleToInt64Bits(number)),
        string text => Add('t').Add(Encoding.UTF8.GetByteCount(text)).Add(Encoding.UTF8.GetBytes(text)),
        Vec vector => Add('v').Add(vector.Count).AddElements(vector),
        ValueList<Snapshot> list => list.Aggregate(Add('l').Add(list.Count), (sum, item) => sum.Add(item)),
        _ => Add((Snapshot)value),
    };

    private Checksum AddElements(ReadOnlySpan<double> elements)
    {
        var crc = ~Value;
        foreach (var element in elements)
        {
            crc = BitOperations.Crc32C(crc, BitConverter.DoubleToUInt64Bits(element));
        }

        return new(~crc);
    }
}
