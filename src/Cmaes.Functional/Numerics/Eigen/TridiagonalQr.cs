using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>The QR algorithm with Wilkinson's shift. It converges from the bottom, which suits matrices graded from large to small.</summary>
[SkipLocalsInit]
internal static unsafe class TridiagonalQr<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const double Epsilon = 1.0 / (1L << 52);

    // In a matrix of norm about 1, off-diagonal elements below this are dropped whatever their neighbours.
    private const double Negligible = 1e-60;

    public static int WorkLength(int n) => SweepsPerBatch(n) * (2 * n + 2);

    /// <summary>Turns d into the eigenvalues, destroys e, and applies the rotations to the n rows of z, padded to whole groups.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool TryDiagonalize(double* d, double* e, int n, double* z, nint stride, double* work)
    {
        double* recorded = work, full = work + WorkLength(n) - 2 * n - 2;
        int sweepsLeft = 40 * n;
        for (int last = n - 1; last > 0;)
        {
            if (Splits(d, e, last - 1))
            {
                last--;
                continue;
            }
            if (sweepsLeft-- == 0) return false;
            int first = last - 1;
            while (first > 0 && !Splits(d, e, first - 1)) first--;
            if (first > 0) e[first - 1] = 0;

            // A sweep is recorded as its first row, its length, and a cosine and a sine for each rotation.
            ((long*)recorded)[0] = first;
            ((long*)recorded)[1] = last - first;
            Sweep(d + first, e + first, last - first, recorded + 2);
            recorded += 2 + 2 * (last - first);
            if (recorded > full)
            {
                Rotate(work, recorded, z, stride, n);
                recorded = work;
            }
        }
        if (recorded > work) Rotate(work, recorded, z, stride, n);
        return true;
    }

    // Once z outgrows the first-level cache, many sweeps are applied to one strip of it before the next.
    private static int SweepsPerBatch(int n) => n <= 64 ? 1 : 24;

    [MethodImpl(Compile.Inline)]
    private static bool Splits(double* d, double* e, nint i) =>
        e[i] * e[i] <= Math.FusedMultiplyAdd(Epsilon * Epsilon, Math.Abs(d[i] * d[i + 1]), Negligible * Negligible);

    // One step T − σI = QR, T ← RQ + σI. With Pᵢ the leading minors of T − σI and Sᵢ = Pᵢ² + eᵢ²Sᵢ₋₁, rotation i has
    // cosine Pᵢ/√Sᵢ and sine eᵢ√Sᵢ₋₁/√Sᵢ. Only multiply-adds link one rotation to the next, so the roots and divisions overlap.
    [MethodImpl(Compile.Inline)]
    private static void Sweep(double* d, double* e, nint count, double* rotations)
    {
        double half = 0.5 * (d[count - 1] - d[count]), corner = e[count - 1] * e[count - 1];
        double radius = Math.CopySign(Math.Sqrt(Math.FusedMultiplyAdd(half, half, corner)), half);

        // The division is needed only where the difference would cancel digits of d.
        double shift = d[count] - (Math.Abs(half) < Math.Abs(d[count]) ? radius - half : corner / (half + radius));
        double minor = d[0] - shift, previous = 1, sum = 1, root = 1, inverse = 1, gamma = minor, sine = 0;
        for (nint i = 0; i < count; i++)
        {
            double off = e[i], square = off * off, below = d[i + 1];
            sum = Math.FusedMultiplyAdd(square, sum, minor * minor);
            if (sum is < 1e-120 or > 1e120)
            {
                double scale = sum < 1 ? Math.ScaleB(1, 200) : Math.ScaleB(1, -200);
                (minor, previous, root, inverse, sum) = (minor * scale, previous * scale, root * scale, inverse / scale, sum * scale * scale);
            }
            double nextRoot = Math.Sqrt(sum), reciprocal = 1 / sum, nextInverse = nextRoot * reciprocal;
            double nextMinor = Math.FusedMultiplyAdd(minor, below - shift, -(square * previous));
            double cosine = minor * nextInverse, nextGamma = minor * nextMinor * reciprocal;
            if (i > 0) e[i - 1] = sine * (nextRoot * inverse);
            sine = off * root * nextInverse;
            d[i] = gamma + (below - nextGamma);
            rotations[2 * i] = cosine;
            rotations[2 * i + 1] = sine;
            previous = minor;
            minor = nextMinor;
            root = nextRoot;
            inverse = nextInverse;
            gamma = nextGamma;
        }
        e[count - 1] = sine * (minor * inverse);
        d[count] = gamma + shift;
    }

    [MethodImpl(Compile.Inline)]
    private static void Rotate(double* sweeps, double* end, double* z, nint stride, int n)
    {
        for (int j = 0, padded = Simd.Padded(n), width; j < padded; j += width)
        {
            width = TV.ManyRegisters ? Tiles<TV>.NextWidth(padded - j) : Math.Min(16, padded - j);
            if (width == 8) RotateStrip<N1>(sweeps, end, z + j, stride);
            else if (width == 16) RotateStrip<N2>(sweeps, end, z + j, stride);
            else if (width == 24) RotateStrip<N3>(sweeps, end, z + j, stride);
            else RotateStrip<N4>(sweeps, end, z + j, stride);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void RotateStrip<TGroups>(double* sweep, double* end, double* z, nint stride)
        where TGroups : unmanaged, ICount
    {
        TileRow<TV, TGroups> upper = default;
        while (sweep < end)
        {
            double* row = z + ((long*)sweep)[0] * stride, stop = sweep + 2 + 2 * ((long*)sweep)[1];
            upper.Load(row);
            for (sweep += 2; sweep < stop; sweep += 2, row += stride)
            {
                TV cosine = TV.All(sweep[0]), sine = TV.All(sweep[1]);
                upper.V0 = RotateGroup(upper.V0, row, row + stride, cosine, sine);
                if (sizeof(TGroups) > 1) upper.V1 = RotateGroup(upper.V1, row + 8, row + stride + 8, cosine, sine);
                if (sizeof(TGroups) > 2) upper.V2 = RotateGroup(upper.V2, row + 16, row + stride + 16, cosine, sine);
                if (sizeof(TGroups) > 3) upper.V3 = RotateGroup(upper.V3, row + 24, row + stride + 24, cosine, sine);
            }
            upper.Store(row);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static TV RotateGroup(TV upper, double* row, double* below, TV cosine, TV sine)
    {
        TV lower = TV.Load(below);
        TV.Store(row, TV.Fma(cosine, upper, sine * lower));
        return TV.Fnma(sine, upper, cosine * lower);
    }
}
