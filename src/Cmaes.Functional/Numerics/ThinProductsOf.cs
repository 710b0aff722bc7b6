using System.Runtime.CompilerServices;

namespace Cmaes.Functional.Numerics;

/// <summary>Products of a few rows with a few separately allocated long vectors, each read from memory once.</summary>
[SkipLocalsInit]
internal static unsafe class ThinProducts<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int MostPinned = 128;
    private const long ParallelWork = 1_000_000;

    /// <summary>result[k, j] = row k · vectors[j], with the bits of a single dot product.</summary>
    public static void Dots(ReadOnlySpan<double> rows, int count, int n, ReadOnlySpan<double[]> vectors, Span<double> result, int threads = 1)
    {
        Shape.Require(result, count, vectors.Length);
        result[..(count * vectors.Length)].Clear();
        AddDots(rows, count, new(0, n), vectors, result, threads);
    }

    /// <summary>
    /// Adds what one strip of the vectors gives to <see cref="Dots"/>. The rows hold only that strip. Strips that start at multiples of 512,
    /// added in their order, give the bits of the whole.
    /// </summary>
    public static void AddDots(ReadOnlySpan<double> rows, int count, Strip strip, ReadOnlySpan<double[]> vectors, Span<double> result, int threads = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(strip.Start);
        Shape.Require(rows, count, strip.Length);
        Shape.Require(result, count, vectors.Length);
        fixed (double* source = rows, target = result)
        {
            Run(new Job { Rows = source, Count = count, Start = strip.Start, Length = strip.Length, Small = target, Threads = threads }, vectors);
        }
    }

    /// <summary>In place, row k = offset + scale·row k + Σⱼ coefficients[k, j]·vectors[j]. An empty offset stands for none.</summary>
    public static void Expand(double scale, Span<double> rows, int count, int n, ReadOnlySpan<double> coefficients, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> offset, int threads = 1) =>
        Expand(scale, rows, count, n, new Strip(0, n), coefficients, vectors, offset, threads);

    /// <summary>The same for one strip of the vectors and the offset. The rows begin with that strip, and lie a stride apart.</summary>
    public static void Expand(double scale, Span<double> rows, int count, int stride, Strip strip, ReadOnlySpan<double> coefficients, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> offset, int threads = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(strip.Start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)strip.Length, (uint)stride);
        if (count > 0) Shape.Require(rows, checked((count - 1) * stride + strip.Length));
        Shape.Require(coefficients, count, vectors.Length);
        fixed (double* target = rows, small = coefficients, shift = offset.IsEmpty ? offset : strip.Of(offset))
        {
            var job = new Job { Expands = true, Count = count, Start = strip.Start, Length = strip.Length, Scale = scale, Threads = threads };
            Run(job with { Rows = target, Stride = stride, Small = small, Offset = shift }, vectors);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Run(Job job, ReadOnlySpan<double[]> vectors)
    {
        foreach (double[] vector in vectors) Shape.Require(vector, job.Start + job.Length, nameof(vectors));
        double** table = stackalloc double*[MostPinned];
        double* offset = job.Offset;
        job.Table = table;
        job.SmallRow = vectors.Length;
        do
        {
            job.Vectors = Math.Min(MostPinned, vectors.Length);
            job.Offset = job.Vectors == vectors.Length ? offset : null;
            PinAndRun(&job, vectors[..job.Vectors]);
            vectors = vectors[job.Vectors..];
            job.Small += job.Vectors;
            job.Scale = 1;
        }
        while (!vectors.IsEmpty);
    }

    // A stack frame for each vector pins it far more cheaply than a handle would.
    [MethodImpl(Compile.Hot)]
    private static void PinAndRun(Job* job, ReadOnlySpan<double[]> unpinned)
    {
        if (!unpinned.IsEmpty)
        {
            fixed (double* vector = unpinned[^1])
            {
                job->Table[unpinned.Length - 1] = vector + job->Start;
                PinAndRun(job, unpinned[..^1]);
            }
        }
        else if (job->Threads > 1 && (long)job->Count * job->Vectors * job->Length >= ParallelWork) InParallel(job);
        else RunPart(job, 0, 1);
    }

    private static void InParallel(Job* job)
    {
        int parts = Math.Min(job->Threads, job->Expands ? (job->Length + 511) / 512 : job->Vectors);
        Parallel.For(0, parts, part => RunPart(job, part, parts));
    }

    [MethodImpl(Compile.Inline)]
    private static void RunPart(Job* job, long part, int parts)
    {
        if (job->Expands) ExpandColumns(job, (int)(job->Length * part / parts) & ~7, part + 1 == parts ? job->Length : (int)(job->Length * (part + 1) / parts) & ~7);
        else DotVectors(job, (int)(job->Vectors * part / parts), (int)(job->Vectors * (part + 1) / parts));
    }

    private static void DotVectors(Job* job, int from, int to) =>
        DotProducts<TV>.AddAll(job->Rows, job->Count, job->Table + from, to - from, job->Length, job->Small + from, job->SmallRow);

    [MethodImpl(Compile.Hot)]
    private static void ExpandColumns(Job* job, int from, int to)
    {
        if (job->Count == 1) from = ExpandOneRow(job, from, to);
        var panel = new Panel { Rows = job->Count, Depth = job->Vectors, A = job->Small, ARow = job->SmallRow, AStep = 1, Table = job->Table, CRow = job->Stride, Beta = job->Scale };
        for (int start = from, end; start < to; start = end)
        {
            end = start + Math.Min(128, to - start);
            for (int j = start; j < end; j += panel.Columns)
            {
                panel.Columns = Tiles<TV>.NextWidth(end - j);
                panel.BStep = j;
                panel.C = panel.Initial = job->Rows + j;
                if (panel.Columns % 8 == 0) Tiles<TV>.Run<SeparateRows>(&panel);
                else Tiles<TV>.Run<RaggedSeparateRows>(&panel);
            }

            // The offset comes last, so that small steps are not rounded to its precision one by one.
            for (nint k = 0; job->Offset != null && k < job->Count; k++)
            {
                double* row = job->Rows + k * job->Stride + start;
                Elementwise<TV>.AddScaled(job->Offset + start, 1, row, row, end - start);
            }
        }
    }

    // The same sums without a call for every tile. Returns the first column that it leaves.
    [MethodImpl(Compile.Hot)]
    private static int ExpandOneRow(Job* job, int from, int to)
    {
        double* row = job->Rows, offset = job->Offset, coefficients = job->Small;
        double** table = job->Table;
        TV scale = TV.All(job->Scale), one = TV.All(1);
        TileRow<TV, N4> sum = default;
        nint j = from, m = job->Vectors;
        for (; j + 32 <= to; j += 32)
        {
            sum.Load(row + j);
            sum.Set(scale, sum);
            for (nint k = 0; k < m; k++)
            {
                double* part = table[k] + j;
                if (m > 8) { Simd.Prefetch(part + 39); Simd.Prefetch(part + 47); Simd.Prefetch(part + 55); Simd.Prefetch(part + 63); }
                sum.Add(TV.All(coefficients[k]), part);
            }
            if (offset != null) sum.Add(one, offset + j);
            sum.Store(row + j);
        }
        return (int)j;
    }

    private struct Job
    {
        public bool Expands;
        public int Count, Start, Length, Stride, Vectors, Threads;
        public double* Rows, Offset;
        public double** Table;
        public double Scale;

        // The dot products or the coefficients.
        public double* Small;
        public nint SmallRow;
    }
}
