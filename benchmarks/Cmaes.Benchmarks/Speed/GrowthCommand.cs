using System.Diagnostics;
using Cmaes.Benchmarks.Spaces;

namespace Cmaes.Benchmarks;

/// <summary>Whether the searches that keep a record grow slower as they go: each at its usual size and at ten times that, for ten usual lengths.</summary>
internal static class GrowthCommand
{
    private const int Tenths = 10;

    /// <summary>Makes so many evaluations, and calls <paramref name="count"/> in each.</summary>
    private delegate void Search(int budget, Action count);

    public static void Run(Arguments arguments)
    {
        arguments.Allowing("only");
        (string Name, int UsualLength, Search Search)[] searches =
        [
            ("space: 4 each of reals, integers and choices", 10_000, Named(Mixed(4))),
            ("space: 40 of each", 10_000, Named(Mixed(40))),
            ("space: 3 integers, to the last point", 10_000, Named(Grid(side: 47))),
            ("stream: 10 variables, 16 workers", 10_000, Stream(10, workers: 16)),
            ("stream: 10 variables, 160 workers", 10_000, Stream(10, workers: 160)),
            ("stream: 100 variables, 160 workers", 10_000, Stream(100, workers: 160)),
            ("front: 2 objectives, 11 members", 30_000, Front(objectives: 2, size: 11)),
            ("front: 2 objectives, 110 members", 30_000, Front(objectives: 2, size: 110)),
            ("front: 3 objectives, 11 members", 30_000, Front(objectives: 3, size: 11)),
            ("front: 3 objectives, 110 members", 30_000, Front(objectives: 3, size: 110)),
        ];
        Figures.Header("search", "evaluations", "µs an evaluation: second tenth", "fifth", "last");
        foreach (var (name, usual, search) in searches.Where(search => search.Name.Contains(arguments.Text("only") ?? "", StringComparison.Ordinal)))
        {
            var (marks, calls, clock) = (new List<double>(), 0, Stopwatch.StartNew());
            search(Tenths * usual + usual / Tenths, () =>
            {
                if (calls++ % usual == 0)
                {
                    marks.Add(clock.Elapsed.TotalMicroseconds / usual);
                }
            });
            string Time(int tenth) => tenth < marks.Count ? Figures.Short(marks[tenth] - marks[tenth - 1]) : "ended";
            Figures.Row(name, $"{Tenths * usual:N0}", Time(2), Time(5), Time(Tenths));
        }
    }

    private static Space<double[]> Mixed(int each) => new MixedProblem(MixedProblem.Names[0], each, 1).Variables;

    private static Space<double[]> Grid(int side) => Space.All("abc".Select(name => Space.Integer($"{name}", 1, side))).Select(z => (double[])[.. z]);

    private static Search Named(Space<double[]> space) => (budget, count) => space.Minimize(x => Counted(Functions.Rastrigin(x), count), budget);

    private static Search Stream(int n, int workers) => (budget, count) => SimulatedWorkers.LogNormal(workers, seed: 1).Streaming(
        Cma.Recommended(Vec.Filled(n, 3), 2).Ipop().Start(1), x => Counted(Functions.Rastrigin(x), count), done: _ => false, budget);

    // Objective j is the squared distance from the unit vector j.
    private static Search Front(int objectives, int size) => (budget, count) => Cma.Recommended(Vec.Filled(10, 0.5), 0.2).Pareto(size).Minimize(
        x =>
        {
            var point = Vec.Of(x);
            var squares = Counted(point.Dot(point), count);
            return Vec.Generate(objectives, j => squares - 2 * point[j] + 1);
        },
        Stop.Evaluations(budget));

    private static double Counted(double value, Action count)
    {
        count();
        return value;
    }
}
