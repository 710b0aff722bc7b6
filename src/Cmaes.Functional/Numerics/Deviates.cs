namespace Cmaes.Functional.Numerics;

/// <summary><see cref="Deviates{TV}"/> on the widest registers this processor has.</summary>
internal static class Deviates
{
    /// <inheritdoc cref="Deviates{TV}.Normals"/>
    public static void Normals(ulong key, ulong stream, long offset, Span<double> z)
    {
        if (Simd.Has512) Deviates<Lanes512>.Normals(key, stream, offset, z);
        else if (Simd.Has256) Deviates<Lanes256>.Normals(key, stream, offset, z);
        else Deviates<Lanes128>.Normals(key, stream, offset, z);
    }

    /// <inheritdoc cref="Deviates{TV}.NormalRows"/>
    public static void NormalRows(ulong key, ulong firstStream, int rows, int n, Span<double> z)
    {
        if (Simd.Has512) Deviates<Lanes512>.NormalRows(key, firstStream, rows, n, z);
        else if (Simd.Has256) Deviates<Lanes256>.NormalRows(key, firstStream, rows, n, z);
        else Deviates<Lanes128>.NormalRows(key, firstStream, rows, n, z);
    }

    /// <inheritdoc cref="Deviates{TV}.Signs"/>
    public static void Signs(ulong key, ulong stream, long offset, Span<double> z)
    {
        if (Simd.Has512) Deviates<Lanes512>.Signs(key, stream, offset, z);
        else if (Simd.Has256) Deviates<Lanes256>.Signs(key, stream, offset, z);
        else Deviates<Lanes128>.Signs(key, stream, offset, z);
    }

    /// <summary>The first standard normals of a stream.</summary>
    public static void Normals(ulong key, ulong stream, Span<double> z) => Normals(key, stream, 0, z);

    /// <inheritdoc cref="Philox.Derive"/>
    public static ulong Derive(ulong key, ulong label) => Philox.Derive(key, label);

    /// <inheritdoc cref="Philox.Uniform"/>
    public static double Uniform(ulong key, ulong stream, long index) => Philox.Uniform(key, stream, index);
}
