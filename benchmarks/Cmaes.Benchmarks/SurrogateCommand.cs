using System.Diagnostics;

namespace Cmaes.Benchmarks;

/// <summary>The surrogate's own time for one round once its archive is full. A round has at least one evaluation, so this bounds the cost of one.</summary>
internal static class SurrogateCommand
{
    public static void Run(Arguments arguments)
    {
        var dimensions = arguments.Allowing("dimensions").Many("dimensions", 5, 10, 20, 40, 100, 500);
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 1.5;)
        {
            Search(5).Minimize(Functions.Rosenbrock, Stop.Evaluations(200));
        }

        Figures.Header("n", "ms a round: median (range)");
        foreach (var n in dimensions)
        {
            var (state, times) = (Filled(Search(n).Start()), new double[n <= 20 ? 200 : 20]);
            for (var round = 0; round < times.Length; round++)
            {
                var started = Stopwatch.GetTimestamp();
                state = state.Tell(state.Ask().Evaluate(Functions.Rosenbrock));
                times[round] = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
            }

            Figures.Row(n, Figures.WithSpread(times));
        }
    }

    private static Strategy Search(int n) => Cma.Recommended(Vec.Filled(n, 0), 0.5).WithSurrogate();

    // A failure makes the next round take the rest of the generation, which fills the archive with few fits.
    private static State Filled(State state)
    {
        for (var (archived, before) = (0, -1); archived > before;)
        {
            state = state.Tell(state.Ask().With(state.Ask().Select((x, k) => k == 0 ? double.NaN : Functions.Rosenbrock(x))));
            state = state.Tell(state.Ask().Evaluate(Functions.Rosenbrock));
            (archived, before) = (state.ToSnapshot().GetChild("state").GetList("archive").Count, archived);
        }

        return state;
    }
}
