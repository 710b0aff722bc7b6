using System.Diagnostics;

namespace Cmaes.Benchmarks;

/// <summary>Peak resident memory and time with every direction vector stored. Each figure needs a process of its own.</summary>
internal static class MemoryProbe
{
    public static void Report(string[] strategies)
    {
        Figures.Header("strategy", "n", "generations", "ms an evaluation, memory full", "peak resident, MB", "live heap, MB");
        foreach (var (name, (n, generations)) in from name in strategies from size in Sizes() select (name, size))
        {
            using var child = Process.Start(Environment.ProcessPath!, ["footprint", "--strategy", name, "--n", $"{n}", "--generations", $"{generations}"]);
            child.WaitForExit();
        }

        static (int N, int Generations)[] Sizes() => [(10_000, 300), (10_000, 10_000), (100_000, 300), (1_000_000, 15)];
    }

    /// <summary>Fills the memory, then times so many more generations.</summary>
    public static void Run(Arguments arguments)
    {
        arguments.Allowing("strategy", "n", "generations", "threads");
        var (name, n, generations) = (arguments.One("strategy", "LimitedMemory2014"), arguments.One("n", 1_000_000), arguments.One("generations", 15));
        var (f, strategy) = (Functions.Ellipsoid(n), Strategies.AsInLmPaper(name, n, 0).WithThreads(arguments.One("threads", 1)));
        var filling = (strategy as CmaStrategy)?.Parameters.StoredVectors * (name == "LimitedMemory" ? (int)Math.Log(n) : 1) ?? 0;

        // One call, so that no state is kept alive but by the search itself. The objective notes when the memory is full.
        var (calls, full, clock) = (0L, (long)filling * strategy.Setup.PopulationSize, new Stopwatch());
        double Timed(ReadOnlySpan<double> x)
        {
            if (calls++ == full)
            {
                clock.Start();
            }

            return f(x);
        }

        var result = strategy.Minimize(Timed, Stop.Generations(filling + generations));
        var (time, peak) = (clock.Elapsed.TotalMilliseconds / (calls - full), Process.GetCurrentProcess().PeakWorkingSet64);
        var live = GC.GetTotalMemory(forceFullCollection: true);
        Figures.Row(name, $"{n:N0}", $"{result.State.Generation:N0}", Figures.Short(time), $"{peak / 1e6:N0}", Figures.Short(live / 1e6));
    }
}
