namespace Cmaes.Functional.Numerics;

/// <summary>Some consecutive columns of long rows.</summary>
internal readonly record struct Strip(int Start, int Length)
{
    public Span<double> Of(Span<double> row) => row.Slice(Start, Length);

    public ReadOnlySpan<double> Of(ReadOnlySpan<double> row) => row.Slice(Start, Length);
}

/// <summary>Work on long rows, a strip at a time so that it stays in the cache. No strip depends on another, so threads change no bit.</summary>
internal static unsafe class Strips
{
    /// <summary>A strip this wide of two or three rows stays in the first-level cache.</summary>
    public const int Narrow = 1024;

    /// <summary>A strip this wide of <see cref="MostRows"/> rows stays in the second-level cache.</summary>
    public const int Wide = 2048;

    /// <inheritdoc cref="Wide"/>
    public const int MostRows = 48;

    // A thread takes this many columns at a time, so that one that wakes late only does less.
    private const int Share = 8192;

    // Shorter rows are done before another thread has woken.
    private const int FewestShared = 4 * Share;

    /// <param name="strip">The columns to work on.</param>
    /// <param name="rows">The whole rows, of which only those columns may be written.</param>
    public delegate void Work(Strip strip, Span<double> rows);

    /// <summary>How many of these threads pay on rows of length n.</summary>
    public static int Threads(int n, int threads) => n < FewestShared ? 1 : threads;

    /// <summary>Does the work for each strip of n columns. The width is <see cref="Narrow"/> or <see cref="Wide"/>.</summary>
    public static void Each(Span<double> rows, int n, int width, int threads, Work work)
    {
        if (Threads(n, threads) == 1) InTurn(rows, 0, n, width, work);
        else InParallel(rows, n, width, threads, work);
    }

    /// <summary>Does the work for each index below the count, on so many threads.</summary>
    public static void For(int count, int threads, Action<int> work)
    {
        if (threads > 1) Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads }, work);
        else for (int i = 0; i < count; i++) work(i);
    }

    private static void InTurn(Span<double> rows, int from, int to, int width, Work work)
    {
        for (int start = from; start < to; start += width) work(new(start, Math.Min(width, to - start)), rows);
    }

    private static void InParallel(Span<double> rows, int n, int width, int threads, Work work)
    {
        fixed (double* pinned = rows)
        {
            double* first = pinned;
            int length = rows.Length, taken = -Share;
            Parallel.For(0, Math.Min(threads, n / Share), _ =>
            {
                for (int from; (from = Interlocked.Add(ref taken, Share)) < n;) InTurn(new(first, length), from, Math.Min(n, from + Share), width, work);
            });
        }
    }
}
