using Cmaes.Functional.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cmaes.Properties.Numerics;

/// <summary>Inputs and assertions shared by the kernels' tests.</summary>
internal static class KernelChecks
{
    public static double[] Normals(int seed, int stream, int length)
    {
        var z = new double[length];
        Deviates.Normals((ulong)seed, (ulong)stream, z);
        return z;
    }

    public static Matrix<double> AsMatrix(double[] rowMajor, int rows, int columns) => Matrix<double>.Build.Dense(columns, rows, rowMajor).Transpose();

    /// <summary>Runs a kernel at every width, each time at another alignment and between guards, and returns the one result.</summary>
    public static double[] AtEveryWidth(int length, params ReadOnlySpan<Action<Span<double>>> widths)
    {
        const double guard = -7.25;
        double[]? first = null;
        int offset = 9;
        foreach (var run in widths)
        {
            var memory = new double[length + 32];
            Array.Fill(memory, guard);
            memory.AsSpan(offset, length).Fill(double.NaN);
            run(memory.AsSpan(offset, length));
            Assert.False(memory.AsSpan(0, offset).ContainsAnyExcept(guard) || memory.AsSpan(offset + length).ContainsAnyExcept(guard), "Wrote outside the result.");
            double[] result = memory[offset..(offset + length)];
            SameBits(first ??= result, result);
            offset += 3;
        }
        return first!;
    }

    public static void SameBits(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            bool same = BitConverter.DoubleToInt64Bits(expected[i]) == BitConverter.DoubleToInt64Bits(actual[i]) || (double.IsNaN(expected[i]) && double.IsNaN(actual[i]));
            if (!same) Assert.Fail($"Element {i} of {expected.Length} is {actual[i]:R}, not {expected[i]:R}.");
        }
    }

    public static void Close(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance)) Assert.Fail($"Element {i} of {expected.Length} is {actual[i]:R}, not within {tolerance} of {expected[i]:R}.");
        }
    }

    public static void FillLower(Span<double> a, int n, double value)
    {
        for (int i = 1; i < n; i++) a.Slice(i * n, i).Fill(value);
    }

    /// <summary>A copy whose strict lower triangle is NaN, for kernels that must not read it.</summary>
    public static double[] UpperOnly(double[] a, int n)
    {
        double[] copy = [.. a];
        FillLower(copy, n, double.NaN);
        return copy;
    }

    /// <summary>A symmetric matrix with the given eigenvalues and random eigenvectors.</summary>
    public static double[] WithSpectrum(int seed, double[] spectrum)
    {
        int n = spectrum.Length;
        var q = AsMatrix(Normals(seed, 99, n * n), n, n).QR().Q;
        double[] c = (q * Matrix<double>.Build.DiagonalOfDiagonalArray(spectrum)).TransposeAndMultiply(q).ToRowMajorArray();
        Matrices.MirrorUpper(c, n);
        return c;
    }
}
