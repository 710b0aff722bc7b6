namespace Cmaes.Benchmarks;

/// <summary>Waiting and streaming in simulated time, so the figures are the same on any machine.</summary>
internal static class StreamingCommand
{
    private const int Dimension = 10;
    private const double Target = 1e-8;
    private const long SmallBudget = 3000;
    private const long LargeBudget = 60_000;

    private static readonly Dictionary<string, Func<Vec, double, Strategy>> Searches = new()
    {
        ["Recommended"] = (m, s) => Cma.Recommended(m, s).Ipop(),
        ["Full"] = (m, s) => Cma.Full(m, s).Ipop(),
        ["Full-16"] = (m, s) => Cma.Full(m, s).WithPopulationSize(16).Ipop(),
        ["Noisy"] = (m, s) => Cma.Recommended(m, s).Noisy().Ipop(),
        ["Surrogate"] = (m, s) => Cma.Recommended(m, s).WithSurrogate().Ipop(),
        ["Auto"] = (m, s) => Cma.Auto(m, s, SmallBudget),
        ["Auto-16"] = (m, s) => Cma.Auto(m, s, SmallBudget, workers: 16),
    };

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("searches", "workers", "seeds");
        var names = arguments.Many<string>("searches", [.. Searches.Keys]);
        if (names.Except(Searches.Keys).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"There is no search '{unknown}'. Choose from {string.Join(", ", Searches.Keys)}.");
        }

        var (workers, seeds) = (arguments.One("workers", 16), arguments.One("seeds", 11));
        Figures.Header("search", "function", "time waiting", "time streaming", "speed-up", "busy", "evaluations", "solved");
        foreach (var name in names)
        {
            Speed(name, "ellipsoid", Functions.Ellipsoid(Dimension).Rotated(Dimension, 1), Searches[name](Vec.Filled(Dimension, 3), 1), workers, seeds);
            Speed(name, "Rosenbrock", Functions.Rosenbrock, Searches[name](Vec.Filled(Dimension, 0), 0.5), workers, seeds);
        }

        Figures.Header("search", "time", "on the quick side", "median x₀");
        foreach (var name in names.Intersect(["Recommended", "Full"]))
        {
            Drift(name, "constant", _ => 1, workers);
            Drift(name, "tenfold above 0", x => x > 0 ? 10 : 1, workers);
            Drift(name, "exp(x₀)", x => Math.Exp(Math.Clamp(x, -6, 6)), workers);
        }
    }

    private static bool Solved(State state) => state.Best.Exists(best => best.Value <= Target);

    private static void Speed(string name, string function, Objective f, Strategy strategy, int workers, int seeds)
    {
        Timeline[] Runs(bool streaming) =>
        [
            .. from seed in Enumerable.Range(1, seeds)
               let simulated = SimulatedWorkers.LogNormal(workers, seed)
               select streaming
                   ? simulated.Streaming(strategy.Start(seed), f, Solved, LargeBudget)
                   : simulated.Waiting(strategy.Start(seed), f, Solved, LargeBudget),
        ];
        static double Time(Timeline[] runs) => runs.Select(run => Solved(run.State) ? run.Time : double.PositiveInfinity).Order().ElementAt(runs.Length / 2);
        var (waited, streamed) = (Runs(streaming: false), Runs(streaming: true));
        string Both(Func<Timeline[], string> cell) => $"{cell(waited)} / {cell(streamed)}";
        Figures.Row(
            name, function, Figures.Short(Time(waited)), Figures.Short(Time(streamed)), $"{Time(waited) / Time(streamed):F1}",
            Both(runs => $"{100 * Figures.Median(runs.Select(run => run.Busy)):F0}%"),
            Both(runs => Figures.Short(Figures.Median(runs.Select(run => (double)run.State.Evaluations)))),
            Both(runs => $"{runs.Count(run => Solved(run.State))}"));
    }

    // The value ignores x₀, so without drift half of the runs end on either side of 0.
    private static void Drift(string name, string law, Func<double, double> factor, int workers)
    {
        const int Runs = 200;
        double[] ends =
        [
            .. from seed in Enumerable.Range(1000, Runs)
               let plain = SimulatedWorkers.LogNormal(workers, seed)
               let uneven = plain with { Duration = (number, x) => factor(x[0]) * plain.Duration(number, x) }
               let end = uneven.Streaming(Searches[name]([0, 3, 3, 3], 1).Start(seed), x => x[1] * x[1] + x[2] * x[2] + x[3] * x[3], _ => false, 400)
               select end.State.Distribution.Mean[0],
        ];
        Figures.Row(name, law, $"{100 * ends.Count(end => end < 0) / Runs}%", $"{Figures.Median(ends):F2}");
    }
}
