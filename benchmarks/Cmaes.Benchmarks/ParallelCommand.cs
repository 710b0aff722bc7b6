using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Cmaes.Benchmarks;

/// <summary>Whole searches on an objective that does a fixed amount of arithmetic, serially and on several threads.</summary>
internal static class ParallelCommand
{
    public static void Run(Arguments arguments)
    {
        arguments.Allowing("milliseconds", "threads", "dimension", "generations");
        var (start, stop) = (Cma.Full(Vec.Filled(arguments.One("dimension", 10), 3), 1).Start(1), Stop.Generations(arguments.One("generations", 10)));

        // A fixed count of steps, not a wait on the clock, so that threads which share a core gain nothing.
        const int Probe = 2_000_000;
        var steps = (long)(Probe * arguments.One("milliseconds", 5.0) / 1e3 / Median(() => Churn(1, Probe)));
        double Objective(ReadOnlySpan<double> x) => Churn(Vec.Of(x).Norm(), steps);

        var expected = start.Minimize(Objective, stop);
        foreach (var threads in arguments.Many("threads", 2))
        {
            // The three take turns, so that a drift in the machine's speed falls on all alike. Bare threads never wait for each other.
            var same = true;
            var turns = Enumerable.Range(0, 9).Select(_ => (
                Serial: Seconds(() => start.Minimize(Objective, stop)),
                Threaded: Seconds(() => same &= start.Minimize(Evaluator.Parallel(Objective, threads), stop) == expected),
                Bare: Seconds(() => Parallel.For(0, expected.Evaluations, new() { MaxDegreeOfParallelism = threads }, _ => Churn(1, steps))))).ToList();
            double[] speedUps = [.. turns.Select(turn => turn.Serial / turn.Threaded).Order()];
            Console.WriteLine(
                $"λ = {start.Ask().Count}, {1e3 * turns.Average(turn => turn.Serial) / expected.Evaluations:F2} ms an evaluation, {threads} threads: " +
                $"speed-up {speedUps[4]:F2} (median of 9; {speedUps[0]:F2} to {speedUps[^1]:F2}), " +
                $"bare threads {turns.Select(turn => turn.Serial / turn.Bare).Order().ElementAt(4):F2}, same result: {same}");
        }
    }

    internal static double Median(Action work) => Enumerable.Range(0, 5).Select(_ => Seconds(work)).Order().ElementAt(2);

    private static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Churn(double value, long steps)
    {
        for (var step = 0L; step < steps; step++)
        {
            value = Math.Sqrt(value * value + 1e-9);
        }

        return value;
    }
}
