using System.Diagnostics;
using System.Runtime;

namespace Cmaes.Benchmarks;

/// <summary>Time to reach 1e-10 on the ellipsoid. Unlike time per evaluation, it cannot be improved by learning less.</summary>
internal static class TargetCommand
{
    public static void Run(Arguments arguments)
    {
        arguments.Allowing("strategies", "n", "seeds");
        Figures.Header("strategy", "n", "ms to 1e-10", "evaluations");
        foreach (var (name, n) in from name in arguments.Many("strategies", "Full", "Cholesky") from n in arguments.Many("n", 40, 200) select (name, n))
        {
            var f = Functions.Ellipsoid(n);
            (double Milliseconds, double Evaluations) Solve(int seed)
            {
                var clock = Stopwatch.StartNew();
                var result = Strategies.Make(name, Vec.Filled(n, 3), 1).Minimize(f, Stop.Target(1e-10), seed);
                return (result.Reason.Kind == StopKind.Target ? clock.Elapsed.TotalMilliseconds : double.PositiveInfinity, result.Evaluations);
            }

            SpeedCommand.WarmUp(() => Solve(-1));
            var runs = Enumerable.Range(0, arguments.One("seeds", 3)).Select(Solve).ToList();
            Figures.Row(name, n, Figures.WithSpread(runs.ConvertAll(run => run.Milliseconds)), $"{Figures.Median(runs.Select(run => run.Evaluations)):N0}");
        }
    }

    /// <summary>The first search of this process, which pays for loading and compiling, and the second. Nothing of the library runs before.</summary>
    public static void FirstCall(Arguments arguments)
    {
        arguments.Allowing("strategy", "jit-profile");
        var name = arguments.Text("strategy") ?? "Full";
        if (arguments.Text("jit-profile") is { } folder)
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(folder).FullName);
            ProfileOptimization.StartProfile($"{name}.profile");
        }

        Figures.Header("call", "ms");
        foreach (var call in (string[])["first", "second"])
        {
            var clock = Stopwatch.StartNew();
            SmallSearch(name);
            Figures.Row(call, Figures.Short(clock.Elapsed.TotalMilliseconds));
        }
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static void SmallSearch(string name) => Strategies.Make(name, Vec.Filled(10, 3), 1).Minimize(Functions.Ellipsoid(10), Stop.Evaluations(3000), seed: 1);
}
