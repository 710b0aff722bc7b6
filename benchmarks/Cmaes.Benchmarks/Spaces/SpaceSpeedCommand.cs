namespace Cmaes.Benchmarks.Spaces;

/// <summary>What a space itself costs, in the process's CPU time, beside the plain search.</summary>
internal static class SpaceSpeedCommand
{
    private static double Seconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("n", "evaluations", "repeats");
        Wide(arguments.One("n", 100_000), arguments.One("evaluations", 1000), arguments.One("repeats", 3));
    }

    private static void Wide(int n, int budget, int repeats)
    {
        static double Sphere(ReadOnlySpan<double> x)
        {
            var sum = 0.0;
            foreach (var element in x)
            {
                sum += (element - 0.3) * (element - 0.3);
            }

            return sum;
        }

        Figures.Header("strategy", "plain, µs", "plain in the box", "`Space.Vector`", "`Space.All`");
        (string Name, Func<Vec, double, Strategy> Make)[] strategies = [("Auto", (m, s) => Cma.Auto(m, s, long.MaxValue)), ("Recommended", Cma.Recommended)];
        foreach (var (name, make) in strategies)
        {
            var (plain, options) = (make(Vec.Filled(n, 0), 0.5), new SpaceOptions { Strategy = make });
            Func<long>[] searches =
            [
                () => plain.Minimize(Sphere, Stop.Evaluations(budget)).Evaluations,
                () => plain.Within(-1, 1).Minimize(Sphere, Stop.Evaluations(budget)).Evaluations,
                () => Space.Vector("w", n, -1, 1).Minimize(x => Sphere(x), budget, options: options).Evaluations,
                () => Space.All(Enumerable.Range(0, n).Select(i => Space.Real($"w{i}", -1, 1))).Minimize(x => Sphere(Vec.From(x)), budget, options: options).Evaluations,
            ];
            var times = Enumerable.Range(0, repeats).Select(_ => Array.ConvertAll(searches, Microseconds)).ToList();
            Figures.Row([name, .. searches.Select((_, k) => Figures.WithSpread(times.ConvertAll(time => time[k])))]);
        }
    }

    private static double Microseconds(Func<long> search)
    {
        var start = Seconds;
        var evaluations = search();
        return 1e6 * (Seconds - start) / evaluations;
    }
}
