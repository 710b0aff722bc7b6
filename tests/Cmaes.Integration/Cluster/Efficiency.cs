using System.Diagnostics;
using static System.FormattableString;

namespace Cmaes.Integration.Cluster;

/// <summary>
/// The benchmark of docs/clusters.md: <c>dotnet run -c Release --project tests/Cmaes.Integration -- cluster-efficiency</c>.
/// Efficiency is the waiting that the objective asks for, over the slots times the wall time of the whole search. The first generation also
/// pays for finding the workers and for compiling Orleans in five processes, so the efficiency without it is given too, and with it the time that
/// a slot stands idle for each point. Three numbers after the command ask for one run: slots, λ and generations.
/// </summary>
internal static class Efficiency
{
    private const int Workers = 4;
    private const double Goal = 0.85;

    private static readonly (string Name, Func<double, int> Milliseconds)[] Waits =
    [
        ("50 ms", _ => 50),
        ("10 to 90 ms", x => 10 + (int)((ulong)BitConverter.DoubleToInt64Bits(x) % 81)),
    ];

    public static ISiloBuilder AddObjectives(ISiloBuilder silo) => Waits.Aggregate(silo, (builder, wait) => builder.AddObjective(wait.Name, x =>
    {
        Thread.Sleep(wait.Milliseconds(x[0]));
        return Loopback.Bowl(x);
    }));

    public static async Task<int> Play(string[] args)
    {
        Console.WriteLine("| worker processes × slots | wait | λ | generations | seconds | efficiency | after the first generation | ms a point |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        if (args is [var slots, var population, var generations])
        {
            await Measure(Number(slots), Number(population), Number(generations));
            return 0;
        }

        var even = await Measure(slots: 1, population: 16, generations: 25);
        await Measure(slots: 8, population: 128, generations: 25);
        await Measure(slots: 1, population: 4, generations: 100);
        await Measure(slots: 1, population: 64, generations: 7);
        return even >= Goal ? 0 : 1;
    }

    private static int Number(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Prints a row for each kind of wait, and gives the efficiency of the even one.</summary>
    private static async Task<double> Measure(int slots, int population, int generations)
    {
        var (primary, gateway) = (Loopback.FreePort(), Loopback.FreePort());
        var coordinator = await Loopback.StartSilo(primary, primary, _ => { }, gateway);
        var (workers, figures) = (new List<ChildProcess>(), new List<double>());
        try
        {
            while (workers.Count < Workers)
            {
                workers.Add(await WorkerProcess.StartAsync($"{primary}", slots));
            }

            foreach (var (name, milliseconds) in Waits)
            {
                var (start, asked) = (Cma.Full(Vec.Filled(10, 2), 1).WithPopulationSize(population).Start(), 0.0);
                var ideal = start.Evolve(Counted).Take(generations).Select(state => (State: state, Seconds: asked / (Workers * slots))).ToList();
                var clock = Stopwatch.StartNew();
                var real = await start.EvolveAsync(coordinator.Grains().GetEvaluator(name)).Take(generations)
                    .Select(state => (State: state, Seconds: clock.Elapsed.TotalSeconds)).ToListAsync();
                Assert.Equal(ideal[^1].State, real[^1].State);

                figures.Add(ideal[^1].Seconds / real[^1].Seconds);
                var later = (ideal[^1].Seconds - ideal[0].Seconds) / (real[^1].Seconds - real[0].Seconds);
                var idle = (real[^1].Seconds - real[0].Seconds) * (1 - later) * Workers * slots;
                var cost = 1000 * idle / (population * (generations - 1));
                Console.WriteLine(
                    Invariant($"| {Workers} × {slots} | {name} | {population} | {generations} | {real[^1].Seconds:F2} | ") +
                    Invariant($"{100 * figures[^1]:F1}% | {100 * later:F1}% | {cost:F2} |"));

                double Counted(ReadOnlySpan<double> x)
                {
                    asked += milliseconds(x[0]) / 1000.0;
                    return Loopback.Bowl(x);
                }
            }

            return figures[0];
        }
        finally
        {
            workers.ForEach(worker => worker.Dispose());
            await Loopback.Drop(coordinator);
        }
    }
}
