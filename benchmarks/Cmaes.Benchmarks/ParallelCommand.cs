using System.Diagnostics;

namespace Cmaes.Benchmarks;

/// <summary>Whole searches on an objective that does a fixed amount of arithmetic, serially and on several threads.</summary>
internal static class ParallelCommand
{
    public static void Run(Arguments arguments)
    {
        arguments.Allowing("milliseconds", "threads", "dimension", "generations");
        var (start, stop) = (Cma.Full(Vec.Filled(arguments.One("dimension", 10), 3), 1).Start(1), Stop.Generations(arguments.One("generations", 20)));

        // A fixed count of steps, not a wait on the clock, so that threads which share a core gain nothing.
        const int Probe = 2_000_000;
        var steps = (long)(Probe * arguments.One("milliseconds", 5.0) / 1e3 / Median(() => Churn(1, Probe)));
        double Objective(ReadOnlySpan<double> x) => Churn(Vec.Of(x).Norm(), steps);

        var expected = start.Minimize(Objective, stop);
        var serial = Median(() => start.Minimize(Objective, stop));
        Console.WriteLine($"λ = {start.Ask().Count}, median of 5 searches\nserial     {1e3 * serial / expected.Evaluations:F3} ms an evaluation");
        foreach (var threads in arguments.Many("threads", 2))
        {
            var same = true;
            var seconds = Median(() => same &= start.Minimize(Evaluator.Parallel(Objective, threads), stop) == expected);
            Console.WriteLine($"{threads,2} threads {1e3 * seconds / expected.Evaluations:F3} ms an evaluation, speed-up {serial / seconds:F2}, same result: {same}");
        }
    }

    internal static double Median(Action work) => Enumerable.Range(0, 5).Select(_ => Seconds(work)).Order().ElementAt(2);

    private static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    private static double Churn(double value, long steps)
    {
        for (var step = 0L; step < steps; step++)
        {
            value = Math.Sqrt(value * value + 1e-9);
        }

        return value;
    }
}
