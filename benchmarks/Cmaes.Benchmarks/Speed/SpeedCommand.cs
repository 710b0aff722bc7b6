using System.Diagnostics;

namespace Cmaes.Benchmarks;

/// <summary>Time and allocation on the separable ellipsoid, through the public API, with the default criteria on. Each run includes its set-up.</summary>
internal static class SpeedCommand
{
    /// <summary>The JIT compiler recompiles hot code in the background, in two steps with pauses between.</summary>
    public static void WarmUp(Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
        {
            work();
        }
    }

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("strategies", "n", "evaluations", "repeats", "threads", "loop", "peer");
        var (repeats, threads, loop) = (arguments.One("repeats", 7), arguments.One("threads", 1), arguments.One("loop", "minimize"));
        var peer = arguments.One("peer", true) && DebianPeer.IsInstalled();
        Figures.Header(["strategy", "n", "evaluations", "µs an evaluation", "bytes a generation", .. peer ? ["python3-cmaes, µs"] : Array.Empty<string>()]);
        foreach (var name in arguments.Many("strategies", "Full", "Cholesky", "CholeskyRankOne", "Separable", "LimitedMemory2014", "LimitedMemory"))
        {
            foreach (var n in arguments.Many("n", DefaultDimensions(name)))
            {
                var (f, budget) = (Functions.Ellipsoid(n), arguments.One("evaluations", DefaultBudget(n)));
                State Search(int seed, int evaluations) => Loop(loop, Make(name, n, seed).WithThreads(threads).Start(seed), f, Stop.Evaluations(evaluations));

                WarmUp(() => Search(-1, n < 100_000 ? budget : 100));
                var runs = Enumerable.Range(0, repeats).Select(seed => Measure(() => Search(seed, budget))).ToList();
                var (times, bytes) = (runs.ConvertAll(run => run.Microseconds), Figures.Median(runs.Select(run => run.Bytes)));
                Figures.Row([name, n, budget, Figures.WithSpread(times), $"{bytes:N0}", .. peer ? [DebianPeer.Time(name, n)] : Array.Empty<string>()]);
            }
        }
    }

    /// <summary>The default search alone, in a box, and under bounds, two integers, a constraint and restarts. The three take turns.</summary>
    public static void Stack(Arguments arguments)
    {
        arguments.Allowing("n", "repeats");
        Figures.Header("n", "evaluations", "plain, µs", "`Within`", "all");
        foreach (var n in arguments.Many("n", 10, 100, 500, 10_000, 100_000))
        {
            var (f, plain) = (Functions.Ellipsoid(n), Cma.Recommended(Vec.Filled(n, 3), 1));
            var budget = n switch { <= 10 => 2000, <= 100 => 10_000, <= 500 => 6000, <= 10_000 => 3000, _ => 1000 };
            Func<Strategy>[] stacks = [() => plain, () => plain.Within(-5, 5), () => plain.Within(-5, 5).WithIntegers(0, 1).SubjectTo(x => 1 - x[2]).Ipop()];
            double[] Times(int seed) => Array.ConvertAll(stacks, stack => Measure(() => stack().Minimize(f, Stop.Evaluations(budget), seed).State).Microseconds);

            WarmUp(() => Times(-1));
            var runs = Enumerable.Range(0, arguments.One("repeats", 7)).Select(Times).ToList();
            Figures.Row([n, budget, .. stacks.Select((_, k) => Figures.WithSpread(runs.ConvertAll(times => times[k])))]);
        }
    }

    /// <summary>Dense strategies and LowRank start at 3 with σ = 1; the others as in Loshchilov's paper, in [−5, 5]ⁿ with σ = 5.</summary>
    private static Strategy Make(string name, int n, int seed) =>
        name is "Full" or "Cholesky" or "DiagonalDecoding" or "Recommended" or "LowRank" ? Strategies.Make(name, Vec.Filled(n, 3), 1) : Strategies.AsInLmPaper(name, n, seed);

    private static int[] DefaultDimensions(string name) => name switch
    {
        "CholeskyRankOne" => [100, 200, 1000],
        "Separable" or "LimitedMemory2014" or "LimitedMemory" or "LowRank" or "Isotropic" => [1000, 10_000, 100_000],
        _ => [10, 40, 100, 200, 1000],
    };

    // At n = 1000 this spans two decompositions of C, and at 100,000 it fills the 2014 strategy's memory.
    private static int DefaultBudget(int n) => n switch { <= 10 => 3000, <= 100 => 20_000, <= 200 => 10_000, <= 10_000 => 4000, _ => 2000 };

    private static State Loop(string kind, State state, Objective f, Stop stop)
    {
        if (kind != "ask-tell")
        {
            return kind == "minimize" ? state.Minimize(f, stop).State : throw new UsageException($"--loop is minimize or ask-tell, not '{kind}'.");
        }

        while (stop.Check(state).IsNone && state.Ended.IsNone)
        {
            var samples = state.Ask();
            state = state.Tell(samples.With(samples.Select(x => f(x))));
        }

        return state;
    }

    private static (double Microseconds, double Bytes) Measure(Func<State> search)
    {
        var (allocated, start) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
        var last = search();
        var elapsed = Stopwatch.GetElapsedTime(start);
        return (elapsed.TotalMicroseconds / last.Evaluations, (GC.GetTotalAllocatedBytes(precise: true) - allocated) / (double)last.Generation);
    }
}
