using System.Diagnostics;
using Cmaes.Functional.Numerics;

namespace Cmaes.Benchmarks.Kernels;

/// <summary>Every workload in a few seconds, by the method of openblas.py: the median of nine batches of at least 4 ms.</summary>
internal static class Table
{
    public static void Print(string[] prefixes)
    {
        Console.WriteLine($"{(Simd.Has512 ? 512 : Simd.Has256 ? 256 : 128)}-bit registers");
        Console.WriteLine($"{"kernel",-26}{"µs",12}{"GFLOP/s",9}{"first call, ms",16}");
        foreach (var workload in Workload.All.Where(w => prefixes.Length == 0 || prefixes.Any(p => w.Name.StartsWith(p, StringComparison.Ordinal))))
        {
            Action call = workload.Prepare();
            double first = Seconds(call, 1);
            int calls = 1;
            while (Seconds(call, calls) < 0.004) calls *= 2;
            double median = Enumerable.Range(0, 9).Select(_ => Seconds(call, calls) / calls).Order().ElementAt(4);
            string rate = workload.Flops > 0 ? $"{workload.Flops / median / 1e9:F1}" : "";
            Console.WriteLine($"{workload.Name,-26}{median * 1e6,12:F3}{rate,9}{first * 1e3,16:F1}");
        }
    }

    private static double Seconds(Action call, int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++) call();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
