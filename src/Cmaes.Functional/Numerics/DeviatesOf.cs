using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Counter-based random numbers: element i of a stream is a pure function of (key, stream, i).</summary>
[SkipLocalsInit]
internal static unsafe class Deviates<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Philox blocks made at a time. Each stage is a short loop over them, so that its iterations overlap.
    private const int Batch = 128;
    private const ulong SignBit = 1UL << 63, MantissaBits = (1UL << 52) - 1;

    /// <summary>Standard normals, from element offset (a multiple of 256) of a stream on.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Normals(ulong key, ulong stream, long offset, Span<double> z)
    {
        RequireOffset(offset);
        double* memory = stackalloc double[2 * Batch + 8];
        double* bits = Simd.Aligned(memory);
        fixed (double* target = z)
        {
            for (long done = 0; done < z.Length; done += 2 * Batch)
            {
                int count = (int)Math.Min(2 * Batch, z.Length - done);
                Count(bits, (ulong)(offset + done) / 2, stream, (count + 1) / 2);
                Encrypt(key, bits, (count + 1) / 2);
                BoxMuller<TV>.Transform(bits, bits + Batch, target + done, count);
            }
        }
    }

    /// <summary>Row r is the first n normals of stream firstStream + r.</summary>
    [MethodImpl(Compile.Hot)]
    public static void NormalRows(ulong key, ulong firstStream, int rows, int n, Span<double> z)
    {
        Shape.Require(z, rows, n);
        if (n == 0) return;
        if (n > Batch)
        {
            for (int r = 0; r < rows; r++) Normals(key, firstStream + (ulong)r, 0, z.Slice(r * n, n));
            return;
        }

        // Short rows share a batch. An odd row makes one normal too many, which is dropped.
        int pairs = (n + 1) / 2, rowsPerBatch = Batch / pairs;
        double* memory = stackalloc double[4 * Batch + 16];
        double* bits = Simd.Aligned(memory), padded = bits + 2 * Batch;
        fixed (double* target = z)
        {
            for (int first = 0; first < rows; first += rowsPerBatch)
            {
                int count = Math.Min(rowsPerBatch, rows - first);
                CountRows(bits, firstStream + (ulong)first, pairs, count * pairs);
                Encrypt(key, bits, count * pairs);
                BoxMuller<TV>.Transform(bits, bits + Batch, n % 2 == 0 ? target + first * n : padded, 2 * count * pairs);
                for (int r = 0; n % 2 != 0 && r < count; r++) Elementwise<TV>.Copy(padded + r * (n + 1), target + (first + r) * n, n);
            }
        }
    }

    /// <summary>±1 with equal probability, from element offset (a multiple of 256) of a stream on.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Signs(ulong key, ulong stream, long offset, Span<double> z)
    {
        RequireOffset(offset);
        double* memory = stackalloc double[2 * Batch + 8];
        double* bits = Simd.Aligned(memory);
        fixed (double* target = z)
        {
            for (long done = 0; done < z.Length; done += 128 * Batch)
            {
                int count = (int)Math.Min(128 * Batch, z.Length - done), blocks = (count + 127) / 128;
                Count(bits, Philox.SignPositions | ((ulong)(offset + done) / 128), stream, blocks);
                Encrypt(key, bits, blocks);
                SpreadBits((ulong*)bits, target + done, count);
            }
        }
    }

    private static void RequireOffset(long offset)
    {
        if (offset < 0 || offset % 256 != 0) throw new ArgumentOutOfRangeException(nameof(offset), offset, "The offset must be a multiple of 256, and not negative.");
    }

    // A batch holds the blocks' low words, then their high words. Before encryption these are positions and streams.
    [MethodImpl(Compile.Inline)]
    private static void Count(double* bits, ulong first, ulong stream, int blocks)
    {
        TV position = TV.AddBits(TV.AllBits(first), Integers(TV.Indices()));
        for (int i = 0; i < blocks; i += 8, position = TV.AddBits(position, TV.AllBits(8)))
        {
            TV.Store(bits + i, position);
            TV.Store(bits + Batch + i, TV.AllBits(stream));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void CountRows(double* bits, ulong firstStream, int pairs, int blocks)
    {
        TV index = TV.Indices(), length = TV.All(pairs), inverse = TV.All(1.0 / pairs), middle = TV.All(0.5 * (pairs - 1)), rounder = TV.All(PortableMath.Rounder);
        for (int i = 0; i < blocks; i += 8, index += TV.All(8))
        {
            TV row = TV.Fma(index - middle, inverse, rounder) - rounder;
            TV.Store(bits + i, Integers(TV.Fnma(row, length, index)));
            TV.Store(bits + Batch + i, TV.AddBits(TV.AllBits(firstStream), Integers(row)));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static TV Integers(TV whole) => (whole + TV.All(1L << 52)) & TV.AllBits(MantissaBits);

    [MethodImpl(Compile.Inline)]
    private static void Encrypt(ulong key, double* bits, int blocks)
    {
        int i = 0;
        if (TV.ManyRegisters)
        {
            for (; blocks - i > 16; i += 32) Encrypt<N4>(key, bits + i);
        }
        for (; i < blocks; i += TV.ManyRegisters ? 16 : 8)
        {
            if (TV.ManyRegisters) Encrypt<N2>(key, bits + i);
            else Encrypt<N1>(key, bits + i);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Encrypt<TGroups>(ulong key, double* bits)
        where TGroups : unmanaged, ICount
    {
        Words a = new(bits), b = default, c = default, d = default;
        if (sizeof(TGroups) > 1) b = new(bits + 8);
        if (sizeof(TGroups) > 2) { c = new(bits + 16); d = new(bits + 24); }
        TV k0 = TV.AllBits(key), k1 = TV.AllBits(key >> 32), m0 = TV.AllBits(Philox.Multiplier0), m1 = TV.AllBits(Philox.Multiplier1);
        for (int round = 0; round < Philox.Rounds; round++)
        {
            a.Round(m0, m1, k0, k1);
            if (sizeof(TGroups) > 1) b.Round(m0, m1, k0, k1);
            if (sizeof(TGroups) > 2) { c.Round(m0, m1, k0, k1); d.Round(m0, m1, k0, k1); }
            k0 = TV.AddBits(k0, TV.AllBits(Philox.KeyStep0));
            k1 = TV.AddBits(k1, TV.AllBits(Philox.KeyStep1));
        }
        a.Store(bits);
        if (sizeof(TGroups) > 1) b.Store(bits + 8);
        if (sizeof(TGroups) > 2) { c.Store(bits + 16); d.Store(bits + 24); }
    }

    [MethodImpl(Compile.Hot)]
    private static void SpreadBits(ulong* bits, double* z, int count)
    {
        // Lane l keeps bit l; adding 2⁶³ − 2ˡ carries it into the sign.
        TV laneBit = Integers(TV.ShiftLeft(TV.Indices() + TV.All(PortableMath.Rounder + 1023), 52));
        TV carry = TV.AddBits(laneBit ^ TV.AllBits(ulong.MaxValue), TV.AllBits(SignBit + 1)), sign = TV.AllBits(SignBit), one = TV.All(1);
        for (int w = 0; 64 * w < count; w++)
        {
            TV word = TV.AllBits(bits[(w >> 1) + (w & 1) * Batch]);
            double* target = z + 64 * w;
            int left = Math.Min(64, count - 64 * w);
            for (; left >= 16; left -= 16, target += 16, word = TV.ShiftRight(word, 16))
            {
                TV.Store(target, TV.AndXor(TV.AddBits(word & laneBit, carry), sign, one));
                TV.Store(target + 8, TV.AndXor(TV.AddBits(TV.ShiftRight(word, 8) & laneBit, carry), sign, one));
            }
            for (; left > 0; left -= 8, target += 8, word = TV.ShiftRight(word, 8))
            {
                TV.Store(target, TV.AndXor(TV.AddBits(word & laneBit, carry), sign, one), Simd.First<TV>(left));
            }
        }
    }

    // Philox's four 32-bit words for eight blocks. The high half of each lane is ignored.
    private struct Words
    {
        private TV _x0, _x1, _x2, _x3;

        [MethodImpl(Compile.Inline)]
        public Words(double* bits)
        {
            _x0 = TV.Load(bits);
            _x1 = TV.ShiftRight(_x0, 32);
            _x2 = TV.Load(bits + Batch);
            _x3 = TV.ShiftRight(_x2, 32);
        }

        [MethodImpl(Compile.Inline)]
        public void Round(TV m0, TV m1, TV k0, TV k1)
        {
            TV p = TV.MultiplyLow32(_x0, m0), q = TV.MultiplyLow32(_x2, m1);
            _x0 = TV.Xor(TV.ShiftRight(q, 32), _x1, k0);
            _x2 = TV.Xor(TV.ShiftRight(p, 32), _x3, k1);
            _x1 = q;
            _x3 = p;
        }

        [MethodImpl(Compile.Inline)]
        public readonly void Store(double* bits)
        {
            TV.Store(bits, TV.AndXor(_x0, TV.AllBits(uint.MaxValue), TV.ShiftLeft(_x1, 32)));
            TV.Store(bits + Batch, TV.AndXor(_x2, TV.AllBits(uint.MaxValue), TV.ShiftLeft(_x3, 32)));
        }
    }
}
